package separable

import "math"

// MaxOrder is the highest degree N that the solver expands to.
const MaxOrder = 31

// wide is the width, in steps, up to which the paper's rule alone is stable.
const wide = 12

// Order returns the paper's N > 2 min(a, b), and at least 2. A march carries
// every frequency up to Nyquist, so a = πW/2; b is the elements' [Bandwidth].
//
// Past 12 steps, N rises by two each time W doubles. The damping of a closed
// body's interior resonances falls as a power of Δt, and the truncation error has
// to stay below it: with N = 7 the EFIE on a sphere grows once W nears 20.
func Order(w Window, b float64) int {
	a := math.Pi * w.Width() / 2
	if w.Width() > wide {
		b = math.Floor(2*b)/2 + math.Ceil(2*math.Log2(w.Width()/wide)-snap)/2
	}
	return min(max(int(2*min(a, b))+1, 2), MaxOrder)
}

// Bandwidth returns the spatial bandwidth b of the currents on a triangle whose
// longest side is aspect times its altitude: π if it is well shaped, which gives
// the paper's N ≤ 7. A sliver's currents vary faster for its length. The growth is
// empirical: 20:1 slivers need N ≥ 9, and get 12.
func Bandwidth(aspect float64) float64 {
	const wellShaped, largest = 3.0, 7.75
	return min(math.Pi*math.Pow(max(1, aspect/wellShaped), 1.0/3), largest)
}
