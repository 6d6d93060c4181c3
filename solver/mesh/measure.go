package mesh

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"
)

// Area returns the area of the curved surface, in m².
func (m *Mesh) Area() float64 {
	var area float64
	for _, p := range m.patches {
		area += p.Area()
	}
	return area
}

// Area returns the area of the curved triangle, in m².
func (p Patch) Area() float64 {
	return p.integrate(func(_, normal r3.Vec) float64 { return r3.Norm(normal) })
}

// volume returns the signed volume of the cone from apex to the patch.
func (p Patch) volume(apex r3.Vec) float64 {
	return p.integrate(func(r, normal r3.Vec) float64 { return r3.Dot(r3.Sub(r, apex), normal) / 3 })
}

// integrate returns ∬ f(r, ru × rv) du dv, for an f that is constant on a flat patch.
func (p Patch) integrate(f func(r, normal r3.Vec) float64) float64 {
	if p.Order() == 1 {
		return f(p.Nodes[0], p.flatNormal()) / 2
	}
	var sum float64
	for _, q := range curvedRule() {
		r, ru, rv := p.At(q.u, q.v)
		sum += q.weight * f(r, r3.Cross(ru, rv))
	}
	return sum
}

// rulePoint is a quadrature point of the reference triangle.
type rulePoint struct{ u, v, weight float64 }

// curvedRule is a collapsed Gauss rule of degree 10. The volume under a cubic
// patch has degree 7.
var curvedRule = sync.OnceValue(func() (rule []rulePoint) {
	var x, w [6]float64
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	for i, u := range x {
		for j, s := range x {
			rule = append(rule, rulePoint{u: u, v: s * (1 - u), weight: w[i] * w[j] * (1 - u)})
		}
	}
	return rule
})

// Bounds returns the smallest box along the axes that holds every triangle's nodes.
func (m *Mesh) Bounds() r3.Box {
	box := boxOf(m.patches[0].Nodes)
	for _, p := range m.patches {
		box = enclose(box, p.Nodes)
	}
	return box
}

// boxOf returns the smallest box along the axes that holds some points.
func boxOf(points []r3.Vec) r3.Box {
	first := points[0]
	return enclose(r3.Box{Min: first, Max: first}, points)
}

// enclose returns the box, enlarged to hold the points.
func enclose(b r3.Box, points []r3.Vec) r3.Box {
	for _, r := range points {
		b.Min = r3.Vec{X: min(b.Min.X, r.X), Y: min(b.Min.Y, r.Y), Z: min(b.Min.Z, r.Z)}
		b.Max = r3.Vec{X: max(b.Max.X, r.X), Y: max(b.Max.Y, r.Y), Z: max(b.Max.Z, r.Z)}
	}
	return b
}

// Folded reports whether a curved patch doubles back on itself: somewhere
// inside it the normal opposes that of its corners.
func (p Patch) Folded() bool {
	flat := p.flatNormal()
	return p.integrate(func(_, normal r3.Vec) float64 { return math.Min(0, r3.Dot(normal, flat)) }) < 0
}
