package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// MinSectors is the fewest sectors that a mesh may have.
const MinSectors = 3

// Sectors returns the number of equal sectors about the z axis, or 0 for a mesh
// that did not come from [Mesh.InSectors].
func (m *Mesh) Sectors() int { return m.sectors }

// InSectors returns the mesh marked as count equal sectors about the z axis, so
// that it can be solved one azimuthal mode at a time. Package shape makes such
// meshes. InSectors verifies that
//
//   - the triangles are listed sector by sector, anticlockwise, each sector a
//     turned copy of the last;
//   - each triangle is its own mirror image, in a plane through the axis and its
//     first corner;
//   - those planes are whole half sectors apart.
func (m *Mesh) InSectors(count int) (*Mesh, error) {
	if count < MinSectors || len(m.triangles)%count != 0 {
		return nil, fmt.Errorf("%d triangles do not make %d sectors: there must be at least %d, all alike", len(m.triangles), count, MinSectors)
	}
	perSector, halfSector := len(m.triangles)/count, math.Pi/float64(count)
	for t, patch := range m.patches {
		first := m.patches[t%perSector]
		turn := r3.NewRotation(2*halfSector*float64(t/perSector), r3.Vec{Z: 1})
		for i, node := range patch.Nodes {
			if !patch.coincide(node, turn.Rotate(first.Nodes[i])) {
				return nil, &TriangleError{Triangle: t, Cause: fmt.Sprintf("is not triangle %d turned about the z axis", t%perSector+1)}
			}
		}
	}
	for t, patch := range m.patches[:perSector] {
		halfSectors := math.Round((patch.Azimuth() - m.patches[0].Azimuth()) / halfSector)
		if !patch.mirroredIn(m.patches[0].Azimuth() + halfSectors*halfSector) {
			return nil, &TriangleError{Triangle: t, Cause: "is not symmetric about a mirror plane of the sectors"}
		}
	}
	if !m.joinedAlike(perSector) {
		return nil, errors.New("the sectors are not joined alike, or more than two triangles share an edge")
	}
	marked := *m
	marked.sectors = count
	return &marked, nil
}

// Azimuth returns the angle φ, in radians, of the middle of the side opposite the
// first corner. In a mesh of sectors it is that of the triangle's mirror plane.
func (p Patch) Azimuth() float64 {
	middle := r3.Add(p.Nodes[1], p.Nodes[2])
	return math.Atan2(middle.Y, middle.X)
}

// coincide reports whether two points near a triangle differ only by rounding.
func (p Patch) coincide(a, b r3.Vec) bool {
	const rounding = 1e-12
	return r3.Norm(r3.Sub(a, b)) <= rounding*(r3.Norm(a)+p.LongestSide())
}

// mirroredIn reports whether the plane at an azimuth takes r(u, v) to r(v, u).
func (p Patch) mirroredIn(azimuth float64) bool {
	sin, cos := math.Sincos(azimuth)
	normal := r3.Vec{X: -sin, Y: cos}
	for i, uv := range ReferenceNodes(p.Order()) {
		twin, _, _ := p.At(uv[1], uv[0])
		if !p.coincide(p.Nodes[i], r3.Sub(twin, r3.Scale(2*r3.Dot(twin, normal), normal))) {
			return false
		}
	}
	return true
}

// joinedAlike reports whether a rotation by one sector takes every RWG function to
// another.
func (m *Mesh) joinedAlike(perSector int) bool {
	across := map[Side]Side{}
	for _, f := range m.basis {
		across[f.Plus], across[f.Minus] = f.Minus, f.Plus
	}
	turned := func(s Side) Side {
		return Side{Triangle: (s.Triangle + perSector) % len(m.triangles), Corner: s.Corner}
	}
	return len(across) == 2*len(m.basis) && !slices.ContainsFunc(m.basis, func(f RWG) bool {
		other, ok := across[turned(f.Plus)]
		return !ok || other != turned(f.Minus)
	})
}
