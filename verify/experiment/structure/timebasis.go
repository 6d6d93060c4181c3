package structure

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver/separable"
)

// TimeBasis is what the expansion does to the time basis and to a wave, on every
// window up to 6 steps wide.
type TimeBasis struct {
	// Moments is the error in the moments of B, B′ and B″ with N = 7. A projection
	// is linear and keeps polynomials, so there should be none.
	Moments []WindowError
	// Waves is the error of the fastest wave that the order rule is to follow, at the rule's N.
	Waves []WindowError
	// The controls are the largest of Moments without the last lag, and a wave of a = π at N = 4.
	LostLag, LowOrder float64
}

// WindowError is an error on one window.
type WindowError struct {
	Window separable.Window
	Error  float64
}

// MeasureTimeBasis projects on each window.
func MeasureTimeBasis(context.Context) (TimeBasis, error) {
	const terms, widest = 8, 24 // N + 1, and 6 steps in quarter steps
	t := TimeBasis{LowOrder: waveError(math.Pi, 4)}
	for width := 1; width <= widest; width++ {
		for start := range 4 {
			w := separable.Window{Start: start, End: start + width}
			first, last := w.Lags()
			t.Moments = append(t.Moments, WindowError{Window: w, Error: splineMomentsError(w, first, last, terms)})
			t.LostLag = max(t.LostLag, splineMomentsError(w, first, last-1, terms))
		}
		w := separable.Window{End: width}
		t.Waves = append(t.Waves, WindowError{Window: w, Error: waveError(min(math.Pi*w.Width()/2, math.Pi), separable.Order(w, math.Pi))})
	}
	return t, nil
}

// waveError returns the largest error of cos ax + sin ax, expanded to a degree.
func waveError(a float64, degree int) (worst float64) {
	wave := func(x float64) float64 { return math.Cos(a*x) + math.Sin(a*x) }
	coefficients := make([]float64, degree+1)
	separable.Project(coefficients, wave)
	for x := -1.0; x <= 1; x += 1.0 / 16 {
		worst = max(worst, math.Abs(separable.Evaluate(coefficients, x)-wave(x)))
	}
	return worst
}

// splineMomentsError returns the largest Legendre coefficient in Σ B − 1,
// Σ k B − ρ − ½, Σ k B′ + 1 and Σ k² B″ − 2, each over its largest weight.
func splineMomentsError(w separable.Window, first, last, terms int) (worst float64) {
	b, db, ddb := make([]float64, terms), make([]float64, terms), make([]float64, terms)
	sums := make([][4]float64, terms)
	sums[0], sums[1] = [4]float64{-1, -float64(w.Start+w.End)/8 - 0.5, 1, -2}, [4]float64{1: -w.Width() / 2}
	for lag := first; lag <= last; lag++ {
		w.Coefficients(lag, b, db, ddb)
		k := float64(lag)
		for l, s := range sums {
			sums[l] = [4]float64{s[0] + b[l], s[1] + k*b[l], s[2] + k*db[l], s[3] + k*k*ddb[l]}
		}
	}
	k := float64(last)
	for _, s := range sums {
		worst = max(worst, math.Abs(s[0]), math.Abs(s[1])/k, math.Abs(s[2])/k, math.Abs(s[3])/(k*k))
	}
	return worst
}
