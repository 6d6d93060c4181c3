package judge

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/tdie/tdie/verify/internal/table"
)

// HFSS heads a column with an expression and its unit in brackets. In a wide
// export the variables that are fixed along the column follow:
//
//	dB(BistaticRCSTotal) [] - Freq='0.3GHz' Phi='90deg'
var (
	hfssQuantity = regexp.MustCompile(`(?i)^(?:(db|db10|db20|dbsm|mag|abs|10\*log10)\()?(normalized)?(?:bistatic|monostatic)?rcs(total|theta|phi)\)?(?:_\d+)?\s*(\[(|db|dbsm|m\^?2|meter2)\])?$`)
	// hfssRepeat matches the number by which HFSS tells apart traces of one expression.
	hfssRepeat   = regexp.MustCompile(`_\d+(\s*(?:\[.*\])?)$`)
	hfssVariable = regexp.MustCompile(`([$\w]+)\s*=\s*'([^']*)'?`)
)

// hfssCoordinates are the variables that locate a value, and their columns in a long table.
var hfssCoordinates = [...]struct{ variable, column string }{
	{variable: "freq", column: "frequency_hz"},
	{variable: "theta", column: "theta_deg"},
	{variable: "phi", column: "phi_deg"},
	{variable: "iwavetheta", column: "IWaveTheta_deg"},
	{variable: "iwavephi", column: "IWavePhi_deg"},
}

// cut is the columns of a wide table that share their fixed coordinates.
type cut struct {
	at      fixedCoordinates
	columns []*table.Column // named by their expressions
}

// fixedCoordinates holds the values of the hfssCoordinates that a heading gives.
type fixedCoordinates [len(hfssCoordinates)]struct {
	given bool
	value float64
}

// unfoldHFSS turns a wide table, with a column for each cut, into a long one, with a row
// for each value. It also renames HFSS's quantities so that their units are explicit.
func (s rawTable) unfoldHFSS() error {
	swept, cuts, err := s.cuts()
	if err != nil {
		return err
	}
	if len(cuts) > 0 {
		if err := s.unfold(swept, cuts); err != nil {
			return err
		}
	}
	for _, c := range s.Columns {
		m := hfssQuantity.FindStringSubmatch(strings.ToLower(width.Fold.String(c.Name)))
		// With neither a function nor brackets, nothing shows that the name is HFSS's.
		if m == nil || m[1] == "" && m[4] == "" {
			continue
		}
		function, normalized, part, unit := m[1], m[2] != "", m[3], m[5]
		if function == "db20" {
			c.Values = scaled(c.Values, 0.5)
		}
		// The name must say what HFSS leaves unsaid: σ is in m², or normalized to λ².
		c.Name = "RCS " + part
		switch decibels := strings.HasPrefix(function, "db") || function == "10*log10" || strings.HasPrefix(unit, "db"); {
		case normalized && decibels:
			c.Name += "/λ² (dB)"
		case normalized:
			c.Name += "/λ²"
		case decibels:
			c.Name += " (dBsm)"
		default:
			c.Name += " (m²)"
		}
	}
	return nil
}

// cuts groups the columns of RCS whose names fix coordinates, and returns apart
// those whose names fix none.
func (s rawTable) cuts() (swept []*table.Column, cuts []cut, err error) {
	index := map[fixedCoordinates]int{}
	for _, c := range s.Columns {
		expression, variables, _ := strings.Cut(c.Name, " - ")
		if !hfssVariable.MatchString(variables) {
			swept = append(swept, c)
			continue
		}
		if !rcsWord.MatchString(nameKey(expression)) {
			continue
		}
		at, err := s.parseFixed(variables)
		if err != nil {
			return nil, nil, err
		}
		if _, seen := index[at]; !seen {
			index[at], cuts = len(cuts), append(cuts, cut{at: at})
		}
		column, to := *c, &cuts[index[at]]
		column.Name = hfssRepeat.ReplaceAllString(strings.TrimSpace(expression), "$1")
		if slices.ContainsFunc(to.columns, func(other *table.Column) bool { return other.Name == column.Name }) {
			return nil, nil, s.Errorf(0, "%.100q repeats the frequency and angles of an earlier column: export one variation of the design", c.Name)
		}
		to.columns = append(to.columns, &column)
	}
	return swept, cuts, nil
}

func (s rawTable) parseFixed(variables string) (at fixedCoordinates, err error) {
	for _, m := range hfssVariable.FindAllStringSubmatch(variables, -1) {
		for i, coordinate := range hfssCoordinates {
			if nameKey(m[1]) != coordinate.variable {
				continue
			}
			value, unit, ok := parseQuantity(m[2])
			switch {
			case coordinate.variable == "freq":
				value, unit, ok = parseFrequency(m[2])
				ok = ok && (unit != "" || value >= minUnitlessHz)
			case unit == "rad":
				value /= degree
			case unit != "deg" && value != 0:
				ok = false
			}
			if !ok {
				return at, s.Errorf(0, "in the header, %s='%.40s' is not a number with a unit such as GHz or deg", m[1], m[2])
			}
			at[i].given, at[i].value = true, value
		}
	}
	return at, nil
}

// unfold stacks the cuts, with a column for each coordinate that they fix.
func (s rawTable) unfold(swept []*table.Column, cuts []cut) error {
	if n := len(cuts) * len(s.Lines); n > maxRCSRows {
		return s.Errorf(0, "%d cuts of %d rows are more than the limit of %d rows", len(cuts), len(s.Lines), maxRCSRows)
	}
	var long []*table.Column
	var lines []int
	blanks := 0
	for i, c := range cuts {
		columns := slices.Concat(swept, c.columns, s.fixedColumns(c.at))
		if i == 0 {
			for _, column := range columns {
				long = append(long, &table.Column{Name: column.Name})
			}
		}
		if !slices.EqualFunc(long, columns, func(a, b *table.Column) bool { return a.Name == b.Name }) {
			return s.Errorf(0, "cut %d, of %.40q, has other quantities or variables than the first: export the same for every cut", i+1, c.columns[0].Name)
		}
		// A cut that was sampled more coarsely than the others has empty cells.
		blank := c.columns[0].Blank
		for j, column := range columns {
			if coarse := slices.Equal(column.Blank, blank) && column.Numbers+len(blank) == len(s.Lines); !coarse && long[j].Err == nil {
				long[j].Err = column.Err
			}
			long[j].Values = append(long[j].Values, without(column.Values, blank)...)
		}
		lines, blanks = append(lines, without(s.Lines, blank)...), blanks+len(blank)
	}
	if len(lines) == 0 {
		return s.Errorf(0, "the columns of RCS are empty")
	}
	if blanks > 0 {
		s.Warnf(0, "passed over empty cells, %d in all", blanks)
	}
	s.Columns, s.Lines = long, lines
	return nil
}

func (s rawTable) fixedColumns(at fixedCoordinates) (columns []*table.Column) {
	for i, coordinate := range at {
		if coordinate.given {
			columns = append(columns, &table.Column{Name: hfssCoordinates[i].column, Values: s.constantColumn(&coordinate.value)})
		}
	}
	return columns
}

// without returns x less the entries at some indices, which are in rising order.
func without[T any](x []T, indices []int) (kept []T) {
	from := 0
	for _, i := range indices {
		kept, from = append(kept, x[from:i]...), i+1
	}
	return append(kept, x[from:]...)
}
