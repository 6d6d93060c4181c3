package check

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/result"
)

// hatWindow is the paper's window of 3 steps. The hat lies on its first two,
// off centre, so that odd orders count as well as even ones.
var hatWindow = separable.Window{Start: 0, End: 12}

// hatSpectrum returns the transform of the hat at f cycles per step, exactly.
func hatSpectrum(f float64) complex128 {
	return cmplx.Rect(sinc(math.Pi*f)*sinc(math.Pi*f), 2*math.Pi*f)
}

// expandedHat returns the same for the hat's expansions of each order.
func expandedHat(project projector) func(n int, f float64) complex128 {
	k1, k2 := hatWindow.Map()
	hat := func(x float64) float64 { return max(0, 1-math.Abs((x-k2)/k1-1)) }
	expand := expander(project)
	var orders []expansion
	for n := range truncationOrders + 1 {
		orders = append(orders, expand(n, hat, k1+k2, 2*k1+k2))
	}
	return func(n int, f float64) complex128 {
		a := 2 * math.Pi * f / k1
		return cmplx.Rect(2/k1, -a*k2) * orders[n].transform(a)
	}
}

// inBandErrors returns, for N from 1, the relative L2 error of the convolution
// with a signal that is flat up to edge cycles per step, and its bound. The
// hat's remainder is orthogonal to polynomials of degree N, so by Cauchy–Schwarz
// the error at one frequency is at most ‖T‖ √(W ε_N(a, a)), with ‖T‖² = 2/3.
func inBandErrors(spectrum func(int, float64) complex128, edge float64) (errs, bounds []float64) {
	const samples = 32
	width := hatWindow.Width()
	errs, bounds = make([]float64, truncationOrders), make([]float64, truncationOrders)
	signal := 0.0
	for i := range samples {
		f := edge * (float64(i) + 0.5) / samples
		exact, series := hatSpectrum(f), truncationSeries(math.Pi*f*width, math.Pi*f*width)
		signal = math.Hypot(signal, cmplx.Abs(exact))
		for k := range errs {
			errs[k] = math.Hypot(errs[k], cmplx.Abs(spectrum(k+1, f)-exact))
			bounds[k] = math.Hypot(bounds[k], math.Sqrt(2.0/3*width*series[k+1]))
		}
	}
	for k := range errs {
		errs[k], bounds[k] = errs[k]/signal, bounds[k]/signal
	}
	return errs, bounds
}

func largestOverBound(errs, bounds []float64) (ratio float64) {
	for k := range errs {
		ratio = max(ratio, errs[k]/(bounds[k]+projectionRounding))
	}
	return ratio
}

func runHatExperiment(_ context.Context, r *Recorder) error {
	spectrum := expandedHat(separable.Project)
	figure := result.Figure{
		ID: "truncation-in-band", Title: "In-band error of the expanded convolution",
		Caption: "The hat has kinks, yet within a band the error falls faster than any power of N, down to rounding.",
		X:       result.Axis{Label: "Expansion order N"}, Y: result.Axis{Label: "Relative L2 error in the band", Log: true},
	}
	for _, band := range []struct {
		name string
		edge float64
	}{{"f_max", 1.0 / 20}, {"Nyquist", 0.5}} {
		errs, bounds := inBandErrors(spectrum, band.edge)
		r.Measure("largest error / bound, up to "+band.name, "", largestOverBound(errs, bounds),
			AtMost(1, "Cauchy–Schwarz with the series, plus rounding"))
		r.Series("error up to "+band.name+", N = 1 to 30", "", errs, Pinned(0, projectionRounding))
		measured, bound := result.Curve{Name: "Up to " + band.name, Style: result.LinePoints}, result.Curve{Name: "Bound up to " + band.name, Style: result.Guide}
		for k := range errs {
			addPoint(&measured, float64(k+1), errs[k])
			if bounds[k] > 1e-16 {
				addPoint(&bound, float64(k+1), bounds[k])
			}
		}
		figure.Curves = append(figure.Curves, measured, bound)
	}
	acrossKinks := expandedHat(func(dst []float64, f func(float64) float64, _ ...float64) { separable.Project(dst, f) })
	r.Measure("error / bound if projected across the kinks", "", largestOverBound(inBandErrors(acrossKinks, 0.5)),
		Above(1, "inexact coefficients must cross the bound"), Control())
	r.Figure(hatSpectra(spectrum))
	r.Figure(figure)
	return nil
}

func hatSpectra(spectrum func(int, float64) complex128) result.Figure {
	curve := func(name string, style result.Style, value func(f float64) complex128) result.Curve {
		c := result.Curve{Name: name, Style: style}
		for i := range 51 {
			f := float64(i) / 100
			addPoint(&c, f, cmplx.Abs(value(f)))
		}
		return c
	}
	curves := []result.Curve{curve("Exact", result.Points, hatSpectrum)}
	for _, n := range []int{1, 2, 3, 5, 7} {
		curves = append(curves, curve(fmt.Sprintf("N = %d", n), "", func(f float64) complex128 { return spectrum(n, f) }))
	}
	return result.Figure{
		ID: "truncation-spectra", Title: "Spectrum of the convolution and of its expansions",
		Caption: "A signal that is flat up to Nyquist, convolved with the hat function on a window of 3 steps. At the default step, f_max is 0.05 cycles per step.",
		X:       result.Axis{Label: "Frequency (cycles per step)"}, Y: result.Axis{Label: "Magnitude over the signal's"},
		Curves: curves,
	}
}
