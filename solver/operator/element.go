package operator

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/separable"
)

// element is what assembly needs of one triangle, or of one [piece] of it.
type element struct {
	outline
	patch     mesh.Patch
	cubic     simd.Cubic // the patch, as a polynomial in u and v
	aspect    float64
	bandwidth float64 // b of the order rule
	parts     int     // the number that each side is cut into
	frame     frame   // where the piece lies; zero for a whole triangle
}

func (e *element) isPiece() bool { return e.frame != (frame{}) }

// outline is the flat triangle through an element's corners.
type outline struct {
	index    int    // of the triangle in the mesh, or a number unique to a piece
	nodes    [3]int // equal where two outlines share a corner
	corners  [3]r3.Vec
	centroid r3.Vec
	size     float64 // the longest side
	bulge    float64 // the farthest that the curved element lies from it
}

func newElement(m *mesh.Mesh, t int, step float64) element {
	patch := m.Patches()[t]
	e := element{outline: newOutline(m, t), patch: patch, cubic: monomialForm(m.Order(), patch), aspect: patch.Aspect(), parts: 1}
	e.bandwidth = separable.Bandwidth(e.aspect, e.size/step)
	return e
}

func newOutline(m *mesh.Mesh, t int) outline {
	return outlineOf(t, [3]int(m.Triangles()[t]), m.Patches()[t])
}

func outlineOf(index int, nodes [3]int, patch mesh.Patch) outline {
	o := outline{index: index, nodes: nodes, corners: [3]r3.Vec(patch.Nodes), size: patch.LongestSide()}
	o.centroid = r3.Scale(1.0/3, r3.Add(o.corners[0], r3.Add(o.corners[1], o.corners[2])))
	if len(patch.Nodes) == len(o.corners) {
		return o
	}
	// The bulge is sampled on a grid. The margin covers what a cubic can rise between the
	// samples.
	const samples, margin = 9, 1.1
	flat := mesh.Patch{Nodes: patch.Nodes[:3]}
	for i := range samples + 1 {
		for j := range samples + 1 - i {
			curved, _, _ := patch.At(float64(i)/samples, float64(j)/samples)
			plane, _, _ := flat.At(float64(i)/samples, float64(j)/samples)
			o.bulge = max(o.bulge, margin*r3.Norm(r3.Sub(curved, plane)))
		}
	}
	return o
}

// powers holds the exponents of u and v in the monomials of a [simd.Cubic].
var powers = [...][2]int{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}}

// monomialIndex returns the place of u^pu v^pv in powers.
func monomialIndex(pu, pv int) int { return (pu+pv)*(pu+pv+1)/2 + pv }

// interpolators holds, by order, the inverse Vandermonde matrix, which takes values at
// the nodes to coefficients of the monomials.
var interpolators = sync.OnceValue(func() (inverses [mesh.MaxOrder + 1]mat.Dense) {
	for order := 1; order <= mesh.MaxOrder; order++ {
		nodes := mesh.ReferenceNodes(order)
		vandermonde := mat.NewDense(len(nodes), len(nodes), nil)
		vandermonde.Apply(func(i, k int, _ float64) float64 {
			return math.Pow(nodes[i][0], float64(powers[k][0])) * math.Pow(nodes[i][1], float64(powers[k][1]))
		}, vandermonde)
		_ = inverses[order].Inverse(vandermonde) // Lagrange nodes are unisolvent
	}
	return inverses
})

// monomialForm returns the coefficients of a patch's r(u, v), and of its two
// derivatives.
func monomialForm(order int, patch mesh.Patch) (c simd.Cubic) {
	inverse, origin := interpolators()[order], patch.Nodes[0]
	c.R[0] = [3]float64{origin.X, origin.Y, origin.Z}
	for k := 1; k < len(patch.Nodes); k++ {
		var sum r3.Vec
		for i, node := range patch.Nodes {
			sum = r3.Add(sum, r3.Scale(inverse.At(k, i), r3.Sub(node, origin)))
		}
		c.R[k] = [3]float64{sum.X, sum.Y, sum.Z}
		pu, pv := powers[k][0], powers[k][1]
		for axis, value := range c.R[k] {
			if pu > 0 {
				c.Ru[monomialIndex(pu-1, pv)][axis] = float64(pu) * value
			}
			if pv > 0 {
				c.Rv[monomialIndex(pu, pv-1)][axis] = float64(pv) * value
			}
		}
	}
	return c
}
