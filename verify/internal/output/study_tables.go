package output

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

// Tables returns the study for a terminal, with at most so many rows of each RCS.
func (s Study) Tables(mostRows int) []result.Table {
	tables := []result.Table{s.levelTable()}
	if len(s.Fits) > 0 {
		tables = append(tables, s.fitTable(mostRows))
	}
	for _, t := range s.tables() {
		tables = append(tables, s.rowTable(t, mostRows))
	}
	return tables
}

func (s Study) levelName(i int) string {
	if i == s.Ladder.Given {
		return fmt.Sprintf("%d, as given", i+1)
	}
	return strconv.Itoa(i + 1)
}

func (s Study) levelTable() result.Table {
	t := result.Table{Title: "Levels", Header: []string{"Level", "Unknowns", "h (m)", "Δt (s)", "Steps", "Stability", "Growth per step"}}
	for i, l := range s.Levels {
		t.Rows = append(t.Rows, []string{
			s.levelName(i), strconv.Itoa(l.Result.Unknowns), fmt.Sprintf("%.3g", l.Size()), fmt.Sprintf("%.3g", l.Result.TimeStep), strconv.Itoa(l.Result.Steps),
			fmt.Sprintf("%v: %s", growth.VerdictOf(l.Stability), l.Stability.Behavior), orNone("%+.3g", l.Stability.Rate),
		})
	}
	return t
}

func (s Study) fitTable(mostRows int) result.Table {
	bars := make([][]float64, len(s.Fits))
	for _, t := range s.tables() {
		for row := range t.bars {
			_, above := t.barDB(row)
			bars[t.frequency(row)] = append(bars[t.frequency(row)], above)
		}
	}
	t := result.Table{Header: []string{"MHz", "Change 1→2", "Change 2→3", "Trend", "Observed order", "Median bar (dB)"}}
	var shown []int
	shown, t.Title = someRows("Convergence of the whole pattern", len(s.Fits), mostRows)
	for _, i := range shown {
		f, median := s.Fits[i], math.NaN()
		if slices.Sort(bars[i]); len(bars[i]) > 0 {
			median = bars[i][len(bars[i])/2]
		}
		t.Rows = append(t.Rows, []string{
			fmt.Sprintf("%.6g", f.FrequencyHz/1e6), fmt.Sprintf("%.3f%%", 100*f.Changes[0]), fmt.Sprintf("%.3f%%", 100*f.Changes[1]),
			f.Trend.String(), orNone("%.2f", f.Order), orNone("%.3f", median),
		})
	}
	return t
}

func (s Study) rowTable(from rcsTable, mostRows int) result.Table {
	t := result.Table{Header: []string{"MHz", "θ", "φ", "RCS (m²)", "± (m²)", "RCS (dBsm)", "Bar (dB)", "Extrapolated (dBsm)"}}
	sweep := from.at(finest, 0).polarization != ""
	if sweep {
		t.Header = append(t.Header, "Wave")
	}
	var shown []int
	shown, t.Title = someRows(from.name+" at the finest level", len(from.bars), mostRows)
	for _, row := range shown {
		p, bar, reach := from.at(finest, row), from.bars[row], "none"
		if below, above := from.barDB(row); math.IsInf(below, -1) {
			reach = fmt.Sprintf("-∞ %+.3f", above)
		} else if !math.IsNaN(above) {
			reach = fmt.Sprintf("%+.3f %+.3f", below, above)
		}
		cells := []string{
			fmt.Sprintf("%.6g", p.at[2]), fmt.Sprintf("%.6g°", p.at[0]), fmt.Sprintf("%.6g°", p.at[1]),
			fmt.Sprintf("%#.5g", p.m2), orNone("%#.2g", bar.Uncertainty), fmt.Sprintf("%.3f", decibels(p.m2)), reach, orNone("%.3f", decibels(bar.Extrapolated)),
		}
		if sweep {
			cells = append(cells, p.polarization)
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

// someRows chooses rows evenly, from the first to the last, and says so in a title.
func someRows(title string, count, most int) ([]int, string) {
	rows := make([]int, min(count, most))
	for i := range rows {
		rows[i] = int(int64(i) * int64(count-1) / int64(max(1, len(rows)-1)))
	}
	if len(rows) < count {
		title += fmt.Sprintf(": %d of %d rows", len(rows), count)
	}
	return rows, title
}

func orNone(format string, x float64) string {
	if math.IsNaN(x) {
		return "none"
	}
	return fmt.Sprintf(format, x)
}
