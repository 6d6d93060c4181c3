package separable

import "math"

// Spline returns the time basis B(s) = ∫_{s−1}^{s} T, with T the hat function, and its
// first two derivatives. B is the quadratic B-spline on (−1, 2].
func Spline(s float64) (b, db, ddb float64) {
	switch {
	case s <= -1 || s > 2:
		return 0, 0, 0
	case s <= 0:
		return (s + 1) * (s + 1) / 2, s + 1, 1
	case s <= 1:
		return 0.5 + s - s*s, 1 - 2*s, -2
	default:
		return (2 - s) * (2 - s) / 2, s - 2, 1
	}
}

// Window is an interval of delays R/c, in quarter steps.
type Window struct{ Start, End int }

// snap, in quarter steps, keeps rounding from widening a window whose end lies exactly
// on a quarter step, as those of regular meshes do.
const snap = 1e-6

// Enclose returns the window of the delays from nearest to farthest, in steps,
// rounded outward to quarter steps.
func Enclose(nearest, farthest float64) Window {
	start := max(0, int(math.Floor(4*nearest+snap)))
	return Window{Start: start, End: max(start+1, int(math.Ceil(4*farthest-snap)))}
}

// Width returns the width W in steps.
func (w Window) Width() float64 { return float64(w.End-w.Start) / 4 }

// Map returns k₁ and k₂ such that x = k₁ρ + k₂ takes a delay of ρ steps in the
// window to [−1, 1].
func (w Window) Map() (k1, k2 float64) {
	inverse := 1 / float64(w.End-w.Start)
	return 8 * inverse, -float64(w.Start+w.End) * inverse
}

// Lags returns the first and last k for which B(k − ρ) is not zero on the window.
func (w Window) Lags() (first, last int) { return w.Start / 4, (w.End+3)/4 + 1 }

// Coefficients fills b, db and ddb with the Legendre coefficients of B(k − ρ),
// B′(k − ρ) and B″(k − ρ), as functions of the delay ρ on the window.
func (w Window) Coefficients(k int, b, db, ddb []float64) {
	// Counted from the first lag, windows that differ by whole steps give the same bits.
	first, _ := w.Lags()
	k1, k2 := Window{Start: w.Start - 4*first, End: w.End - 4*first}.Map()
	lag := float64(k - first)
	knots := []float64{k1*(lag-2) + k2, k1*(lag-1) + k2, k1*lag + k2, k1*(lag+1) + k2}
	const quadraticMargin = 2 // which makes the rule exact, since B is quadratic between knots
	for derivative, dst := range [][]float64{b, db, ddb} {
		project(dst, quadraticMargin, func(x float64) float64 {
			var values [3]float64
			values[0], values[1], values[2] = Spline(lag - (x-k2)/k1)
			return values[derivative]
		}, knots)
	}
}
