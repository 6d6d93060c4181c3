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
// A window wider than 12 steps takes N ≥ 3 + W/3. A closed mesh has weakly
// radiating modes far above its band, which the march leaves undamped below about
// 0.8 radians a step, so the expansion must follow e^{iωR} that far. With N = 7
// the EFIE on a sphere grows once an edge is ten steps long.
func Order(w Window, b float64) int {
	a := math.Pi * w.Width() / 2
	paper, undamped := int(2*min(a, b))+1, 3+int(math.Ceil(w.Width()/3))
	if w.Width() <= 12 {
		undamped = 0
	}
	return max(min(paper, highestForShape), min(undamped, highestForWidth), 2)
}

// Bandwidth returns the spatial bandwidth b of the currents on a triangle whose
// longest side is aspect times its altitude: π if it is well shaped, which gives
// the paper's N ≤ 7. A sliver's currents vary faster for its length. The exponent
// is empirical: 20:1 slivers need N ≥ 9, and get 12.
func Bandwidth(aspect float64) float64 {
	const wellShaped = 3
	return math.Pi * math.Cbrt(max(1, aspect/wellShaped))
}
