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

// Bandwidth returns the spatial bandwidth b of the currents on a triangle whose
// longest side is aspect times its altitude.
func Bandwidth(aspect float64) float64 {
	const wellShaped, largest = 3.0, 8.0
	return min(math.Pi*math.Pow(max(1, aspect/wellShaped), 1.0/3), largest)
}
