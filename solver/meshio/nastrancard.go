package meshio

import (
	"strings"
)

// The columns of a line in fixed field: the name, the data and the continuation marker.
// The data is 8 small fields, or 4 large ones if the name has a star.
const (
	nameColumns, dataColumns, markerColumns = 8, 64, 8
	markerStart                             = nameColumns + dataColumns
	smallFields, largeFields                = 8, 4
)

// card is one entry of Nastran bulk data, or some of its lines.
type card struct {
	name      string
	fields    []string // those after the name; only the first maxFields are kept
	marker    string   // field 10 of the last line, which announces a continuation
	mayBeData bool     // the marker is a number, and is data unless a continuation turns up
	at, last  int      // the places of its first and last lines

	// These are set if the first line is a continuation that is away from its card.
	label   string // its first field, which should match a card's marker
	follows int    // the place of the line before
	joined  bool   // its card has been found
}

// maxFields is more than any card that is read has.
const maxFields = 24

func (c *card) field(i int) string {
	if i < len(c.fields) {
		return c.fields[i]
	}
	return ""
}

// extend appends a continuation to the card.
func (c *card) extend(next *card) {
	if len(c.fields) < maxFields {
		c.fields = append(c.fields, next.fields...)
	}
	c.marker, c.mayBeData, c.last = next.marker, next.mayBeData, next.last
}

// expectedLabels returns the labels of a continuation that would match the card's marker.
// Nastran ignores a marker's first character, but some programs leave it out.
func (c *card) expectedLabels() []string {
	switch key := markerKey(c.marker); {
	case key == "":
		return nil
	case isContinuation(c.marker) || len(key) == 1:
		return []string{key}
	default:
		return []string{markerKey(key[1:]), key}
	}
}

// markerKey returns a marker or a label in the form in which they are compared.
func markerKey(marker string) string { return strings.ToUpper(strings.TrimLeft(marker, "+* ")) }

func isContinuation(first string) bool { return first == "" || first[0] == '+' || first[0] == '*' }

// splitCard cuts a line in small, large or free field. It returns the first field, and a
// card with the data fields, padded to a whole line, and the continuation marker.
func splitCard(line string) (first string, c *card) {
	head, _, free := strings.Cut(line[:min(len(line), markerStart)], ",")
	if !free {
		line = expandTabs(line)
		head = columns(line, 0, nameColumns)
	}
	first = strings.ToUpper(strings.TrimFunc(head, isSpace))
	perLine := smallFields
	if strings.Contains(first, "*") && first[0] != '+' {
		perLine = largeFields
	}
	if free {
		return first, freeFields(line, perLine)
	}
	c = &card{fields: make([]string, perLine), marker: columns(line, markerStart, markerColumns)}
	for i := range c.fields {
		c.fields[i] = columns(line, nameColumns+i*dataColumns/perLine, dataColumns/perLine)
	}
	return first, c
}

// freeFields cuts a line at its commas. A long line may run on into what would
// be its continuation, and a short one may end in a marker.
func freeFields(line string, perLine int) *card {
	c := &card{fields: strings.SplitN(line, ",", maxFields+2)[1:]}
	last := -1
	for i := range c.fields {
		if c.fields[i] = strings.TrimFunc(c.fields[i], isSpace); c.fields[i] != "" {
			last = i
		}
	}
	if last >= 0 {
		field := c.fields[last]
		numeric := strings.Trim(field, "+-.0123456789EeDd") == "" && strings.IndexAny(strings.TrimLeft(field, "+-"), ".0123456789") == 0
		isReal := numeric && strings.Contains(field, ".")
		if last == perLine && !isReal || isContinuation(field) && !numeric {
			c.fields, c.marker, c.mayBeData = c.fields[:last], field, numeric && field[0] != '+'
			last--
		}
	}
	c.fields = c.fields[:last+1]
	for len(c.fields) == 0 || len(c.fields)%perLine != 0 {
		c.fields = append(c.fields, "")
	}
	return c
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
	for i := 0; i < len(line) && len(out) < markerStart+markerColumns; i++ {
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
