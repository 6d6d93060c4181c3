package mesh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// MaxOrder is the highest geometric order of a triangle.
const MaxOrder = 3

// ReferenceNodes returns the (u, v) of the nodes of a Lagrange triangle of
// order 1 to 3, in Gmsh's sequence: the corners, then the nodes inside the
// edges 0–1, 1–2 and 2–0, then the centre.
func ReferenceNodes(order int) [][2]float64 {
	nodes := [][2]float64{{0, 0}, {1, 0}, {0, 1}}
	for e := range 3 {
		a, b := nodes[e], nodes[(e+1)%3]
		for k := 1; k < order; k++ {
			s := float64(k) / float64(order)
			nodes = append(nodes, [2]float64{a[0] + s*(b[0]-a[0]), a[1] + s*(b[1]-a[1])})
		}
	}
	if order == 3 {
		nodes = append(nodes, [2]float64{1.0 / 3, 1.0 / 3})
	}
	return nodes
}

// Patch is one triangle: a polynomial map r(u, v) from the reference triangle
// u, v ≥ 0, u + v ≤ 1.
type Patch struct {
	// Nodes holds the Lagrange nodes in the sequence of [ReferenceNodes].
	Nodes []r3.Vec
}

// Order returns the geometric order: 1, 2 or 3 for 3, 6 or 10 nodes.
func (p Patch) Order() int { return len(p.Nodes) / 3 }

// At returns r(u, v) and its derivatives. The normal is along ru × rv.
func (p Patch) At(u, v float64) (r, ru, rv r3.Vec) {
	var shape [10]shapeValue
	// Offsets from a corner keep the derivatives accurate far from the origin.
	origin := p.Nodes[0]
	for i, s := range shapeFunctions(shape[:len(p.Nodes)], u, v) {
		d := r3.Sub(p.Nodes[i], origin)
		r = r3.Add(r, r3.Scale(s.N, d))
		ru = r3.Add(ru, r3.Scale(s.Du, d))
		rv = r3.Add(rv, r3.Scale(s.Dv, d))
	}
	return r3.Add(origin, r), ru, rv
}

// Aspect returns the longest side of the corner triangle over its altitude on
// that side: 2/√3 when equilateral, 2 for half a square, large for a sliver.
func (p Patch) Aspect() float64 {
	side := p.LongestSide()
	return side * side / r3.Norm(p.flatNormal())
}

// flatNormal returns the normal of the corner triangle, of length twice its area.
func (p Patch) flatNormal() r3.Vec {
	return r3.Cross(r3.Sub(p.Nodes[1], p.Nodes[0]), r3.Sub(p.Nodes[2], p.Nodes[0]))
}

// LongestSide returns the largest distance between two corners.
func (p Patch) LongestSide() float64 {
	var longest float64
	for i := range 3 {
		longest = math.Max(longest, r3.Norm(r3.Sub(p.Nodes[i], p.Nodes[(i+1)%3])))
	}
	return longest
}

// shapeValue is a Lagrange shape function and its derivatives at one point.
type shapeValue struct{ N, Du, Dv float64 }

// shapeFunctions fills dst, of length 3, 6 or 10, with the shape functions of
// order 1, 2 or 3 at (u, v), and returns it.
func shapeFunctions(dst []shapeValue, u, v float64) []shapeValue {
	l := [...]float64{1 - u - v, u, v} // the barycentric coordinates λ
	du, dv := [...]float64{-1, 1, 0}, [...]float64{-1, 0, 1}
	// set stores a function of λᵢ and λⱼ from its two partial derivatives.
	set := func(node, i, j int, n, di, dj float64) {
		dst[node] = shapeValue{N: n, Du: di*du[i] + dj*du[j], Dv: di*dv[i] + dj*dv[j]}
	}
	for i := range 3 {
		j := (i + 1) % 3
		a, b := l[i], l[j]
		switch len(dst) {
		case 3:
			set(i, i, j, a, 1, 0)
		case 6:
			set(i, i, j, a*(2*a-1), 4*a-1, 0)
			set(3+i, i, j, 4*a*b, 4*b, 4*a)
		default:
			set(i, i, j, a*(3*a-1)*(3*a-2)/2, (27*a*a-18*a+2)/2, 0)
			set(3+2*i, i, j, 4.5*a*b*(3*a-1), 4.5*b*(6*a-1), 4.5*a*(3*a-1))
			set(4+2*i, i, j, 4.5*a*b*(3*b-1), 4.5*b*(3*b-1), 4.5*a*(6*b-1))
		}
	}
	if len(dst) == 10 {
		dst[9] = shapeValue{N: 27 * l[0] * u * v, Du: 27 * v * (l[0] - u), Dv: 27 * u * (l[0] - v)}
	}
	return dst
}
