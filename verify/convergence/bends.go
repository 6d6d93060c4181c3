package convergence

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Neighbouring triangles are coplanar if their normals differ by under flatBend radians,
// and meet at a sharp edge from sharpBend on. Those in between may be the facets of a
// curved surface. sharpBend is just over 45°, so that an octagon is taken for a circle.
const flatBend, sharpBend = 1e-3, 0.8

// bend is the fold of a mesh at one edge, with its triangles taken as flat.
type bend struct {
	// angle is between the triangles' normals, and π for a free edge or a junction.
	angle, length float64
	heights       []float64 // of each triangle, above the edge
}

func bendAt(m *mesh.Mesh, e mesh.Edge) bend {
	origin := m.Nodes()[e.Nodes[0]]
	along := r3.Sub(m.Nodes()[e.Nodes[1]], origin)
	b := bend{angle: math.Pi, length: r3.Norm(along)}
	var normals []r3.Vec
	for _, s := range e.Sides {
		normal := r3.Cross(along, r3.Sub(m.Patches()[s.Triangle].Nodes[s.Corner], origin))
		normals, b.heights = append(normals, normal), append(b.heights, r3.Norm(normal)/b.length)
	}
	if len(normals) == 2 {
		b.angle = math.Acos(min(max(-r3.Cos(normals[0], normals[1]), -1), 1))
	}
	return b
}

// gentleBends returns the largest bend that is not a sharp edge, and the largest sag:
// the distance from a facet to the smooth surface. A chord c of an arc that turns by θ sags by cθ/8.
func gentleBends(m *mesh.Mesh) (angle, sag float64) {
	for _, e := range m.Edges() {
		if b := bendAt(m, e); b.angle > flatBend && b.angle < sharpBend {
			angle, sag = max(angle, b.angle), max(sag, min(b.heights[0], b.heights[1])*b.angle/8)
		}
	}
	return angle, sag
}

// faceted reports whether flat triangles may stand for a curved surface.
func faceted(m *mesh.Mesh) bool {
	angle, _ := gentleBends(m)
	return m.Order() == 1 && angle > 0
}

// widthAtSharpEdges returns the mean height of the triangles on a mesh's sharp edges,
// or 0 if it has none.
func widthAtSharpEdges(m *mesh.Mesh) float64 {
	var area, length float64
	for _, e := range m.Edges() {
		if b := bendAt(m, e); b.angle >= sharpBend {
			for _, height := range b.heights {
				area, length = area+height*b.length, length+b.length
			}
		}
	}
	if length == 0 {
		return 0
	}
	return area / length
}
