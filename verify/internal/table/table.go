// Package table reads tables of numbers as people save them: with any common
// delimiter and decimal mark, and with titles, comments and units round them.
//
// It is the input of tdie judge, and writes nothing; package report lays tables out, with
// tablewriter. encoding/csv splits the lines that have quotes. The rest is done here, since
// neither library finds the delimiter, the header or the decimal mark of a file, or reads
// numbers as Fortran and spreadsheets write them.
package table

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/tdie/tdie/solver/fileio"
)

// Limits on a table.
const (
	maxBytes      = 256 << 20
	maxLineBytes  = 1 << 20
	maxColumns    = 10_000
	maxValues     = 20_000_000
	maxComments   = 5_000_000        // that are kept
	sniffLines    = 500              // the data must begin within these
	sniffBytes    = 4 * maxLineBytes // and within these
	sniffComments = 20               // the last of a run of comments, among which the header is sought
)

// Options settle what a file leaves open.
type Options struct {
	// Names replace the header, one for each column.
	Names []string
	// NamesFlag is the option by which a user gives Names, for messages.
	NamesFlag string
	// Known recognises a name that the caller expects, to tell the header from titles.
	Known func(name string) bool
	// Decimal is "point" or "comma"; if empty, the file must show which.
	Decimal string
	// KeepComment selects the comments that the caller needs, if any.
	KeepComment func(text string) bool
	// KeepText selects by name the columns whose cells are words, if any.
	KeepText func(name string) bool
}

// Table is the columns of a file.
type Table struct {
	Path     string
	Named    bool // by a header, or by the options
	Columns  []*Column
	Lines    []int // of each row
	Comments []Comment
	Warnings []string
	// Unended reports that the last row is the last line, and has no line end.
	Unended bool
}

// Comment is a line of comment, without its mark.
type Comment struct {
	Line int
	Row  int // the index of the row that follows
	Text string
}

// Column is one column. A cell that holds no number is NaN, and sets Err.
type Column struct {
	Name   string
	Values []float64
	// Err describes the first cell that holds no number. It matters only to a
	// caller that uses the column.
	Err error
	// Numbers counts the cells that hold one.
	Numbers int
	// Blank lists the rows whose cell is empty.
	Blank []int
	// Text holds the cells as written, if the options ask for it.
	Text     []string
	keepText bool
}

// Errorf returns an error that begins with the file, and the line unless that is 0.
func (t *Table) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf("%s: %s", t.Path, fmt.Sprintf(format, args...))
	}
	return fmt.Errorf("%s:%d: %s", t.Path, line, fmt.Sprintf(format, args...))
}

// Warnf adds a warning, placed as by Errorf.
func (t *Table) Warnf(line int, format string, args ...any) {
	t.Warnings = append(t.Warnings, t.Errorf(line, format, args...).Error())
}

// Read reads the table in a file.
func Read(path string, o Options) (*Table, error) {
	data, err := fileio.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	return parse(path, data, o)
}

func parse(path string, data []byte, o Options) (*Table, error) {
	r := reader{Table: &Table{Path: path}, keepComment: o.KeepComment}
	if !slices.Contains([]string{"", "point", "comma"}, o.Decimal) {
		return nil, fmt.Errorf("unknown decimal mark %.40q: use point or comma", o.Decimal)
	}
	data = bytes.TrimRight(fileio.Text(data), "\x00")
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, r.Errorf(0, "this is a binary file, not a table in text: save it as CSV")
	}
	if !utf8.Valid(data) {
		// Digits are the same in every code page, and this one has ², ° and µ.
		data, _ = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	text := string(data)

	var head []line
	size, run := 0, 0 // bytes of data, and comments in a row
	err := r.eachLine(text, func(l line) (bool, error) {
		if run++; !l.comment {
			run = 0
		} else if run > sniffComments {
			at := len(head) - sniffComments
			head = slices.Delete(head, at, at+1) // a long preamble costs nothing
		}
		head = append(head, l)
		if !l.comment {
			size += len(l.text)
		}
		return len(head) < sniffLines && size < sniffBytes, nil
	})
	if err != nil {
		return nil, err
	}
	var found bool
	if r.layout, found = sniff(head, o.Known); !found {
		return nil, r.Errorf(0, "there is no row of numbers; a table must begin within %d lines", sniffLines)
	}
	if err := r.nameColumns(o); err != nil {
		return nil, err
	}
	if err := r.eachLine(text, func(l line) (bool, error) { return true, r.addRow(l) }); err != nil {
		return nil, err
	}
	if len(r.Lines) == 0 {
		return nil, r.Errorf(0, "there is no row of numbers")
	}
	r.Unended = r.Lines[len(r.Lines)-1] > strings.Count(text, "\n") && strings.TrimSpace(text[len(text)-1:]) != ""
	if r.skipped > 0 {
		r.Warnf(r.firstSkipped.number, "passed over %.40q, which is text (%d such lines in all)", r.firstSkipped.text, r.skipped)
	}
	return r.Table, r.settleMarks(o.Decimal)
}

type reader struct {
	*Table
	layout
	keepComment    func(text string) bool
	points, commas bool // whether a cell has shown each to be the decimal mark
	unsure         []unsureCell
	firstUnsure    string
	skipped        int
	firstSkipped   line
}

// unsureCell is a cell such as 1,234, whose mark may be a decimal one or group thousands.
type unsureCell struct {
	row, column int32
	mark        byte
}

func (r *reader) eachLine(text string, visit func(line) (more bool, err error)) error {
	number := 0
	for raw := range strings.SplitSeq(text, "\n") {
		number++
		if len(raw) > maxLineBytes {
			return r.Errorf(number, "the line is longer than the limit of %d bytes", maxLineBytes)
		}
		if strings.TrimSpace(raw) == "" {
			continue
		}
		if more, err := visit(newLine(number, raw)); !more || err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) nameColumns(o Options) error {
	width := max(r.width, len(r.names))
	if width > maxColumns {
		return r.Errorf(r.start, "%d columns are more than the limit of %d", width, maxColumns)
	}
	if len(o.Names) > 0 {
		if len(o.Names) != width {
			return r.Errorf(r.start, "the table has %d columns, but %s names %d", width, o.NamesFlag, len(o.Names))
		}
		r.names = o.Names
	}
	r.Named = r.names != nil
	for i := range width {
		name := fmt.Sprintf("column %d", i+1)
		if r.Named {
			name = printable(r.names[i])
		}
		r.Columns = append(r.Columns, &Column{Name: name, keepText: o.KeepText != nil && o.KeepText(name)})
	}
	return nil
}

// printable keeps a name from steering the terminal that shows it.
func printable(name string) string {
	return strings.TrimSpace(strings.Map(func(c rune) rune {
		if unicode.IsPrint(c) {
			return c
		}
		return ' '
	}, name))
}

func (r *reader) addRow(l line) error {
	if l.comment && r.keepComment != nil && r.keepComment(l.text) {
		if len(r.Comments) == maxComments {
			return r.Errorf(l.number, "the headings of blocks have more than the limit of %d lines", maxComments)
		}
		r.Comments = append(r.Comments, Comment{Line: l.number, Row: len(r.Lines), Text: l.text})
	}
	if l.comment || l.number < r.start {
		return nil
	}
	cells := split(l.text, r.delimiter)
	if len(cells) == 0 || slices.Equal(cells, r.header) {
		return nil
	}
	if _, ok := parseNumber(cells[0]); !ok && !strings.HasPrefix(cells[0], "#") {
		if numbers, words := countCells(cells); numbers == 0 || words > 0 && 2*numbers < r.numbers {
			if r.skipped++; r.skipped == 1 {
				r.firstSkipped = l
			}
			return nil
		}
	}
	// Among blanks, nothing shows which cell of a short row is the missing one.
	if len(cells) > len(r.Columns) || r.delimiter == ' ' && len(cells) < len(r.Columns) {
		hint := ""
		if r.delimiter == ',' {
			hint = "; with decimal commas, separate the columns by semicolons"
		}
		return r.Errorf(l.number, "the row has %d cells, but the table has %d columns%s", len(cells), len(r.Columns), hint)
	}
	if (len(r.Lines)+1)*len(r.Columns) > maxValues {
		return r.Errorf(l.number, "the table has more than the limit of %d values", maxValues)
	}
	for i := range r.Columns {
		cell := ""
		if i < len(cells) {
			cell = cells[i]
		}
		r.addCell(l.number, i, cell)
	}
	r.Lines = append(r.Lines, l.number)
	return nil
}

func (r *reader) addCell(line, index int, cell string) {
	c := r.Columns[index]
	if c.keepText {
		c.Text = append(c.Text, cell)
	}
	if cell == "" {
		c.Blank = append(c.Blank, len(c.Values))
	}
	n, ok := parseNumber(cell)
	switch {
	case ok:
		c.Numbers++
	case c.Err != nil:
	case cell == "":
		c.Err = r.Errorf(line, "%.40q has no value: fill it in, or remove the row", c.Name)
	default:
		c.Err = r.Errorf(line, "%.40q in %.40q is not a number", cell, c.Name)
	}
	if !ok {
		n = number{value: math.NaN()}
	}
	c.Values = append(c.Values, n.value)
	r.points, r.commas = r.points || n.mark == '.', r.commas || n.mark == ','
	if n.unsure != 0 {
		if r.unsure == nil {
			r.firstUnsure = cell
		}
		r.unsure = append(r.unsure, unsureCell{row: int32(len(r.Lines)), column: int32(index), mark: n.unsure})
	}
}

// settleMarks decides the cells such as 1,234 by the decimal mark of the others.
func (r *reader) settleMarks(decimal string) error {
	if len(r.unsure) == 0 {
		return nil
	}
	first := r.unsure[0]
	alike := !slices.ContainsFunc(r.unsure, func(c unsureCell) bool { return c.mark != first.mark })
	unproven := !r.points && !r.commas && alike
	var mark byte
	switch {
	case decimal == "point", decimal == "" && (r.points && !r.commas || unproven && first.mark == '.' && r.delimiter != ';'):
		mark = '.'
	case decimal == "comma", r.commas && !r.points, unproven && first.mark == ',' && r.delimiter == ';':
		mark = ','
	default:
		return r.Errorf(r.Lines[first.row], "%q may have a decimal mark or group thousands, and the other cells do not show which: pass --decimal point or --decimal comma", r.firstUnsure)
	}
	for _, c := range r.unsure {
		if c.mark != mark {
			value := &r.Columns[c.column].Values[c.row]
			*value = math.Round(1000 * *value)
		}
	}
	return nil
}
