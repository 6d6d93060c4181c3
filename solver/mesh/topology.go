package mesh

// Side is the side of a triangle that lies opposite one of its corners.
type Side struct{ Triangle, Corner int }

// Edge is a pair of corner nodes and the sides that lie on it: one on a
// boundary, two inside a surface, more at a junction.
type Edge struct {
	Nodes [2]int
	Sides []Side
}

// RWG is a function that carries a current of 1 A across an edge, out of the
// triangle of Plus and into that of Minus. With (uᵢ, vᵢ) the free corner,
//
//	f dS = ±[r_u (u − uᵢ) + r_v (v − vᵢ)] du dv,  ∇·f dS = ±2 du dv.
type RWG struct{ Plus, Minus Side }

type topology struct {
	edges      []Edge
	basis      []RWG
	component  []int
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
			top.edges[e].Sides = append(top.edges[e].Sides, Side{t, c})
		}
	}
	for _, e := range top.edges {
		top.closed = top.closed && len(e.Sides) == 2
		// Kirchhoff's law leaves k − 1 free currents where k triangles meet.
		for _, side := range e.Sides[1:] {
			top.basis = append(top.basis, RWG{e.Sides[0], side})
		}
	}
	top.component, top.components = label(len(triangles), top.basis)
	return top
}

// label numbers the sets of triangles that current can pass between.
func label(triangles int, basis []RWG) (component []int, count int) {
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
