package figure

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/bessel"
	"github.com/tdie/tdie/verify/experiment/expansion"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/result"
)

// Bessel draws j_l and its bound against l.
func Bessel() result.Figure {
	const z = 10
	function, bound := result.Curve{Name: "|j_l(10)|", Style: result.LinePoints}, result.Curve{Name: "Bound, l ≥ z", Style: result.Guide}
	for l, j := range bessel.J(40, z) {
		addPoint(&function, float64(l), math.Abs(j))
		if l >= z {
			addPoint(&bound, float64(l), math.Exp(separable.LogBesselBound(l, z)))
		}
	}
	return result.Figure{
		ID: "bessel-bound", Title: "The spherical Bessel function and its bound at z = 10",
		Caption: "The bound exists from l = z on, and then falls as fast as the function.",
		X:       result.Axis{Label: "Order l"}, Y: result.Axis{Label: "Magnitude (dimensionless)", Log: true},
		Curves: []result.Curve{function, bound},
	}
}

// BesselTable lists, for some orders, the point that comes nearest to the bound.
func BesselTable(grid expansion.BesselGrid) result.Table {
	table := result.Table{
		Title: "The nearest that j_l(z) comes to its bound", Featured: true,
		Header: []string{"l", "z", "|j_l(z)|", "Bound", "Ratio"},
	}
	for _, l := range []int{1, 2, 3, 5, 10, 30, 100, 300} {
		p := slices.MaxFunc(grid.AtOrder(l), func(a, b expansion.BesselPoint) int { return cmp.Compare(a.OverBound(), b.OverBound()) })
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(l), fmt.Sprintf("%.4g", p.Z), fmt.Sprintf("%.3e", math.Exp(p.LogJ)), fmt.Sprintf("%.3e", math.Exp(p.LogBound)), fmt.Sprintf("%.4f", p.OverBound()),
		})
	}
	return table
}

// TruncationTable lists the error and its bounds at a = b = 2.
func TruncationTable(points expansion.Points) result.Table {
	table := result.Table{Title: "Error and bounds at a = b = 2", Featured: true, Header: []string{"N", "Measured", "Series", "Tight bound", "Closed form"}}
	for _, p := range points {
		table.Rows = append(table.Rows, []string{strconv.Itoa(p.N), measuredText(p), fmt.Sprintf("%.3e", p.Series), boundText(p.TightBound), boundText(p.ClosedBound)})
	}
	return table
}

func measuredText(p expansion.Point) string {
	if !p.Measurable() {
		return "below rounding"
	}
	return fmt.Sprintf("%.3e", p.Epsilon())
}

func boundText(bound float64) string {
	if math.IsInf(bound, 1) {
		return "does not apply"
	}
	return fmt.Sprintf("%.3e", bound)
}

// AssembledTable lists, for each N of an operator, the worst of its windows.
func AssembledTable(body string, a expansion.Assembled) result.Table {
	type used = expansion.Used
	table := result.Table{
		Title:  "The windows that assembly takes on the " + body + ", by N",
		Header: []string{"N", "Windows", "Width (steps)", "ε_N at f_max", "Its bound", "ε_N at Nyquist", "Off the series"},
	}
	for _, group := range a.ByOrder() {
		largest := func(f func(used) float64) string { return fmt.Sprintf("%.1e", reduce.Largest(group, f)) }
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(group[0].Order), strconv.Itoa(len(group)), fmt.Sprintf("%g to %g", group[0].Window.Width(), group[len(group)-1].Window.Width()),
			largest(func(u used) float64 { return u.InBand.Epsilon() }), largest(func(u used) float64 { return u.InBand.TightBound }),
			largest(func(u used) float64 { return u.Nyquist.Epsilon() }), largest(used.Mismatch),
		})
	}
	return table
}

// Truncation draws the error and its bounds at a = b = 2.
func Truncation(points expansion.Points) result.Figure {
	const highest = 16 // beyond, the curves span too many decades to be told apart
	curves := []result.Curve{
		{Name: "Measured", Style: result.Points}, {Name: "Series"},
		{Name: "Tight bound", Style: result.Guide}, {Name: "Closed form", Style: result.Guide}, {Name: "Theorem as printed", Style: result.Guide},
	}
	for _, p := range points[:highest] {
		shown := []bool{p.Measurable(), true, !math.IsInf(p.TightBound, 1), !math.IsInf(p.ClosedBound, 1), p.N > 1}
		for i, y := range []float64{p.Epsilon(), p.Series, p.TightBound, p.ClosedBound, p.PrintedBound()} {
			if shown[i] {
				addPoint(&curves[i], float64(p.N), y)
			}
		}
	}
	return result.Figure{
		ID: "truncation-bounds", Title: "Truncation error and its bounds at a = b = 2", Curves: curves,
		Caption: "The solver's error follows the series down to rounding. Both corrected bounds lie above it; the theorem as printed lies below.",
		X:       result.Axis{Label: "Expansion order N"}, Y: result.Axis{Label: "Error ε_N (dimensionless)", Log: true},
	}
}

// HatErrors draws the in-band error of the expanded convolution against N.
func HatErrors(hat expansion.Hat) result.Figure {
	const rounding = 1e-16 // a bound below it would only stretch the axis
	curves := func(edge string, band expansion.Band) []result.Curve {
		measured, bound := result.Curve{Name: "Up to " + edge, Style: result.LinePoints}, result.Curve{Name: "Bound up to " + edge, Style: result.Guide}
		for _, e := range band {
			if addPoint(&measured, float64(e.N), e.Error); e.Bound > rounding {
				addPoint(&bound, float64(e.N), e.Bound)
			}
		}
		return []result.Curve{measured, bound}
	}
	return result.Figure{
		ID: "truncation-in-band", Title: "In-band error of the expanded convolution",
		Caption: "The hat has kinks, yet within a band the error falls faster than any power of N, down to rounding.",
		X:       result.Axis{Label: "Expansion order N"}, Y: result.Axis{Label: "Relative L2 error in the band", Log: true},
		Curves: append(curves("f_max", hat.UpToMax), curves("Nyquist", hat.UpToNyquist)...),
	}
}

// HatSpectra draws the spectrum of the convolution and of its expansions.
func HatSpectra(hat expansion.Hat) result.Figure {
	curve := func(name string, style result.Style, value func(f float64) complex128) result.Curve {
		c := result.Curve{Name: name, Style: style}
		for i := range 51 {
			f := float64(i) / 100
			addPoint(&c, f, cmplx.Abs(value(f)))
		}
		return c
	}
	curves := []result.Curve{curve("Exact", result.Points, expansion.HatSpectrum)}
	for _, n := range []int{1, 2, 3, 5, 7} {
		curves = append(curves, curve(fmt.Sprintf("N = %d", n), "", func(f float64) complex128 { return hat.Expanded(n, f) }))
	}
	return result.Figure{
		ID: "truncation-spectra", Title: "Spectrum of the convolution and of its expansions",
		Caption: "A signal that is flat up to Nyquist, convolved with the hat function on a window of 3 steps. At the default step, f_max is 0.05 cycles per step.",
		X:       result.Axis{Label: "Frequency (cycles per step)"}, Y: result.Axis{Label: "Magnitude over the signal's"},
		Curves: curves,
	}
}
