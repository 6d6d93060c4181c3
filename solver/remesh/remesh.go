// Package remesh makes well-shaped triangles of a chosen size on a given surface,
// by refining and by coarsening. Lengths are in metres.
//
// It keeps the topology, corners, creases, free edges (those of one triangle) and
// junctions (edges of three or more). Every new node lies on the given surface.
// The same mesh and options give the same triangles on every platform.
// docs/remeshing.md has the rules and their limits.
package remesh

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/remesh/internal/adapt"
	"github.com/tdie/tdie/solver/remesh/internal/geom"
	"github.com/tdie/tdie/solver/remesh/internal/surface"
)

// MaxTriangles is the most triangles that [Mesh] makes.
const MaxTriangles = 500_000

// Options says what mesh is wanted. Only Size is required.
type Options struct {
	// Size is the edge length to aim for. Edges are shorter at small features and
	// where the surface is tightly curved.
	Size float64
	// Refinement divides every length, those shorter ones too, as the levels of a
	// convergence study need. It is from 1/4 to 16, and 0 means 1.
	Refinement float64
	// Rim is how many times shorter the edges are along a free edge, where the current
	// is singular. It is from 1 to 16, and 0 means 1.
	Rim float64
	// Limit is the most triangles allowed. 0 means [MaxTriangles].
	Limit int
}

// ErrTooFine is wrapped by the error for a mesh that would pass its limit of triangles.
var ErrTooFine = errors.New("too many triangles")

// Mesh returns a new mesh of the surface, of the same geometric order.
func Mesh(ctx context.Context, given *mesh.Mesh, options Options) (*mesh.Mesh, error) {
	const minRefinement, maxRefinement = 0.25, 16
	const maxRim = 16
	refinement, limit := cmp.Or(options.Refinement, 1), min(cmp.Or(options.Limit, MaxTriangles), MaxTriangles)
	switch {
	case !(options.Size > 0) || math.IsInf(options.Size, 0):
		return nil, fmt.Errorf("the size must be a positive length, not %g", options.Size)
	case !(refinement >= minRefinement && refinement <= maxRefinement):
		return nil, fmt.Errorf("the refinement must be from %g to %d, not %g", minRefinement, maxRefinement, refinement)
	case options.Rim != 0 && !(options.Rim >= 1 && options.Rim <= maxRim):
		return nil, fmt.Errorf("the grading of the rim must be from 1 to %d, not %g", maxRim, options.Rim)
	}
	edge := options.Size / refinement
	if count := given.Area() / (geom.EquilateralArea * edge * edge); count > float64(limit) {
		return nil, fmt.Errorf("%w: edges of %.3g m would give about %.3g, and the limit is %d. Raise the size to over %.3g m, or check the unit",
			ErrTooFine, edge, count, limit, refinement*math.Sqrt(given.Area()/(geom.EquilateralArea*float64(limit))))
	}
	// The tolerances are fractions of the size, so it must not be far larger than the body.
	size := min(options.Size, extent(given))
	const digits = 9 // more than any user gives, and clear of the rounding of float64
	scale := surface.Scale{
		Size:       roundDigits(size, digits),
		Refinement: roundDigits(refinement, digits),
		Rim:        roundDigits(max(options.Rim, 1), digits),
		Curved:     given.Order() > 1,
	}
	facets := newFacets(given, scale)
	result, err := adapt.Run(ctx, facets.Surface, limit)
	if errors.Is(err, adapt.ErrTooMany) {
		return nil, fmt.Errorf("%w: the body's small features need more than the limit of %d at a size of %.3g m. Raise the size, or remove them", ErrTooFine, limit, edge)
	} else if err != nil {
		return nil, err
	}
	return facets.lift(result)
}

// OptionsFor returns the default options for a body and the shortest wavelength of a
// band. The size is a tenth of that wavelength or a twelfth of the body's diameter,
// whichever is less. Parts that are not joined count by their own diameters. Edges
// along a free edge are a third of the size, since the error on an open surface is
// of first order in their length.
func OptionsFor(given *mesh.Mesh, wavelength float64) Options {
	const perWavelength, perDiameter, rim = 10, 12, 3
	// Parts that together hold under this share of the area do not set the size.
	const minorShare = 0.1
	parts := given.PartDiameters()
	// With the signs changed, ExceededOn finds a small diameter and not a large one.
	diameter := -given.ExceededOn(minorShare, func(t int) float64 { return -parts[t] })
	const digits = 3 // a size that a user can copy from a message
	return Options{Size: roundDigits(min(wavelength/perWavelength, diameter/perDiameter), digits), Rim: rim}
}

// roundDigits rounds x to some significant digits. That removes its last bits, which
// differ between platforms.
func roundDigits(x float64, digits int) float64 {
	const offTie = 1 + math.Pi*1e-11 // moves round numbers off a tie
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x*offTie, 'e', digits-1, 64), 64)
	return rounded
}

// extent returns the longest side of the box round a mesh.
func extent(m *mesh.Mesh) float64 {
	size := m.Bounds().Size()
	return max(size.X, size.Y, size.Z)
}
