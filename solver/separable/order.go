package separable

import "math"

// MaxOrder is the highest degree N that the solver expands to.
const MaxOrder = 31

// The rule stops where the largest tabulated triangle rule, of degree 14, does:
// the next costs thirty times as much.
const highestForShape, highestForWidth = 15, 13

// Order returns the paper's N > 2 min(a, b), and at least 2. A march carries
// every frequency up to Nyquist, so a = πW/2; b is the elements' [Bandwidth].
//
// That rule is marginal on a window wider than 7 steps, which takes N > W. There
// e^{iωR} outruns the expansion well below Nyquist, and on a regular mesh the
// errors of many pairs add in phase until they outweigh the radiation resistance.
// With N = 7, the EFIE on the nacelle grows once an edge is 6.6 steps long.
func Order(w Window, b float64) int {
	a := math.Pi * w.Width() / 2
	order := min(max(int(2*min(a, b))+1, 2), highestForShape)
	if w.Width() > 7 {
		order = max(order, min(int(math.Ceil(w.Width()))+1, highestForWidth))
	}
	return order
}

// Bandwidth returns the spatial bandwidth b of the currents on a triangle whose
// longest side is aspect times its altitude: π if it is well shaped, which gives
// the paper's N ≤ 7. A sliver's currents vary faster for its length. The exponent
// is empirical: 20:1 slivers need N ≥ 9, and get 12.
func Bandwidth(aspect float64) float64 {
	const wellShaped = 3
	return math.Pi * math.Cbrt(max(1, aspect/wellShaped))
}
