package mesh

import "gonum.org/v1/gonum/spatial/r3"

// Side is the side of a triangle that lies opposite one of its corners.
type Side struct{ Triangle, Corner int }

// Edge is a pair of corner nodes and the sides that lie on it: one on a
// boundary, two inside a surface, more at a junction.
type Edge struct {
	Nodes [2]int
	Sides []Side
}

// Ends returns the corners at the ends of a side, in the direction in which its
// triangle runs along it.
func (m *Mesh) Ends(s Side) (tail, head r3.Vec) {
	corners := m.patches[s.Triangle].Nodes
	return corners[(s.Corner+1)%3], corners[(s.Corner+2)%3]
}

// topology is how the triangles are joined.
type topology struct {
	edges      []Edge
	basis      []RWG
	component  []int // the connected part of each triangle
	components int
	closed     bool
}

func newTopology(triangles [][]int) topology {
	top := topology{closed: true}
	index := make(map[[2]int]int, 3*len(triangles)/2)
	for t, nodes := range triangles {
		for c := range 3 {
			a, b := nodes[(c+1)%3], nodes[(c+2)%3]
			key := [2]int{min(a, b), max(a, b)}
			e, ok := index[key]
			if !ok {
				e = len(top.edges)
				index[key] = e
				top.edges = append(top.edges, Edge{Nodes: key})
			}
			top.edges[e].Sides = append(top.edges[e].Sides, Side{Triangle: t, Corner: c})
		}
	}
	for _, e := range top.edges {
		top.closed = top.closed && len(e.Sides) == 2
		// Kirchhoff's law leaves k − 1 free currents where k triangles meet.
		for _, side := range e.Sides[1:] {
			top.basis = append(top.basis, RWG{Plus: e.Sides[0], Minus: side})
		}
	}
	top.component, top.components = labelComponents(len(triangles), top.basis)
	return top
}

// labelComponents numbers the connected parts, by union–find. Two triangles are
// connected if an RWG function joins them.
func labelComponents(triangles int, basis []RWG) (component []int, count int) {
	parent := make([]int, triangles)
	for t := range parent {
		parent[t] = t
	}
	root := func(t int) int {
		for parent[t] != t {
			parent[t] = parent[parent[t]]
			t = parent[t]
		}
		return t
	}
	for _, f := range basis {
		a, b := root(f.Plus.Triangle), root(f.Minus.Triangle)
		parent[max(a, b)] = min(a, b)
	}
	component = make([]int, triangles)
	for t := range component {
		if r := root(t); r == t {
			component[t] = count
			count++
		} else {
			component[t] = component[r]
		}
	}
	return component, count
}

// Edges returns every edge, in the order in which the triangles first name it.
func (m *Mesh) Edges() []Edge { return m.edges }

// Basis returns the RWG functions, one for each unknown.
func (m *Mesh) Basis() []RWG { return m.basis }

// Unknowns returns the number of RWG functions.
func (m *Mesh) Unknowns() int { return len(m.basis) }

// Closed reports whether exactly two triangles meet on every edge.
func (m *Mesh) Closed() bool { return m.closed }

// Components returns the number of parts that share no edge.
func (m *Mesh) Components() int { return m.components }

// Loops returns the number of independent divergence-free currents: the
// unknowns less the rank of the divergence, which is triangles − components.
func (m *Mesh) Loops() int { return len(m.basis) - (len(m.triangles) - m.components) }
