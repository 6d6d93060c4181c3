package simd

import "math"

// Cubic is a triangle's map r(u, v) and its derivatives, as coefficients of
// 1, u, v, u², uv, v², u³, u²v, uv², v³ for x, y and z.
type Cubic struct {
	R      [10][3]float64
	Ru, Rv [6][3]float64
}

// Pack is up to Lanes quadrature points of one triangle. The lanes past Live
// repeat a live point with no weight.
type Pack struct {
	R    [3]Vec
	F    [3][3]Vec // F[i] = W [r_u (u − uᵢ) + r_v (v − vᵢ)], the RWG half of corner i
	H    [3][3]Vec // F[i] × n̂, for the MFIE only
	W    Vec
	Live int64
	_    [Lanes - 1]int64 // keeps packs on cache lines
}

// Sample fills dst with the first live of the points (u, v), of weights w.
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
		f0 := ru.times(w * u).plus(rv.times(w * v))
		r.store(&dst.R, p)
		var normal triple
		if magnetic {
			normal = ru.cross(rv)
			normal = normal.times(1 / math.Sqrt(normal.dot(normal)))
		}
		for i, f := range [3]triple{f0, f0.plus(ru.times(-w)), f0.plus(rv.times(-w))} {
			f.store(&dst.F[i], p)
			if magnetic {
				f.cross(normal).store(&dst.H[i], p)
			}
		}
	}
}

// combine sums the small terms first, so that the origin rounds only once.
func combine(coefficients [][3]float64, monomials *[10]float64) (sum triple) {
	for k := len(coefficients) - 1; k >= 0; k-- {
		c := &coefficients[k]
		sum = sum.plus(triple{c[0], c[1], c[2]}.times(monomials[k]))
	}
	return sum
}

// triple is one lane of three Vecs.
type triple struct{ x, y, z float64 }

func lane(v *[3]Vec, p int64) triple      { return triple{v[0][p], v[1][p], v[2][p]} }
func (a triple) store(v *[3]Vec, p int64) { v[0][p], v[1][p], v[2][p] = a.x, a.y, a.z }
func (a triple) plus(b triple) triple     { return triple{a.x + b.x, a.y + b.y, a.z + b.z} }
func (a triple) times(s float64) triple   { return triple{s * a.x, s * a.y, s * a.z} }
func (a triple) dot(b triple) float64     { return a.x*b.x + a.y*b.y + a.z*b.z }
func (a triple) cross(b triple) triple {
	return triple{a.y*b.z - a.z*b.y, a.z*b.x - a.x*b.z, a.x*b.y - a.y*b.x}
}
