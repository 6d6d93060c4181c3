package output

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

const (
	// pageRows keeps the page light. The CSV files have every row.
	pageRows = 4000
	// openRows is the longest table of RCS that is not folded away.
	openRows = 30
	// closeUpBars is the half-height of a close-up, in median bars, so that the long bar at a null does not flatten the rest.
	closeUpBars = 5
)

const barMethod = "The observed order p is that for which hᵖ gives the ratio of the two changes of the complex far field, over 200 directions. " +
	"Where they are monotone, the field is extrapolated from the two finest levels by Richardson's rule. " +
	"The bar is a half-width about the finest level's RCS: Roache's grid convergence index with a safety factor, " +
	"and a floor for the angles at which the correction vanishes by chance. It is meant to hold the true value at 95% of the points or more. " +
	"On a sheet an order above 1.5 is not trusted, and the bar takes the first order. " +
	"Irregular changes get a wider bar and no extrapolation, and stalled ones, or ones still remote from their limit, get neither."

var tones = map[convergence.Verdict]result.Verdict{convergence.Converged: result.Pass, convergence.Unstable: result.Fail}

func (s Study) page() report.Validation {
	c := s.Levels[finest].Case
	v := report.Validation{
		Subject: s.Path, Verdict: s.Verdict.String(), Tone: tones[s.Verdict], Meaning: sentence(s.Reason), Provenance: s.Provenance,
		Facts: [][2]string{
			{"Band", fmt.Sprintf("%.6g ± %.6g MHz", c.Wave.CenterHz/1e6, c.Wave.BandwidthHz/1e6)},
			{"Wave", fmt.Sprintf("along θ = %.6g°, φ = %.6g°; polarization %v", c.Wave.Direction.ThetaDeg, c.Wave.Direction.PhiDeg, c.Wave.Polarization)},
			{"Scheme", s.scheme()},
			{"Fingerprint", s.Case},
		},
	}
	levels := report.Part{Title: "Levels", Text: s.Ladder.Reason, Tables: []result.Table{s.levelTable()}}
	levels.Tables[0].Title = ""
	if v.Parts = append(v.Parts, levels); len(s.Warnings) > 0 {
		v.Parts = append(v.Parts, report.Part{Title: "Warnings on the case", Points: s.Warnings})
	}
	if len(s.Fits) > 0 {
		v.Parts = append(v.Parts, report.Part{Title: "Order and error bars", Text: barMethod, Tables: []result.Table{s.fitTable(pageRows)}})
	}
	v.Parts = append(v.Parts, report.Part{Title: "What the bars cannot see", Points: s.Unseen})
	for _, t := range s.tables() {
		part := report.Part{Title: t.name, Figures: t.figures()}
		if rows := s.rowTable(t, pageRows); len(rows.Rows) <= openRows {
			part.Tables = []result.Table{rows}
		} else {
			part.Appendix = rows
		}
		v.Parts = append(v.Parts, part)
	}
	v.Parts = append(v.Parts, s.stabilityPart())
	return v
}

func sentence(clause string) string {
	return strings.ToUpper(clause[:1]) + clause[1:] + "."
}

func (s Study) scheme() string {
	c := s.Levels[finest].Case
	if c.MagneticOnly {
		return fmt.Sprintf("MFIE, %v kernel, triangles of order %d", c.Kernel, c.Mesh.Order())
	}
	return fmt.Sprintf("α = %g, %v kernel, triangles of order %d", s.Finest().Alpha, c.Kernel, c.Mesh.Order())
}

func (s Study) stabilityPart() report.Part {
	part := report.Part{Title: "Stability of each level"}
	for i, l := range s.Levels {
		f := Run{Result: l.Result, Growth: growth.OfRun(l.Result)}.currentFigure()
		f.Title, f.Caption = fmt.Sprintf("Level %d is %v", i+1, growth.VerdictOf(l.Stability)), sentence(l.Stability.Reason)
		part.Figures = append(part.Figures, f)
	}
	return part
}

// figures draws each cut twice: whole, and close up about the finest level.
func (t rcsTable) figures() (figures []result.Figure) {
	samples := make([]sample, len(t.bars))
	for row := range samples {
		samples[row] = t.at(finest, row)
	}
	s := newSweep(samples)
	for _, cut := range s.cuts {
		whole := result.Figure{Title: cut[0].legend(s.along), Y: result.Axis{Label: "RCS (dBsm)"}}
		t.draw(&whole, s, cut, finest, func(_ sample, m2 float64) float64 { return max(s.floor, decibels(max(m2, 0))) })
		if len(s.cuts) < s.count {
			whole.Caption = fmt.Sprintf("One of %d cuts, of which %d are drawn.", s.count, len(s.cuts))
		}
		limit := t.closeUpLimit(cut)
		near := result.Figure{
			Title: "The same, close up", Y: result.Axis{Label: "Difference from level 3 (dB)"},
			Caption: fmt.Sprintf("Values are cut off at ±%.2g dB.", limit),
		}
		clipped := false
		t.draw(&near, s, cut, 0, func(p sample, m2 float64) float64 {
			d := max(s.floor, decibels(max(m2, 0))) - max(s.floor, decibels(p.m2))
			clipped = clipped || math.Abs(d) > limit
			return min(max(d, -limit), limit)
		})
		if !clipped {
			near.Caption = ""
		}
		figures = append(figures, whole, near)
	}
	return figures
}

// closeUpLimit returns the half-height of a close-up, in dB.
func (t rcsTable) closeUpLimit(cut []sample) float64 {
	var widths []float64
	for _, p := range cut {
		width := math.Abs(decibels(t.at(0, p.row).m2) - decibels(p.m2))
		if _, above := t.barDB(p.row); above > width {
			width = above
		}
		widths = append(widths, width)
	}
	slices.Sort(widths)
	return closeUpBars * widths[len(widths)/2]
}

// draw adds the levels from the given one on, the extrapolation and the band. place
// gives the ordinate of an RCS at a sample.
func (t rcsTable) draw(f *result.Figure, s sweep, cut []sample, from int, place func(p sample, m2 float64) float64) {
	f.X = s.axis()
	for level := finest; level >= from; level-- {
		f.Curves = append(f.Curves, s.curve(cut, fmt.Sprintf("Level %d", level+1), func(p sample) float64 { return place(p, t.at(level, p.row).m2) }))
	}
	if !slices.ContainsFunc(cut, func(p sample) bool { return !math.IsNaN(t.bars[p.row].Uncertainty) }) {
		return
	}
	band := result.Curve{Name: "Error bar", Style: result.Band}
	for _, p := range cut {
		u := t.bars[p.row].Uncertainty
		band.X = append(band.X, result.Number(p.at[s.along]))
		band.Low, band.Y = append(band.Low, result.Number(place(p, p.m2-u))), append(band.Y, result.Number(place(p, p.m2+u)))
	}
	extrapolated := s.curve(cut, "Extrapolated", func(p sample) float64 { return place(p, t.bars[p.row].Extrapolated) })
	f.Curves = slices.Insert(f.Curves, 1, extrapolated, band)
}
