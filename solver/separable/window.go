package separable

import "math"

// Spline returns the time basis B(s) = ∫_{s−1}^{s} T, with T the hat function,
// and its derivatives. Its support is (−1, 2].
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

// snap keeps a delay that lies on a quarter step, as those of regular meshes
// do, from falling on either side of it by rounding.
const snap = 1e-6

// Enclose returns the window of the delays from nearest to farthest, in steps,
// rounded outward to quarter steps.
func Enclose(nearest, farthest float64) Window {
	start := max(0, int(math.Floor(4*nearest+snap)))
	return Window{start, max(start+1, int(math.Ceil(4*farthest-snap)))}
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

// Coefficients fills b, db and ddb with the Legendre coefficients of B, B′ and
// B″ at k − ρ on the window.
func (w Window) Coefficients(k int, b, db, ddb []float64) {
	// Measured from the first lag, the arithmetic depends only on offset and width.
	first, _ := w.Lags()
	k1, k2 := Window{w.Start - 4*first, w.End - 4*first}.Map()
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
