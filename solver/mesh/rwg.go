package mesh

import "gonum.org/v1/gonum/spatial/r3"

// RWG is a Rao–Wilton–Glisson basis function. It carries a current of 1 A across an
// edge, out of the triangle of Plus and into that of Minus. Its part on one triangle
// is called a half: see [RWGHalves]. The half on Minus is taken with a minus sign.
type RWG struct{ Plus, Minus Side }

// RWGDivergence is ∇·f dS/(du dv), which is the same for every half on any triangle.
const RWGDivergence = 2

// RWGHalves returns f dS/(du dv) for the three RWG halves of a triangle, at a point
// (u, v) where its tangents are ru and rv. Half i carries 1 A out through the side
// opposite corner i. With (uᵢ, vᵢ) that corner of the reference triangle,
//
//	fᵢ dS = [r_u (u − uᵢ) + r_v (v − vᵢ)] du dv.
func RWGHalves(u, v float64, ru, rv r3.Vec) [3]r3.Vec {
	f0 := r3.Add(r3.Scale(u, ru), r3.Scale(v, rv))
	return [3]r3.Vec{f0, r3.Sub(f0, ru), r3.Sub(f0, rv)}
}

// RWGAt returns the point r(u, v), the [RWGHalves] there, and the normal r_u × r_v.
// The normal's length is dS/(du dv), so a half divided by it is a current density.
func (p Patch) RWGAt(u, v float64) (r r3.Vec, halves [3]r3.Vec, normal r3.Vec) {
	r, ru, rv := p.At(u, v)
	return r, RWGHalves(u, v, ru, rv), r3.Cross(ru, rv)
}

// Outflow returns the current that leaves each triangle through the side opposite each
// corner, given the coefficient of each RWG function. On triangle t the whole current
// is then Σᵢ outflow[t][i] fᵢ.
func Outflow[T float64 | complex128](m *Mesh, coefficients []T) [][3]T {
	outflow := make([][3]T, len(m.patches))
	for n, f := range m.basis {
		outflow[f.Plus.Triangle][f.Plus.Corner] += coefficients[n]
		outflow[f.Minus.Triangle][f.Minus.Corner] -= coefficients[n]
	}
	return outflow
}
