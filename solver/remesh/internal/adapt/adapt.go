// Package adapt changes a triangulation by splitting, collapsing and flipping edges
// and by moving vertices, until its edges have the lengths that are wanted. The
// method is that of Botsch and Kobbelt, "A Remeshing Approach to Multiresolution
// Modeling", with two additions.
//
// The size field gives the edge length wanted at each point. It is smaller near small
// features, and grows gradually away from them.
//
// The guards are the tests that every change must pass: the new faces stay near the
// given surface, none is turned over, and the topology is kept.
//
// A face is a triangle of the changing mesh. Curves, corners, regions and sag are
// defined in package surface.
package adapt

import (
	"context"
	"errors"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
	"github.com/tdie/tdie/solver/remesh/internal/surface"
)

// ErrTooMany says that the mesh would pass its limit of triangles.
var ErrTooMany = errors.New("too many triangles")

// Run remeshes a surface with at most limit triangles.
func Run(ctx context.Context, given *surface.Surface, limit int) (Result, error) {
	// The size field is built without refinement, and divided afterwards. At a finer
	// scale, each bend between the facets of an arc would ask for small faces of its own.
	refinement := given.Refinement
	given.Refinement = min(refinement, 1)
	m := newMesh(given)
	// Each pass adds to the size field, from the mesh that the one before has left.
	for _, addSources := range []func(){m.sizeCurves, m.sizeRims, m.sizeCurvature, m.sizeStrips, m.sizeStrips} {
		known := len(m.field.sources)
		if addSources(); len(m.field.sources) == known && m.clock > 0 {
			continue
		}
		m.applySizes()
		if err := m.approachSizes(ctx, limit); err != nil {
			return Result{}, err
		}
	}
	if refinement > 1 {
		if err := m.refine(ctx, refinement, limit); err != nil {
			return Result{}, err
		}
	}
	if err := m.finish(ctx); err != nil {
		return Result{}, err
	}
	if m.count() > limit {
		return Result{}, ErrTooMany
	}
	return Result{m: m}, nil
}

// finish evens out a mesh that has about the right sizes, and mends its worst faces.
func (m *mesh) finish(ctx context.Context) error {
	const balanceRounds, splitRounds, polishRounds = 4, 3, 3
	const relaxationsPerRound = 2
	for round := range balanceRounds + splitRounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		if round < balanceRounds {
			m.balance()
		} else {
			m.splitLong(overlong)
		}
		for range relaxationsPerRound {
			m.flipAll()
			m.relax()
		}
	}
	for range polishRounds {
		m.flipAll()
		m.polish()
	}
	return nil
}

// refine divides every size by a factor. It first halves every edge, so that those
// which only the guards kept short become shorter too.
func (m *mesh) refine(ctx context.Context, factor float64, limit int) error {
	m.given.Refinement = factor
	m.field.largest /= factor
	for i := range m.field.sources {
		m.field.sources[i].size /= factor
	}
	m.applySizes()
	for halved := 1.0; halved < factor; halved *= 2 {
		if m.facesNeeded() > float64(limit) || m.count() > limit {
			return ErrTooMany
		}
		m.splitLong(0)
	}
	return m.approachSizes(ctx, limit)
}

// approachSizes splits and collapses edges until few are of the wrong length.
func (m *mesh) approachSizes(ctx context.Context, limit int) error {
	// Each round halves the long edges or removes a third of the vertices, so this is ample.
	const rounds = 80
	// A round is calm if it changes the count by at most one face in busy.
	const calmRounds, busy = 4, 8
	for round, calm := 0, 0; round < rounds && calm < calmRounds; round++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		if m.facesNeeded() > float64(limit) {
			return ErrTooMany
		}
		was := m.count()
		m.collapseShort()
		m.flipAll()
		// Slivers are cleared away before any is split.
		if was-m.count() > was/busy {
			continue
		}
		m.splitLong(tooLong)
		m.flipAll()
		if change := max(m.count()-was, was-m.count()); change <= was/busy {
			m.relax()
			calm++
		}
	}
	return nil
}

// facesNeeded estimates how many faces the size field asks for. It errs low.
func (m *mesh) facesNeeded() (count float64) {
	for _, f := range m.faces {
		if f.home == removed {
			continue
		}
		faces := m.relativeArea(f)
		const large = 2
		if faces > large { // the corners of a large face may all be where the size is small
			shape := m.shape(f)
			size := m.field.at(shape.Centroid())
			faces = min(faces, shape.Area()/(geom.EquilateralArea*size*size))
		}
		count += faces
	}
	return count
}
