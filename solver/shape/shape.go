// Package shape meshes the built-in bodies. Lengths are in metres.
//
// Every function takes size, the edge length to aim for. Where a body has a
// feature much smaller than that, its mesh is finer than was asked, so that no
// triangle's [mesh.Patch.Aspect] exceeds 5. Only the graded meshes and the tip
// of a slender cone are exempt.
//
// Every node lies on the true surface, creases lie on edges, and closed bodies
// face outward. Counts and connectivity are the same on every platform.
package shape

import (
	"errors"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/mesh"
)

const (
	// maxTriangles is far past what a dense operator can hold.
	maxTriangles = 500_000
	// Between these limits no product of lengths overflows or underflows.
	minLength, maxLength = 1e-12, 1e12
	maxRatio             = 100
	// guard moves each threshold off the round numbers that dimensions give,
	// where a fused multiply-add could tip the result either way.
	guard = 1e-7 * math.Pi
)

// nearest rounds a count, halves upward, to at least 1. It saturates beyond
// what any mesh may have.
func nearest(x float64) int { return int(min(max(1, x+0.5+guard), 2*maxTriangles)) }

type dimension struct {
	name   string
	metres float64
}

// validate returns the first fault among the order and the dimensions.
func validate(order int, dimensions ...dimension) error {
	for _, d := range dimensions {
		if !(d.metres >= minLength && d.metres <= maxLength) {
			return fmt.Errorf("%s must be a positive length, from %g to %g m, not %g", d.name, minLength, maxLength, d.metres)
		}
	}
	if order < 1 || order > mesh.MaxOrder {
		return fmt.Errorf("order must be from 1 to %d, not %d", mesh.MaxOrder, order)
	}
	return nil
}

func validateRatio(ratio float64) error {
	if !(ratio >= 1 && ratio <= maxRatio) {
		return fmt.Errorf("the grading ratio must be from 1 to %d, not %g", maxRatio, ratio)
	}
	return nil
}

var errTooFine = errors.New("the mesh would have more than the limit of 500,000 triangles: raise size, or make the body less thin")
