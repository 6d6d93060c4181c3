package meshio

import "strings"

// deck reads the lines of the passages in turn. A copy of a deck is a bookmark.
type deck struct {
	scanner
	fault    error // of the current passage
	passages []passage
}

// nextLine moves to the next line that is not blank. It calls missing for each INCLUDE on
// the way whose file could not be read.
func (d *deck) nextLine(missing func(error)) bool {
	for !d.next() {
		if d.fault != nil && d.err == nil {
			missing(d.fault)
		}
		if d.fault = nil; d.err != nil || len(d.passages) == 0 {
			return false
		}
		p := d.passages[0]
		d.text, d.pos, d.number, d.fault, d.passages = p.text, 0, p.before, p.fault, d.passages[1:]
	}
	return true
}

// skipControl moves past BEGIN BULK, if the deck has that line and no geometry before it.
func (d *deck) skipControl() {
	start := *d
	var missing []error
	for d.nextLine(func(err error) { missing = append(missing, err) }) {
		word := d.word()
		if strings.EqualFold(word, "BEGIN") && hasPrefixFold(d.word(), "BULK") {
			for _, err := range missing[:min(len(missing), maxWarnings)] {
				d.warnf("%v; it comes before BEGIN BULK, and is passed over", err)
			}
			return
		}
		// The case control has commands such as GRID = ALL.
		if isGeometry(word) && !strings.HasPrefix(d.word(), "=") {
			break
		}
	}
	*d = start
}
