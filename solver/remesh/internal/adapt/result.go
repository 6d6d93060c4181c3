package adapt

import (
	"github.com/tdie/tdie/solver/remesh/internal/geom"
	"github.com/tdie/tdie/solver/remesh/internal/surface"
)

// Result is the new triangulation.
type Result struct{ m *mesh }

// Triangle is a new triangle. Its corners are the numbers of vertices, which are not consecutive.
type Triangle struct {
	Corners [3]int
	face    int
}

// Triangles returns the new triangles.
func (r Result) Triangles() (triangles []Triangle) {
	for i, f := range r.m.faces {
		if f.home != removed {
			triangles = append(triangles, Triangle{Corners: f.corners, face: i})
		}
	}
	return triangles
}

// Kept reports whether a vertex is still the given surface's point of that number.
func (r Result) Kept(v int) bool {
	return v < len(r.m.given.Points) && r.m.vertices[v].at == r.m.given.Points[v]
}

// Foot returns the point of the given surface under a point of a new triangle. A point
// on an edge that follows a curve is put on that curve.
func (r Result) Foot(t Triangle, w geom.Weights) surface.Foot {
	m, f := r.m, &r.m.faces[t.face]
	shape := m.shape(*f)
	p := shape.At(w)
	for k := range 3 {
		i, j := (k+1)%3, (k+2)%3
		if s, ok := m.span(f.corners[i], f.corners[j]); ok && w[k] == 0 {
			p = m.given.Curves[s.curve].At(geom.Lerp(s.from, s.to, w[j]))
		}
	}
	// A vertex is on the surface already, but perhaps on a triangle that faces away from
	// this one. So the search for a vertex is repeated with the normal reversed.
	const roundingShare = 1e-6 // of a negligible distance
	onIt := m.given.Negligible() * roundingShare
	foot := m.given.Nearest(p, shape.Normal(), f.home, onIt)
	if foot.Distance > onIt && max(w[0], w[1], w[2]) == 1 {
		if behind := m.given.Nearest(p, shape.Normal().Scale(-1), f.home, onIt); behind.Distance < foot.Distance {
			foot = behind
		}
	}
	f.home = foot.Triangle
	return foot
}
