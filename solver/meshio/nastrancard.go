package meshio

import (
	"strings"
)

// card is one entry of Nastran bulk data, with its continuations joined.
type card struct {
	name   string
	fields []string // those after the name; only the first maxFields are kept
	marker string   // field 10 of the last line, which announces a continuation
	at     int
}

// maxFields is more than any card that is read has.
const maxFields = 24

func (c *card) field(i int) string {
	if i < len(c.fields) {
		return c.fields[i]
	}
	return ""
}

// splitCard cuts a line in small, large or free field into its first field,
// its data, padded to a whole line, and its continuation marker.
func splitCard(line string) (first string, data []string, marker string) {
	head, _, free := strings.Cut(line[:min(len(line), 72)], ",")
	if !free {
		line = expandTabs(line)
		head = columns(line, 0, 8)
	}
	first = strings.ToUpper(strings.TrimFunc(head, isSpace))
	perLine := 8
	if strings.Contains(first, "*") {
		perLine = 4
	}
	if !free {
		for i, width := 0, 64/perLine; i < perLine; i++ {
			data = append(data, columns(line, 8+i*width, width))
		}
		return first, data, columns(line, 72, 8)
	}
	data = strings.SplitN(line, ",", maxFields+2)[1:]
	for i := range data {
		data[i] = strings.TrimFunc(data[i], isSpace)
	}
	// A long line may run on into what would be its continuation.
	if len(data) == perLine+1 && strings.IndexAny(data[perLine]+"+", "+*") == 0 {
		return first, data[:perLine], data[perLine]
	}
	for len(data)%perLine != 0 {
		data = append(data, "")
	}
	return first, data, ""
}

func columns(line string, start, width int) string {
	return strings.TrimFunc(line[min(start, len(line)):min(start+width, len(line))], isSpace)
}

// expandTabs returns the 80 columns of a line, with a tab stop at each field.
func expandTabs(line string) string {
	if !strings.Contains(line, "\t") {
		return line
	}
	var out []byte
	for i := 0; i < len(line) && len(out) < 80; i++ {
		if line[i] == '\t' {
			out = append(out, "        "[len(out)%8:]...)
		} else {
			out = append(out, line[i])
		}
	}
	return string(out)
}

// withExponent restores the E that Nastran lets a real omit: 1.5-3 is 1.5E-3.
func withExponent(field string) string {
	if i := strings.LastIndexAny(field, "+-"); i > 0 && !strings.ContainsAny(field[:i], "EeDd") {
		return field[:i] + "e" + field[i:]
	}
	return field
}
