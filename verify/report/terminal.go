package report

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"golang.org/x/term"

	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

const (
	terminalWidth = 100
	cellPadding   = 3  // a rule and two spaces
	narrowColumn  = 14 // no column is squeezed below this: a number fits
	longestWord   = 46 // only a longer word is broken: two such columns fit
)

// hangingIndent continues an indented cell further in, so that rows stay distinct.
const hangingIndent = "  "

// terminal writes text that fits the width, and keeps the first error.
type terminal struct {
	w     io.Writer
	color bool
	err   error
}

func newTerminal(w io.Writer) *terminal {
	f, ok := w.(*os.File)
	return &terminal{w: w, color: ok && term.IsTerminal(int(f.Fd())) && colorWanted()}
}

// colorWanted follows no-color.org. Of Windows' consoles, only Windows Terminal
// is sure to understand the escapes.
func colorWanted() bool {
	return os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" &&
		(runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
}

// ansiColors are the ANSI attributes of the words that carry a verdict.
var ansiColors = map[string]string{
	"pass": "32", "certified": "1;32", "better": "32", "partial": "1;36",
	"drift": "1;33", "drifted": "1;33", "missing": "1;35", "incomplete": "1;35",
	"fail": "1;31", "failed": "1;31", "worse": "1;31", "problem": "1;31", "alert": "1;33",
}

func (t *terminal) paint(word string) string {
	if code, ok := ansiColors[strings.ToLower(strings.Trim(word, " :"))]; ok && t.color {
		return "\x1b[" + code + "m" + word + "\x1b[0m"
	}
	return word
}

func (t *terminal) println(s string) {
	if t.err == nil {
		_, t.err = fmt.Fprintln(t.w, s)
	}
}

// paragraph writes text after a label of ours, with a hanging indent.
func (t *terminal) paragraph(label, text string) {
	indent := twwidth.Width(label)
	label = t.paint(label)
	for part := range strings.SplitSeq(plain.Lines(text), "\n") {
		for _, line := range plain.Wrap(part, terminalWidth-indent, twwidth.Width) {
			t.println(strings.TrimRight(label+line, " "))
			label = strings.Repeat(" ", indent)
		}
	}
}

// table draws a table. One with too many columns continues below, with its
// first column repeated. The widths are chosen here because tablewriter, given a
// limit, wraps every column to an equal share of it.
func (t *terminal) table(table result.Table) {
	if table.Title != "" {
		t.paragraph("", plain.Line(table.Title))
	}
	table = rectangular(table)
	var widths, least []int // of each column: unwrapped, and wrapped between words
	for _, r := range append([][]string{table.Header}, table.Rows...) {
		for j := range r {
			if r[j] = plain.Line(r[j]); j == len(widths) {
				widths, least = append(widths, 1), append(least, 1)
			}
			widths[j] = max(widths[j], twwidth.Width(r[j]))
			least[j] = max(least[j], wrappedWidth(r[j]))
		}
	}
	for next := min(1, len(widths)); len(widths) > 0; {
		columns, used := []int{0}, 1+cellPadding+max(least[0], min(widths[0], 2*narrowColumn))
		for ; next < len(widths); next++ {
			if used += cellPadding + least[next]; used > terminalWidth {
				break
			}
			columns = append(columns, next)
		}
		t.draw(table, columns, squeeze(pick(widths, columns), pick(least, columns)))
		if next == len(widths) {
			break
		}
	}
}

// wrappedWidth returns the narrowest column in which a cell keeps its words whole.
func wrappedWidth(cell string) int {
	indent := len(cell) - len(strings.TrimLeft(cell, " "))
	if indent > 0 {
		indent += len(hangingIndent)
	}
	width := narrowColumn
	for word := range strings.SplitSeq(cell, " ") {
		width = max(width, indent+twwidth.Width(word))
	}
	return min(width, twwidth.Width(cell), longestWord)
}

// squeeze narrows the widest columns until the table fits, none below its least width.
func squeeze(widths, least []int) []int {
	excess := 1 - terminalWidth
	for j := range widths {
		widths[j] = min(widths[j], terminalWidth)
		excess += widths[j] + cellPadding
	}
	for ; excess > 0; excess-- {
		widest := 0
		for j, width := range widths {
			if width > least[j] && (width > widths[widest] || widths[widest] <= least[widest]) {
				widest = j
			}
		}
		widths[widest]--
	}
	return widths
}

func pick[T any](from []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, j := range indices {
		picked[i] = from[j]
	}
	return picked
}

// draw writes some columns of a table, wrapped to the given widths.
func (t *terminal) draw(table result.Table, columns, widths []int) {
	right := numeric(table)
	for j := range right {
		// Limit and Headroom hold words as well as numbers.
		right[j] = j > 0 && (right[j] || slices.Equal(table.Header, measurementHeader) && j != verdictColumn)
	}
	wrapped := func(r []string) []string {
		cells := pick(r, columns)
		for j, cell := range cells {
			hang := ""
			if strings.HasPrefix(cell, " ") && twwidth.Width(cell) > widths[j] {
				hang = hangingIndent
			}
			cells[j] = t.paint(strings.Join(plain.Wrap(cell, widths[j]-len(hang), twwidth.Width), "\n"+hang))
		}
		return cells
	}
	var part result.Table
	if len(table.Header) > 0 {
		part.Header = wrapped(table.Header)
	}
	for _, r := range table.Rows {
		part.Rows = append(part.Rows, wrapped(r))
	}
	text, err := layOut(part, pick(right, columns))
	t.err = cmp.Or(t.err, err)
	t.println(text)
}
