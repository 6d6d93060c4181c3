package shape

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// band places the nodes of the curved triangles of one row. The row is mapped to a
// plane, its chart, in which the triangles have straight sides. Away from the axis
// the chart is cylindrical, with the coordinates (across, φ). That is singular at a
// pole, so a segment that reaches the axis uses the cone through the row's two
// rings, unrolled. A point of the chart is a complex number.
type band struct {
	row
	rings      [2]ring
	rho0, rho1 float64 // the radii of the rings
	slope      float64 // dρ/ds, by which unrolling shrinks angles
}

// bandPoint is a point of a band; across is 0 on one ring and 1 on the other.
type bandPoint struct{ across, phi float64 }

// cylindrical reports whether the row's chart is (across, φ).
func (r row) cylindrical() bool { return r.thin || !r.fromAxis && !r.toAxis }

func newBand(r row, lower, upper ring) band {
	p, q := r.at(r.u0), r.at(r.u1)
	return band{row: r, rings: [2]ring{lower, upper}, rho0: p.rho, rho1: q.rho, slope: (q.rho - p.rho) / p.distance(q)}
}

// place returns the position of a Lagrange node of a triangle.
func (b band) place(corners [3]bandPoint, l barycentric) r3.Vec {
	// Angles are taken from a corner off the axis, to stay clear of the branch cut at ±π.
	origin := corners[slices.IndexFunc(corners[:], func(p bandPoint) bool { return b.rings[int(p.across)].count > 1 })].phi
	for c := range corners {
		corners[c].phi -= origin
	}
	var z complex128
	if opposite := slices.IndexFunc(l[:], func(w float64) bool { return w < tieBreak }); opposite >= 0 {
		from, to := (opposite+1)%3, (opposite+2)%3
		z = b.alongEdge(corners[from], corners[to], l[to])
	} else {
		// The centre of the quadratic map that has the same edges. It keeps
		// the cubic terms small, as the full order of approximation needs.
		for c, p := range corners {
			q := corners[(c+1)%3]
			z += (b.alongEdge(p, q, 1.0/3)+b.alongEdge(p, q, 2.0/3))/4 - b.toChart(p)/6
		}
	}
	p := b.fromChart(z)
	return b.at(b.u0 + p.across*(b.u1-b.u0)).atAzimuth(origin + p.phi)
}

// alongEdge returns the point of the chart a fraction t of the way from p to q.
func (b band) alongEdge(p, q bandPoint, t float64) complex128 {
	if p.across == q.across && b.rings[int(p.across)].circular {
		return b.toChart(bandPoint{across: p.across, phi: p.phi + t*(q.phi-p.phi)})
	}
	return complex(1-t, 0)*b.toChart(p) + complex(t, 0)*b.toChart(q)
}

func (b band) toChart(p bandPoint) complex128 {
	if b.cylindrical() {
		return complex(p.across, p.phi)
	}
	return cmplx.Rect(b.rho0+p.across*(b.rho1-b.rho0), b.slope*p.phi)
}

func (b band) fromChart(z complex128) bandPoint {
	if b.cylindrical() {
		return bandPoint{across: real(z), phi: imag(z)}
	}
	rho, angle := cmplx.Polar(z)
	return bandPoint{across: (rho - b.rho0) / (b.rho1 - b.rho0), phi: angle / b.slope}
}
