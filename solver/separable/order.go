package separable

import "math"

// MaxOrder is the highest degree N that the solver expands to.
const MaxOrder = 31

// Order returns the order N of the expansion on a window, by the paper's rule
// N > 2 min(a, b). It is from 2 to MaxOrder. A march carries every frequency up to Nyquist,
// so the temporal bandwidth is a = πW/2. The spatial one, b, is the triangles'
// [Bandwidth].
func Order(w Window, b float64) int {
	a := math.Pi * w.Width() / 2
	return min(max(int(2*min(a, b))+1, 2), MaxOrder)
}

// Bandwidth returns the spatial bandwidth b of a triangle. Its longest side is aspect
// times its altitude, and light crosses that side in the given number of steps. An
// ordinary triangle has b = π, which gives the paper's N ≤ 7. Two things raise it, each
// by a factor found by experiment:
//
//   - A sliver's current varies faster for its length. 20:1 slivers need N ≥ 9, and
//     get 12.
//   - Over a side of more than 4 steps, N = 7 cannot follow e^{iωR} even well below
//     Nyquist. On a regular mesh the errors of many pairs then add in phase, until they
//     outweigh the radiation resistance. The nacelle's EFIE at 8 steps a side needs
//     N ≥ 9, and gets 13.
//
// Both are capped at what the largest tabulated triangle rule, of degree 14, can
// integrate. The next rule costs thirty times as much.
func Bandwidth(aspect, steps float64) float64 {
	const (
		wellShaped   = 3 // the largest aspect of an ordinary triangle
		perStep      = 0.851
		maxForSliver = 7.25 // N = 15
		maxForLength = 6.25 // N = 13
	)
	return max(math.Pi, min(math.Pi*math.Cbrt(aspect/wellShaped), maxForSliver), min(perStep*steps, maxForLength))
}

const (
	// WholeSteps is the longest mean edge, in steps, of a mesh whose triangles are not cut
	// into pieces. The stability map shows whole triangles to be stable up to 80 steps a
	// period on a wavelength of 6 edges, which is 13.3 steps an edge.
	WholeSteps = 13.4
	// pieceSteps is the longest side of a piece, in steps, that the tabulated triangle
	// rules can integrate. The .01 keeps a regular mesh off the threshold.
	pieceSteps = 14.01
	// MaxParts bounds the work, which grows as the fourth power of [Parts].
	MaxParts = 4
)

// Parts returns how many equal parts each side of a triangle is cut into, which cuts the
// triangle into Parts² similar pieces. Light crosses its longest side in steps, and the
// mesh's mean edge in meanSteps. Each pair of pieces takes its own window and [Order].
//
// An expansion of degree N follows e^{iθρ} up to θ ≈ 2N/W radians a step, and errs
// beyond. What outweighs the error there is the hat function's own dissipation,
// about θ²/12 of the surface's resistance. So stability depends on N/W, which must
// not fall as the step does. Raising N would raise the quadrature's degree with it.
// Narrowing W costs less: the operator is then that of the finer mesh, restricted
// to the coarse one's currents, and is coercive if that is.
func Parts(steps, meanSteps float64) int {
	if meanSteps <= WholeSteps {
		return 1
	}
	return int(min(math.Ceil(steps/pieceSteps), MaxParts))
}

// PieceBandwidth is [Bandwidth] for one of the pieces of [Parts]. Pieces are many and
// alike, so their errors add in phase, most of all where a side spans about 2N
// radians. N > π steps/2 puts that beyond Nyquist. It is at most 23.
func PieceBandwidth(aspect, steps float64) float64 {
	return max(Bandwidth(aspect, steps), math.Pi*min(steps, pieceSteps)/4)
}
