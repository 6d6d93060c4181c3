// Package shape meshes the built-in bodies. Lengths are in metres.
//
// A mesh is made to a size, the edge length to aim for, and an order: 1 for flat
// triangles, and 2 or 3 for curved ones. Where a body has a feature much smaller
// than the size, its mesh is finer than was asked, so that no triangle's
// [mesh.Patch.Aspect] exceeds 5. Graded meshes, meshes in sectors, the tip of a
// slender cone and the short sides of a [NewProfile] are exempt.
//
// A body of revolution is swept out by a [Profile]. Its vertices lie on circles
// about z, called rings, and the triangles between two rings are a row.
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
	// maxRatio limits how much a graded mesh narrows.
	maxRatio = 100
	// tieBreak is added to a threshold to move it off the round numbers that a body's
	// dimensions give. On a tie, a fused multiply-add could decide either way.
	tieBreak = 1e-7 * math.Pi
)

// roundCount rounds x to the nearest count of at least 1, halves upward. It stops at
// a count that no mesh may have, so that it cannot overflow.
func roundCount(x float64) int { return int(min(max(1, x+0.5+tieBreak), 2*maxTriangles)) }

// dimension is a length, with its name for a message.
type dimension struct {
	name   string
	metres float64
}

// validate returns an error for the first dimension, or the order, that is out of range.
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
