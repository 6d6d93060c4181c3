// Package torus is a reference for the quadratic form of the static MFIE on a smooth torus,
//
//	½ ⟨J, J⟩ + 1/4π ∬ J·(n̂ × (R̂ × J′))/R²,
//
// over currents that are the same at every azimuth. It uses Fourier series round
// the tube and the law of Biot and Savart: no mesh, and no code of the solver's.
// Where the form is negative, the equation is not coercive.
package torus

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// Torus is a tube of radius Minor round a circle of radius Major.
type Torus struct{ Major, Minor float64 }

// Flow is the direction of a current.
type Flow int

// The two flows, which do not couple.
const (
	Poloidal Flow = iota // round the tube
	Toroidal             // round the axis
)

// The series and the rules converge geometrically. Raising either number leaves eight digits unchanged.
const (
	harmonics = 10 // on each side of 0
	points    = 40 // of each quadrature rule
)

// point is a place r on the surface, rho from the axis, with the unit vectors of its
// normal and its current.
type point struct {
	rho             float64
	r, normal, flow r3.Vec
}

// at returns the point at an angle ψ round the tube and φ round the axis.
func (t Torus) at(psi, phi float64, flow Flow) point {
	sinPsi, cosPsi := math.Sincos(psi)
	sinPhi, cosPhi := math.Sincos(phi)
	rotated := func(radial, z float64) r3.Vec { return r3.Vec{X: radial * cosPhi, Y: radial * sinPhi, Z: z} }
	p := point{rho: t.Major + t.Minor*cosPsi, normal: rotated(cosPsi, sinPsi), flow: rotated(-sinPsi, cosPsi)}
	if p.r = rotated(p.rho, t.Minor*sinPsi); flow == Toroidal {
		p.flow = r3.Vec{X: -sinPhi, Y: cosPhi}
	}
	return p
}

// series returns cos jψ + sin jψ for each harmonic j. Divided by √ρ, they are orthogonal on the surface.
func series(psi float64) *mat.VecDense {
	terms := mat.NewVecDense(2*harmonics+1, nil)
	for i := range terms.Len() {
		sin, cos := math.Sincos(float64(i-harmonics) * psi)
		terms.SetVec(i, cos+sin)
	}
	return terms
}

// Range returns the least and the largest value of the form over ‖J‖². They are
// NaN if the eigenvalues cannot be found.
func (t Torus) Range(flow Flow) (least, largest float64) {
	const n = 2*harmonics + 1
	form := mat.NewSymDense(n, nil)
	for i := range n {
		form.SetSym(i, i, 0.5)
	}
	for i := range points {
		psi := 2 * math.Pi * float64(i) / points
		form.RankTwo(form, 0.5/points, series(psi), t.field(psi, flow))
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(form, false) {
		return math.NaN(), math.NaN()
	}
	return eigen.RawValues()[0], eigen.RawValues()[n-1]
}

// field returns the inner integral at ψ, for each term of the series. The integrand
// is even in φ′, and singular as 1/R at (ψ, 0). Duffy's map of each triangle that
// has a corner there cancels that.
func (t Torus) field(psi float64, flow Flow) *mat.VecDense {
	nodes, weights := make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	observer, sum := t.at(psi, 0, flow), mat.NewVecDense(2*harmonics+1, nil)
	for k := range points * points {
		s, u := nodes[k/points], nodes[k%points]
		weight := 2 * math.Pi * math.Pi * s * weights[k/points] * weights[k%points]
		for _, offset := range [4][2]float64{{s, s * u}, {-s, s * u}, {s * u, s}, {-s * u, s}} {
			from := psi + math.Pi*offset[0]
			source := t.at(from, math.Pi*offset[1], flow)
			d := r3.Sub(observer.r, source.r)
			kernel := r3.Dot(observer.flow, r3.Cross(observer.normal, r3.Cross(d, source.flow))) / (4 * math.Pi * math.Pow(r3.Norm2(d), 1.5))
			sum.AddScaledVec(sum, weight*t.Minor*math.Sqrt(observer.rho*source.rho)*kernel, series(from))
		}
	}
	return sum
}
