package report

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/tdie/tdie/verify/result"
)

// layOut has tablewriter draw a table whose cells are final: by default it would
// trim and wrap them, and write RCS (dBsm) as RCS ( D BSM ).
func layOut(t result.Table, right []bool, options ...tablewriter.Option) (string, error) {
	var align tw.CellAlignment
	for _, r := range right {
		side := tw.AlignLeft
		if r {
			side = tw.AlignRight
		}
		align.PerColumn = append(align.PerColumn, side)
	}
	var out strings.Builder
	writer := tablewriter.NewTable(&out, append(options,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(align), tablewriter.WithRowAlignmentConfig(align))...)
	if len(t.Header) > 0 {
		writer.Header(t.Header)
	}
	for _, r := range t.Rows {
		if err := writer.Append(r); err != nil {
			return "", err
		}
	}
	err := writer.Render()
	return strings.TrimSuffix(out.String(), "\n"), err
}

// tables joins the supporting tables of a check that share a title and a header.
func tables(c result.Check) []result.Table {
	var joined []result.Table
	for _, k := range c.Cases {
		for _, t := range k.Tables {
			i := slices.IndexFunc(joined, func(u result.Table) bool {
				return u.Title == t.Title && slices.Equal(u.Header, t.Header)
			})
			if i < 0 {
				joined = append(joined, t)
			} else {
				joined[i].Rows = slices.Concat(joined[i].Rows, t.Rows)
			}
		}
	}
	for i := range joined {
		joined[i] = rectangular(joined[i])
	}
	return joined
}

// rectangular returns a copy of t with short rows padded.
func rectangular(t result.Table) result.Table {
	columns := len(t.Header)
	for _, r := range t.Rows {
		columns = max(columns, len(r))
	}
	pad := func(r []string) []string { return slices.Concat(r, make([]string, columns-len(r))) }
	out := result.Table{Title: t.Title, Featured: t.Featured}
	if len(t.Header) > 0 {
		out.Header = pad(t.Header)
	}
	for _, r := range t.Rows {
		out.Rows = append(out.Rows, pad(r))
	}
	return out
}

// numeric reports for each column of a rectangular table whether its cells
// are mostly short and begin with a number, so that it is best aligned to the right.
func numeric(t result.Table) []bool {
	balance := make([]int, len(t.Header))
	for _, r := range t.Rows {
		balance = append(balance, make([]int, len(r)-len(balance))...)
		for j, cell := range r {
			switch cell = strings.TrimLeft(cell, "+-−<>≤≥= "); {
			case cell == "":
			case cell[0] >= '0' && cell[0] <= '9' && unbroken(cell):
				balance[j]++
			default:
				balance[j]--
			}
		}
	}
	right := make([]bool, len(balance))
	for j, b := range balance {
		right[j] = b > 0
	}
	return right
}

// longestUnbroken is the longest cell, in bytes, that is kept on one line.
const longestUnbroken = 20

func unbroken(cell string) bool { return len(cell) <= longestUnbroken }
