package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
	"github.com/tdie/tdie/verify/spectrum"
)

// overlay draws the first steps of both schemes, the direct one at a stride.
func overlay(c stability.Comparison, id, title, caption string, steps, stride int, style result.Style) result.Figure {
	curve := func(run stability.LongRun, stride int) (drawn result.Curve) {
		current := run.AxialCurrent(min(steps, c.Direct.Result.Steps))
		for i := 0; i < len(current); i += stride {
			addPoint(&drawn, float64(i)*run.Result.TimeStep*1e9, 1e3*current[i])
		}
		return drawn
	}
	return result.Figure{
		ID: id, Title: fmt.Sprintf("%s, f₀ = %g MHz", title, c.Direct.CenterHz/1e6), Caption: caption,
		X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "Axial current density (mA/m)"},
		Curves: []result.Curve{curve(c.Separable, 1).Named("Separable", ""), curve(c.Direct, stride).Named("Direct quadrature", style)},
	}
}

// NacelleEarly shows the two schemes agreeing under the pulse.
func NacelleEarly(c stability.Comparison) result.Figure {
	return overlay(c, "nacelle early", "The nacelle at early time",
		"On the lit outer wall. Both schemes take the same quadrature points.", c.Direct.Result.PulseSteps, 4, result.Points)
}

// NacelleBlowUp shows direct quadrature leaving the separable scheme.
func NacelleBlowUp(c stability.Comparison) result.Figure {
	end := c.Direct.Result.Steps
	ours := c.Separable.AxialCurrent(end)
	peak := max(slices.Max(ours), -slices.Min(ours))
	if i := slices.IndexFunc(c.Direct.AxialCurrent(end), func(j float64) bool { return math.Abs(j) > overshoot*peak }); i > 0 {
		end = i
	}
	return overlay(c, "nacelle blow-up", "Late-time instability on the nacelle",
		"One equation and one set of quadrature points, applied to the expansion and to the unexpanded kernel.", end, 1, "")
}

// NacelleKernels draws the envelope of ‖J‖ under each kernel.
func NacelleKernels(id string, k stability.Kernels) result.Figure {
	const blocksPerDecade = 20
	const ceiling = 100 // times the peak, where a curve that blows up ends
	run := k.Separable.Result
	peak := slices.Max(run.Norm)
	// The envelope is the largest value in each block. Blocks lengthen with time.
	envelope := func(norm []float64) (c result.Curve) {
		for from := run.PulseSteps / 5; from < len(norm); {
			to := min(len(norm), from+max(2*k.Separable.PerPeriod, int(float64(from)*math.Ln10/blocksPerDecade)))
			level := slices.Max(norm[from:to])
			if addPoint(&c, float64(to), level); level > ceiling*peak {
				break
			}
			from = to
		}
		return c
	}
	return result.Figure{
		ID: "nacelle " + id, Title: fmt.Sprintf("The nacelle's EFIE under three kernels, f₀ = %g MHz", k.Separable.CenterHz/1e6),
		Caption: fmt.Sprintf("%d unknowns on flat triangles. The paper's comparator integrates exactly over the source, and tests at 3 points.", run.Unknowns),
		X:       result.Axis{Label: "Time (steps)", Log: true}, Y: result.Axis{Label: "Envelope of ‖J‖ (A/m)", Log: true},
		Curves: []result.Curve{
			envelope(run.Norm).Named("Separable expansion", ""),
			envelope(k.Collocated.Result.Norm).Named("The paper's comparator", result.Points),
			envelope(k.Direct.Result.Norm).Named("Direct quadrature", ""),
		},
	}
}

// Eigenvalues draws the eigenvalues of each scheme's march in the complex plane.
func Eigenvalues(c stability.MethodComparison) result.Figure {
	curve := func(name string, s *spectrum.Spectrum) result.Curve {
		points := result.Curve{Name: name, Style: result.Points}
		for _, mode := range s.Modes {
			addPoint(&points, real(mode.Eigenvalue), imag(mode.Eigenvalue))
			addPoint(&points, real(mode.Eigenvalue), -imag(mode.Eigenvalue))
		}
		return points
	}
	return result.Figure{
		ID: fmt.Sprint("eigenvalues ", c.Unknowns), Title: fmt.Sprintf("Eigenvalues of the march on a sphere of %d unknowns", c.Unknowns),
		Caption: "The static modes, at 1, are left out.", UnitCircle: true,
		X: result.Axis{Label: "Re λ"}, Y: result.Axis{Label: "Im λ"},
		Curves: []result.Curve{curve("EFIE", c.EFIE.Dense), curve("α = 0.5", c.CFIE.Dense), curve("EFIE, N = 2", c.TooShort.Dense)},
	}
}

// SlowestModes lists the modes that last longest.
func SlowestModes(p stability.Predictions) result.Table {
	table := result.Table{Title: "Slowest modes", Header: []string{"Unknowns", "Frequency (MHz)", "Growth per step", "Residual", "Uncertainty"}}
	for _, m := range p.Spectrum.Modes[:min(4, len(p.Spectrum.Modes))] {
		table.Rows = append(table.Rows, []string{
			fmt.Sprint(p.Unknowns), fmt.Sprintf("%.3f", m.Hz(p.TimeStep)/1e6), fmt.Sprintf("%.4e", m.Growth()),
			fmt.Sprintf("%.0e", m.Residual), fmt.Sprintf("%.0e", m.Uncertainty),
		})
	}
	return table
}

// Coercivity draws each scheme's least eigenvalue over ‖S‖, against the phase per step θ.
func Coercivity(body string, c stability.Coercivity) result.Figure {
	figure := result.Figure{
		ID: body, Title: "Coercivity on the " + body,
		X: result.Axis{Label: "θ (radians per step)"}, Y: result.Axis{Label: "Least eigenvalue over ‖S‖"},
	}
	names := []string{"EFIE", "α = 0.5", "N = 2"}
	for i, r := range []stability.Ratios{c.EFIE, c.CFIE, c.TooShort} {
		if len(r.Ratio) > 0 {
			figure.Curves = append(figure.Curves, result.Curve{Name: names[i], X: result.Numbers(r.Theta), Y: result.Numbers(r.Ratio)})
		}
	}
	return figure
}

// MapRow draws and lists a body's cells, beside those of direct quadrature.
func MapRow(row stability.MapRow) (result.Figure, result.Table) {
	figure := result.Figure{
		ID: "stability-map", Title: "Stability map", X: result.Axis{Label: "Steps per period"},
		Caption: "Growth per step after a random kick. Direct quadrature takes the very points of the separable scheme.",
	}
	table := result.Table{
		Title:  "Growth per step, beside direct quadrature on the same points",
		Header: []string{"Body", "α", "Steps a period", "Separable", "Direct", "Direct is"},
	}
	for _, c := range row.Cells {
		cell := func(panel string, g growth.Result) result.Cell {
			return result.Cell{
				Panel: panel, Row: fmt.Sprintf("%s, α = %g", row.Body, c.Alpha), Column: fmt.Sprint(c.PerPeriod),
				Stable: g.Verdict == growth.Stable, Text: fmt.Sprintf("%+.0e", g.Rate),
			}
		}
		figure.Cells = append(figure.Cells, cell("Separable expansion", c.Separable), cell("Direct quadrature", c.Direct))
		table.Rows = append(table.Rows, []string{
			row.Body, fmt.Sprint(c.Alpha), fmt.Sprint(c.PerPeriod),
			fmt.Sprintf("%+.1e", c.Separable.Rate), fmt.Sprintf("%+.1e", c.Direct.Rate), c.Direct.Verdict.String(),
		})
	}
	return figure, table
}
