// Package arcs integrates the retarded kernels over a flat source triangle, in closed
// form. Units have c = 1.
//
// The light spheres R = jΔt about an observer cut the triangle along circular arcs. A
// shell is the part of the triangle between two such spheres. On it the time basis
// B(k − R/Δt) is a quadratic in R, so each integral is a sum of moments of powers of R
// over the shells.
package arcs

import "gonum.org/v1/gonum/spatial/r3"

// Triangle is a flat source triangle.
type Triangle struct {
	corner  [3]r3.Vec
	along   [3]r3.Vec // unit vector from corner i to corner i + 1
	outward [3]r3.Vec // unit normal of that side, in the plane
	length  [3]float64
	normal  r3.Vec
}

// NewTriangle returns the triangle with the given corners, which must span an area.
func NewTriangle(a, b, c r3.Vec) Triangle {
	t := Triangle{corner: [3]r3.Vec{a, b, c}, normal: r3.Unit(r3.Cross(r3.Sub(b, a), r3.Sub(c, a)))}
	for i := range 3 {
		side := r3.Sub(t.corner[(i+1)%3], t.corner[i])
		t.length[i] = r3.Norm(side)
		t.along[i] = r3.Scale(1/t.length[i], side)
		t.outward[i] = r3.Cross(t.along[i], t.normal)
	}
	return t
}

// Lag holds the source integrals at one lag k, with s = k − R/Δt and R = |r − r′|.
type Lag struct {
	Charge  float64 // ∫ B(s)/R dS′
	Current float64 // ∫ B″(s)/(Δt² R) dS′
	Moment  r3.Vec  // ∫ (r′ − r) B″(s)/(Δt² R) dS′
	// Curl is ∫ R̂ [B″(s)/(Δt² R) + B′(s)/(Δt R²)] dS′, as a principal value in
	// the triangle's plane. On a side, where it diverges, it is merely large.
	Curl r3.Vec
}

// Integrate sets lags to the integrals for an observer at r, at k = first, first + 1
// and so on. There must be at least three lags, and they should include all that are
// not zero: any part of the triangle outside their shells is counted with the nearest
// shell.
func (t *Triangle) Integrate(lags []Lag, first int, r r3.Vec, dt float64) {
	v := view{Triangle: t}
	v.observe(r)
	clear(lags)
	shell := func(distance float64) int { return min(max(int(distance/dt), first), first+len(lags)-3) }
	var inner moments
	for j, last := shell(v.nearest), shell(v.farthest); j <= last; j++ {
		radius := float64(j+1) * dt
		if j == last {
			radius = v.farthest
		}
		outer := v.within(radius)
		addShell(lags[j-first:], outer.minus(&inner), float64(j), dt)
		inner = outer
	}
}

// addShell adds the shell jΔt ≤ R < (j + 1)Δt to the lags j, j + 1 and j + 2. With
// ξ = R/Δt − j, their B are (1 − ξ)²/2, ½ + ξ − ξ² and ξ²/2. All three take the same
// rounded moments, so Σ B = 1 and Σ B′ = Σ B″ = 0 hold whatever their error.
func addShell(lags []Lag, shell moments, j, dt float64) {
	// These are ∫ ξⁿ/R dS′ for n = 0, 1 and 2.
	xi0 := shell.inverse
	xi1 := shell.area/dt - j*xi0
	xi2 := shell.distance/(dt*dt) - j*(2*xi1+j*xi0)
	charge := [...]float64{xi0/2 - xi1 + xi2/2, xi0/2 + xi1 - xi2, xi2 / 2}
	second := [...]float64{1, -2, 1} // B″
	// B′ is linear in R, so R B″/Δt + B′ is constant over the shell.
	curl := [...]float64{j + 1, -2*j - 1, j}
	for i := range 3 {
		lag, b := &lags[i], second[i]/(dt*dt)
		lag.Charge += charge[i]
		lag.Current += b * xi0
		lag.Moment = r3.Add(lag.Moment, r3.Scale(b, shell.offset))
		lag.Curl = r3.Add(lag.Curl, r3.Scale(curl[i]/dt, shell.field))
	}
}
