package separable

import (
	"fmt"
	"math"
)

// The bounds below are the paper's, with its misprints corrected. They concern
//
//	ε_N(a, b) = |Σ_{l>N} (2l+1) j_l(a) j_l(b)|,
//
// the error of the expansion at temporal frequency a and spatial frequency b,
// both in radians per half window.

// LogBesselBound returns the logarithm of the bound
//
//	|j_l(z)| ≤ √(π/2) (z/(l + √(l² − z²)))^l exp √(l² − z²).
//
// It holds for l ≥ 1 and 0 ≤ z ≤ l; elsewhere the result is NaN.
func LogBesselBound(l int, z float64) float64 {
	n := float64(l)
	if l < 1 || !(z >= 0 && z <= n) {
		return math.NaN()
	}
	root := math.Sqrt((n - z) * (n + z))
	return math.Log(math.Pi/2)/2 + n*math.Log(z/(n+root)) + root
}

// TightBound returns the bound on ε_N that sums [LogBesselBound] over l > N. It
// applies when N + 1 ≥ max(a, b); otherwise it is +Inf and ok is false.
func TightBound(n int, a, b float64) (bound float64, ok bool) {
	if n < 0 || !(min(a, b) >= 0 && max(a, b) <= float64(n+1)) {
		return math.Inf(1), false
	}
	const negligible = 0x1p-60 // below rounding
	for l := n + 1; ; l++ {
		term := float64(2*l+1) * math.Exp(LogBesselBound(l, a)+LogBesselBound(l, b))
		bound += term
		if term <= negligible*bound {
			return bound, true
		}
	}
}

// ClosedBound returns the bound on ε_N in closed form,
//
//	(π/2) q^{N+1} [(2N+3)/(1 − q) + 2q/(1 − q)²],  q = e²ab/4N².
//
// It applies when q < 1; otherwise it is +Inf and ok is false.
func ClosedBound(n int, a, b float64) (bound float64, ok bool) {
	order := float64(n)
	q := math.E * math.E * a * b / (4 * order * order)
	if n < 1 || !(min(a, b) >= 0 && q < 1) {
		return math.Inf(1), false
	}
	return math.Pi / 2 * math.Pow(q, order+1) * ((2*order+3)/(1-q) + 2*q/((1-q)*(1-q))), true
}

// maxFrequency keeps the search of SmallestOrder short.
const maxFrequency = 1e4

// SmallestOrder returns the least N ≥ 1 for which [TightBound] guarantees an
// error of at most tolerance, at all frequencies up to a and b.
func SmallestOrder(a, b, tolerance float64) (int, error) {
	if !(min(a, b) >= 0 && max(a, b) <= maxFrequency) {
		return 0, fmt.Errorf("the frequencies a = %g and b = %g must lie between 0 and %g", a, b, maxFrequency)
	}
	if !(tolerance > 0) {
		return 0, fmt.Errorf("the tolerance %g must be positive", tolerance)
	}
	for n := 1; ; n++ {
		if bound, ok := TightBound(n, a, b); ok && bound <= tolerance {
			return n, nil
		}
	}
}
