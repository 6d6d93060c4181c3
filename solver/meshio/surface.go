package meshio

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// triangle is a face after splitting.
type triangle struct {
	corners  [3]int
	curve    []r3.Vec // every Lagrange node; nil if flat
	at       int
	repeated bool // it is part of a polygon that the file gives again
}

// surface joins the faces into a mesh, with lengths multiplied by scale.
func (s *soup) surface(scale float64) (*mesh.Mesh, error) {
	if len(s.faces) == 0 {
		return nil, s.noSurface()
	}
	s.weld()
	triangles := s.closeSlits(s.split())
	if s.err != nil {
		return nil, s.err
	}
	if len(triangles) == 0 {
		return nil, s.failf(s.faces[0].at, "the triangle has no area, and nor has any other")
	}
	order := slices.MaxFunc(s.faces, func(a, b face) int { return a.order - b.order }).order
	triangles, contactWarning := s.unite(triangles, order, scale)
	if s.err != nil {
		return nil, s.err
	}
	nodes, indices, places := s.join(triangles, order)
	if s.err != nil {
		return nil, s.err
	}
	for i, r := range nodes {
		nodes[i] = r3.Scale(scale, r)
	}
	m, err := mesh.New(order, nodes, indices)
	if fault, ok := errors.AsType[*mesh.TriangleError](err); ok {
		return nil, s.failf(places[fault.Triangle], "the triangle %s", fault.Cause)
	} else if err != nil {
		return nil, err
	}
	if s.errIfOpen != nil && !m.Closed() {
		return nil, s.errIfOpen
	}
	m = s.orient(m)
	s.inspect(m, places, contactWarning)
	return m, nil
}

// orient returns the mesh with its triangles oriented alike, and outward where it is closed.
func (s *soup) orient(given *mesh.Mesh) *mesh.Mesh {
	m, found := given.Oriented()
	s.warnOfVolumes(given, m)
	s.repairs.Reversed = found.Reversed
	if found.OneSided > 0 {
		s.warnf("the surface is not orientable (%d one-sided, like a Möbius strip), so only alpha = 0 applies", found.OneSided)
	}
	return m
}

// noSurface returns the error for a file without faces.
func (s *soup) noSurface() error {
	r := s.repairs
	if r.Points+r.Lines == 0 {
		return fmt.Errorf("the file has no triangles or quadrangles (read as %s)", s.format)
	}
	return fmt.Errorf("the file has no triangles or quadrangles, only %d point and %d line elements: "+
		"mesh the surface and save it too (in Gmsh, put it in a physical group)", r.Points, r.Lines)
}

// cornerPatch returns the flat triangle on three points.
func (s *soup) cornerPatch(c [3]int) mesh.Patch {
	return mesh.Patch{Nodes: []r3.Vec{s.points[c[0]], s.points[c[1]], s.points[c[2]]}}
}
