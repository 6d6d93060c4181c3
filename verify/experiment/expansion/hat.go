package expansion

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// hatWindow is the paper's window of 3 steps. The hat lies on its first two,
// off centre, so that odd orders count as well as even ones.
var hatWindow = separable.Window{Start: 0, End: 12} // in quarter steps

// The edges of the two bands, in cycles per step.
const (
	defaultMax = 1.0 / 20
	nyquist    = 0.5
)

// Hat is the paper's experiment: a band-limited signal convolved with the hat
// function, and with its expansions.
type Hat struct {
	// UpToMax and UpToNyquist are for signals that are flat up to f_max = 1/20Δt, and up to 1/2Δt.
	UpToMax, UpToNyquist Band
	// AcrossKinks is the control: UpToNyquist, projected without regard to the hat's kinks.
	AcrossKinks Band
	// Expanded is the transform of the expansion of order n, at f cycles per step.
	Expanded func(n int, f float64) complex128
}

// Band is the error of a convolution for N = 1, 2 and so on.
type Band []BandError

// BandError is the relative L2 error of order N over a band, and its bound. The
// hat's remainder is orthogonal to polynomials of degree N, so by Cauchy–Schwarz
// the error at one frequency is at most ‖T‖ √(W ε_N(a, a)), with ‖T‖² = 2/3.
type BandError struct {
	N            int
	Error, Bound float64
}

// OverBound returns the error over its bound plus rounding.
func (e BandError) OverBound() float64 { return e.Error / (e.Bound + Rounding) }

// OverBound returns the largest [BandError.OverBound] of any order.
func (b Band) OverBound() float64 { return reduce.Largest(b, BandError.OverBound) }

// Errors returns the error of each order.
func (b Band) Errors() []float64 { return reduce.Map(b, func(e BandError) float64 { return e.Error }) }

// HatSpectrum returns the transform of the hat at f cycles per step, exactly.
func HatSpectrum(f float64) complex128 {
	return cmplx.Rect(sinc(math.Pi*f)*sinc(math.Pi*f), 2*math.Pi*f)
}

// ExpandHat performs the experiment for N from 1 to [MaxOrder].
func ExpandHat(context.Context) (Hat, error) {
	spectrum := expandedHat(separable.Project)
	acrossKinks := expandedHat(func(dst []float64, f func(float64) float64, _ ...float64) { separable.Project(dst, f) })
	return Hat{
		UpToMax: inBand(spectrum, defaultMax), UpToNyquist: inBand(spectrum, nyquist),
		AcrossKinks: inBand(acrossKinks, nyquist), Expanded: spectrum,
	}, nil
}

func expandedHat(project projector) func(n int, f float64) complex128 {
	k1, k2 := hatWindow.Map()
	hat := func(x float64) float64 { return max(0, 1-math.Abs((x-k2)/k1-1)) }
	var orders []expanded
	for n := range MaxOrder + 1 {
		orders = append(orders, project.expand(n, hat, k1+k2, 2*k1+k2))
	}
	return func(n int, f float64) complex128 {
		a := 2 * math.Pi * f / k1
		return cmplx.Rect(2/k1, -a*k2) * orders[n].transform(a)
	}
}

func inBand(spectrum func(int, float64) complex128, edge float64) Band {
	const samples = 32
	width, band, signal := hatWindow.Width(), make(Band, MaxOrder), 0.0
	for i := range samples {
		f := edge * (float64(i) + 0.5) / samples
		exact, tails := HatSpectrum(f), series(math.Pi*f*width, math.Pi*f*width)
		signal = math.Hypot(signal, cmplx.Abs(exact))
		for k := range band {
			band[k].Error = math.Hypot(band[k].Error, cmplx.Abs(spectrum(k+1, f)-exact))
			band[k].Bound = math.Hypot(band[k].Bound, math.Sqrt(2.0/3*width*tails[k+1]))
		}
	}
	for k, e := range band {
		band[k] = BandError{N: k + 1, Error: e.Error / signal, Bound: e.Bound / signal}
	}
	return band
}
