package simd

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Cubic is a triangle's map r(u, v) and its derivatives, as coefficients of
// 1, u, v, u², uv, v², u³, u²v, uv², v³ for x, y and z.
type Cubic struct {
	R      [10][3]float64
	Ru, Rv [6][3]float64
}

// Pack is up to Lanes quadrature points of one triangle, one in each lane. The lanes
// from Live on have no weight.
type Pack struct {
	R    [3]Vec           // the position
	F    [3][3]Vec        // W times the [mesh.RWGHalves], [half][axis]
	H    [3][3]Vec        // F × n̂, for the MFIE only
	W    Vec              // the quadrature weight
	Live int64            // the number of points
	_    [Lanes - 1]int64 // keeps packs on cache lines
}

// Sample fills dst with the points (u, v) of a triangle, of weights w. Only the first
// live of them count. H is set only if magnetic is.
func (isa ISA) Sample(dst *Pack, c *Cubic, u, v, w *Vec, live int, magnetic bool) {
	dst.Live = int64(live)
	if isa == Go {
		sampleGo(dst, c, u, v, w, magnetic)
	} else {
		isa.sample(dst, c, u, v, w, magnetic)
	}
}

func sampleGo(dst *Pack, c *Cubic, us, vs, ws *Vec, magnetic bool) {
	dst.W = *ws
	for p := range dst.Live {
		u, v, w := us[p], vs[p], ws[p]
		monomials := [10]float64{1, u, v, u * u, u * v, v * v, u * u * u, u * u * v, u * v * v, v * v * v}
		r, ru, rv := combine(c.R[:], &monomials), combine(c.Ru[:], &monomials), combine(c.Rv[:], &monomials)
		setLane(&dst.R, p, r)
		halves := mesh.RWGHalves(u, v, r3.Scale(w, ru), r3.Scale(w, rv))
		for i := range halves {
			setLane(&dst.F[i], p, halves[i])
		}
		if magnetic {
			normal := r3.Cross(ru, rv)
			normal = r3.Scale(1/math.Sqrt(r3.Norm2(normal)), normal)
			for i := range halves {
				setLane(&dst.H[i], p, r3.Cross(halves[i], normal))
			}
		}
	}
}

// combine evaluates a polynomial. It sums the small terms first, so that adding the
// origin rounds only once.
func combine(coefficients [][3]float64, monomials *[10]float64) (sum r3.Vec) {
	for k := len(coefficients) - 1; k >= 0; k-- {
		c := &coefficients[k]
		sum = r3.Add(sum, r3.Scale(monomials[k], r3.Vec{X: c[0], Y: c[1], Z: c[2]}))
	}
	return sum
}

// lane returns the vector in lane p.
func lane(v *[3]Vec, p int64) r3.Vec { return r3.Vec{X: v[0][p], Y: v[1][p], Z: v[2][p]} }

func setLane(v *[3]Vec, p int64, to r3.Vec) {
	v[0][p], v[1][p], v[2][p] = to.X, to.Y, to.Z
}
