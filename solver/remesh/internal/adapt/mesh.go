package adapt

import (
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
	"github.com/tdie/tdie/solver/remesh/internal/surface"
)

// mesh is the triangulation being changed. It keeps the faces at each vertex, and
// no half-edges, so that any number of faces may share an edge.
type mesh struct {
	given    *surface.Surface
	field    sizeField
	vertices []vertex
	faces    []face
	spans    map[edge]span // of the edges that follow a curve
	spare    []int         // the numbers of removed faces, for reuse
	clock    int           // counts the changes

	// Scratch space.
	before, after []trial // the faces that a change would remove, and add
	ring, pair    []int   // the neighbours of a vertex, and the faces on an edge
}

// role says how a vertex may move: within its region, along its curve, or not at all.
type role int8

const (
	inRegion role = iota
	onCurve
	atCorner
)

type vertex struct {
	at      geom.Vec
	size    float64 // the edge length wanted here
	faces   []int   // none once it is removed
	changed int     // the clock when its faces last changed
	role    role
}

type face struct {
	corners [3]int
	home    int // a triangle of the given surface under it, or removed
}

// removed is the home of a face that is gone, and stands for any missing index.
const removed = -1

// edge is two vertices, the lower first.
type edge [2]int

func edgeOf(a, b int) edge { return edge{min(a, b), max(a, b)} }

// span is the part of a curve that an edge follows, given by the arc lengths of its ends.
type span struct {
	curve    int
	from, to float64
}

func newMesh(given *surface.Surface) *mesh {
	m := &mesh{
		given: given, field: sizeField{largest: given.Edge()}, spans: make(map[edge]span),
		vertices: make([]vertex, len(given.Points)), faces: make([]face, len(given.Triangles)),
	}
	for v, star := range surface.Stars(len(given.Points), given.Triangles) {
		m.vertices[v] = vertex{at: given.Points[v], faces: star}
	}
	for t, corners := range given.Triangles {
		m.faces[t] = face{corners: corners, home: t}
	}
	for c, curve := range given.Curves {
		for i, v := range curve.Points[1:] {
			m.setSpan(curve.Points[i], v, span{curve: c, from: curve.Arc[i], to: curve.Arc[i+1]})
			m.vertices[v].role = onCurve
		}
	}
	for v, corner := range given.Corner {
		if corner {
			m.vertices[v].role = atCorner
		}
	}
	return m
}

// span returns the part of a curve from a to b, if that edge follows one.
func (m *mesh) span(a, b int) (s span, ok bool) {
	if m.vertices[a].role == inRegion || m.vertices[b].role == inRegion {
		return s, false
	}
	if s, ok = m.spans[edgeOf(a, b)]; a > b {
		s.from, s.to = s.to, s.from
	}
	return s, ok
}

func (m *mesh) setSpan(a, b int, s span) {
	if a > b {
		s.from, s.to = s.to, s.from
	}
	m.spans[edgeOf(a, b)] = s
}

func (m *mesh) onCurve(a, b int) bool {
	_, ok := m.span(a, b)
	return ok
}

// alongCurve returns the two neighbours of a vertex on its curve.
func (m *mesh) alongCurve(v int) (first, second int) {
	first = removed
	for _, f := range m.vertices[v].faces {
		for _, n := range m.faces[f].corners {
			if n == v || n == first || !m.onCurve(v, n) {
				continue
			}
			if first != removed {
				return first, n
			}
			first = n
		}
	}
	panic("remesh: a curve ends away from a corner")
}

func (f *face) has(v int) bool { return f.corners[0] == v || f.corners[1] == v || f.corners[2] == v }

// third returns the corner that is neither a nor b.
func (f *face) third(a, b int) int { return f.corners[0] + f.corners[1] + f.corners[2] - a - b }

// with returns the face with one corner replaced.
func (f face) with(old, replacement int) face {
	f.corners[slices.Index(f.corners[:], old)] = replacement
	return f
}

// shape returns the positions of the corners of a face.
func (m *mesh) shape(f face) geom.Triangle {
	return geom.Triangle{m.vertices[f.corners[0]].at, m.vertices[f.corners[1]].at, m.vertices[f.corners[2]].at}
}

// facesOn appends the faces on an edge to dst.
func (m *mesh) facesOn(dst []int, a, b int) []int {
	if len(m.vertices[b].faces) < len(m.vertices[a].faces) {
		a, b = b, a
	}
	for _, f := range m.vertices[a].faces {
		if m.faces[f].has(b) {
			dst = append(dst, f)
		}
	}
	return dst
}

// joined reports whether two vertices share an edge.
func (m *mesh) joined(a, b int) bool {
	var faces [4]int
	return len(m.facesOn(faces[:0], a, b)) > 0
}

// neighbours appends the vertices that share an edge with v to dst, in rising order.
func (m *mesh) neighbours(dst []int, v int) []int {
	for _, f := range m.vertices[v].faces {
		for _, n := range m.faces[f].corners {
			if n != v {
				dst = append(dst, n)
			}
		}
	}
	slices.Sort(dst)
	return slices.Compact(dst)
}

// edges returns the edges that pass a test, in rising order.
func (m *mesh) edges(keep func(a, b int) bool) (edges []edge) {
	var ring []int
	for a := range m.vertices {
		ring = m.neighbours(ring[:0], a)
		for _, b := range ring {
			if a < b && keep(a, b) {
				edges = append(edges, edge{a, b})
			}
		}
	}
	return edges
}

// relativeLength returns an edge's length over the size wanted there.
func (m *mesh) relativeLength(a, b int) float64 {
	p, q := &m.vertices[a], &m.vertices[b]
	return 2 * p.at.Distance(q.at) / (p.size + q.size)
}

// count returns the number of faces.
func (m *mesh) count() int { return len(m.faces) - len(m.spare) }

// replace removes the faces of m.before, and adds those of m.after.
func (m *mesh) replace() {
	m.clock++
	for _, old := range m.before {
		for _, v := range old.corners {
			star := m.vertices[v].faces
			star[slices.Index(star, old.index)] = star[len(star)-1]
			m.vertices[v].faces = star[:len(star)-1]
		}
		m.faces[old.index].home = removed
		m.spare = append(m.spare, old.index)
	}
	for _, t := range m.after {
		index := len(m.faces)
		if last := len(m.spare) - 1; last >= 0 {
			index, m.spare = m.spare[last], m.spare[:last]
			m.faces[index] = t.face
		} else {
			m.faces = append(m.faces, t.face)
		}
		for _, v := range t.corners {
			m.vertices[v].faces = append(m.vertices[v].faces, index)
			m.vertices[v].changed = m.clock
		}
	}
}
