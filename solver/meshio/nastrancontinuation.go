package meshio

import (
	"iter"
	"slices"
	"strings"
)

// runs yields, up to ENDDATA, each line together with the continuations that directly
// follow it. A run that itself begins with a continuation has a label and no name.
func (d *deck) runs(yield func(*card) bool) {
	c := &card{}
	for c.name != "ENDDATA" && d.nextLine(func(err error) { d.err = err }) {
		text, _, _ := strings.Cut(d.rest, "$")
		if text := strings.TrimFunc(text, isSpace); text == "" || text[0] == '#' || strings.HasPrefix(text, "//") {
			continue
		}
		first, line := splitCard(text)
		line.at, line.last = d.here(), d.here()
		label := markerKey(first)
		switch word := d.word(); {
		case first == "" && isGeometry(word):
			d.fail("the card %s is indented: its name must be in columns 1 to 8", quote(word))
			continue
		case strings.HasPrefix(first, "ENDDATA"):
			line.name = "ENDDATA"
		case !isContinuation(first):
			line.name = strings.TrimRight(first, "* ")
		case label == "" || slices.Contains(c.expectedLabels(), label):
			c.extend(line)
			continue
		default:
			line.label, line.follows = label, c.last
		}
		if !yield(c) {
			return
		}
		c = line
	}
	yield(c)
}

// strays holds the continuations that do not directly follow their cards. Nastran sorts a
// deck before it reads it, so they may stand anywhere.
type strays struct {
	all     []*card
	byLabel map[string][]*card
	after   map[int]*card   // by the place of the line before
	awaited map[string]bool // labels that a card announces, and that do not come next
}

// findStrays reads ahead in a copy of the deck.
func findStrays(d deck) *strays {
	s := &strays{byLabel: map[string][]*card{}, after: map[int]*card{}, awaited: map[string]bool{}}
	for c := range d.runs {
		if c.label != "" {
			s.all, s.byLabel[c.label], s.after[c.follows] = append(s.all, c), append(s.byLabel[c.label], c), c
		}
		for _, label := range c.expectedLabels() {
			s.awaited[label] = true
		}
		if max(len(s.all), len(s.awaited)/2) > MaxNodes {
			d.fail("more continuations than the limit of %d are away from their cards: sort the bulk data", MaxNodes)
		}
	}
	return s
}

// take returns the run that continues a card, or nil, and whether another has the same label.
func (s *strays) take(c *card) (next *card, ambiguous bool) {
	for _, label := range c.expectedLabels() {
		if found := s.byLabel[label]; len(found) > 0 {
			s.byLabel[label] = found[1:]
			return found[0], len(found) > 1
		}
	}
	// A card need not announce the continuation that follows it.
	if next := s.after[c.last]; next != nil && markerKey(c.marker) == "" && !s.awaited[next.label] {
		return next, false
	}
	return nil, false
}

// cards yields each card up to ENDDATA, with all its continuations.
func (d *deck) cards() iter.Seq[*card] {
	return func(yield func(*card) bool) {
		s := findStrays(*d)
		for c := range d.runs {
			if c.label != "" {
				continue
			}
			for next, ambiguous := s.take(c); next != nil && !next.joined; next, ambiguous = s.take(c) {
				if ambiguous && definesBody(c.name) {
					_ = d.failf(c.at, "several continuations have the marker %s: put each after its own card", quote(c.marker))
				}
				next.joined = true
				c.extend(next)
			}
			if c.mayBeData {
				c.fields, c.marker = append(c.fields, c.marker), ""
			}
			if c.name != "" && !yield(c) {
				return
			}
		}
		if i := slices.IndexFunc(s.all, func(c *card) bool { return !c.joined }); i >= 0 {
			_ = d.failf(s.all[i].at, "the continuation %s does not follow a card, and no card has its marker", quote(s.all[i].label))
		}
	}
}
