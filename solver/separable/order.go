package separable

import "math"

// MaxOrder is the highest degree N that the solver expands to.
const MaxOrder = 31

// Order returns the paper's N > 2 min(a, b), and at least 2. A march carries
// every frequency up to Nyquist, so a = πW/2; b is the elements' [Bandwidth].
func Order(w Window, b float64) int {
	a := math.Pi * w.Width() / 2
	return min(max(int(2*min(a, b))+1, 2), MaxOrder)
}

// Bandwidth returns the spatial bandwidth b for a triangle whose longest side is
// aspect times its altitude, and takes light so many steps. It is π for an
// ordinary one, which gives the paper's N ≤ 7. Two things raise it, each by a
// factor found by experiment:
//
//   - A sliver's current varies faster for its length. 20:1 slivers need N ≥ 9,
//     and get 12.
//   - Over a side of more than 4 steps, e^{iωR} outruns N = 7 well below Nyquist.
//     On a regular mesh the errors of many pairs then add in phase, until they
//     outweigh the radiation resistance. The nacelle's EFIE at 8 steps a side needs
//     N ≥ 9, and gets 13.
//
// Each stops where the largest tabulated triangle rule, of degree 14, does: the
// next costs thirty times as much.
func Bandwidth(aspect, steps float64) float64 {
	const wellShaped, perStep = 3, 0.851
	return max(math.Pi, min(math.Pi*math.Cbrt(aspect/wellShaped), 7.25), min(perStep*steps, 6.25))
}
