// Package judge checks another solver's results, saved as tables.
//
// [RCS] compares a radar cross-section with the Mie series or with a reference table.
// [Growth] judges the late-time stability of a current. Both find what a column holds,
// and its unit, from its name. Where a table can be read in two ways they return an
// error that says how to settle it, or a warning that says which way was taken.
// docs/judging.md lists the formats.
package judge

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tdie/tdie/verify/internal/table"
	"github.com/tdie/tdie/verify/result"
)

// File is a table on disk, with options for what the file itself leaves unclear.
type File struct {
	Path string
	// Columns name the columns in order, in place of the header. The name "-"
	// leaves a column out.
	Columns []string
	// Decimal is "point" or "comma", where the file does not show which.
	Decimal string
}

// rawTable is a table whose columns have not yet been identified.
type rawTable struct {
	*table.Table
	namesFlag string // the flag that names its columns, for messages
}

func (f File) read(namesFlag string) (rawTable, error) {
	t, err := table.Read(f.Path, table.Options{
		Names: f.Columns, NamesFlag: namesFlag, Known: isKnownName, Decimal: f.Decimal,
		KeepComment: blockField.MatchString, KeepText: isPolarizationName,
	})
	return rawTable{Table: t, namesFlag: namesFlag}, err
}

// isKnownName reports whether a name is that of a coordinate or of an RCS.
func isKnownName(name string) bool {
	return slices.ContainsFunc([]*regexp.Regexp{stepName, timeName, frequencyName, kaName, thetaName, phiName, waveThetaName, wavePhiName, rcsWord},
		func(re *regexp.Regexp) bool { return re.MatchString(nameKey(name)) })
}

var spelledOut = strings.NewReplacer("θ", "theta", "φ", "phi", "σ", "sigma", "λ", "lambda", "π", "pi", "μ", "u", "°", "deg")

// nameKey reduces a column's name to lower-case letters and digits, so that
// "RCS [m²]" and "rcs_m2" are the same.
func nameKey(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return c
		}
		return -1
	}, spelledOut.Replace(strings.ToLower(norm.NFKC.String(name))))
}

// find returns the one column whose nameKey matches re, or nil, and its unit, which is
// re's first group. Two such columns, or a value that is not finite, are an error.
func (s rawTable) find(what string, re *regexp.Regexp) (found *table.Column, unit string, err error) {
	for _, c := range s.Columns {
		m := re.FindStringSubmatch(nameKey(c.Name))
		if m == nil {
			continue
		}
		if found != nil {
			return nil, "", s.Errorf(0, "both %.40q and %.40q could be %s: name the columns with %s, giving - for the one to leave out",
				found.Name, c.Name, what, s.namesFlag)
		}
		found, unit = c, m[1]
	}
	if found == nil {
		return nil, "", nil
	}
	for i, v := range found.Values {
		if found.Err == nil && !finite(v) {
			return nil, "", s.Errorf(s.Lines[i], "%.40q is %g", found.Name, v)
		}
	}
	return found, unit, found.Err
}

// names lists the columns, for a message.
func (s rawTable) names() string {
	const maxListed = 12
	var names []string
	for _, c := range s.Columns[:min(len(s.Columns), maxListed)] {
		names = append(names, fmt.Sprintf("%.40q", c.Name))
	}
	return strings.Join(names, ", ")
}

// rows returns "1 row" or "n rows", for a message.
func rows(n int) string {
	if n == 1 {
		return "1 row"
	}
	return fmt.Sprintf("%d rows", n)
}

func finite(x float64) bool { return result.Number(x).Finite() }
