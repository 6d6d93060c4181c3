package structure

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/quadrature"
)

// The largest rules that are measured.
const (
	MaxGaussPoints    = 64
	MaxTriangleDegree = 20
)

// Rules is the largest relative error of each quadrature rule on the monomials
// that it is to integrate exactly.
type Rules struct {
	Gauss    [MaxGaussPoints + 1]float64       // by the number of points
	Triangle [MaxTriangleDegree + 1]float64    // by degree
	Singular [quadrature.Identical + 1]float64 // by contact, on quadratics
	// Slivers is that of the rules on slivers of random shapes, on linear functions.
	Slivers float64
	// SelfPotential is the error of ∬ 1/R over a triangle and itself.
	SelfPotential float64
	// BeyondDegree is the control: the rule of degree 4 on monomials of degree 5.
	BeyondDegree float64
	// Sizes are the points of the triangle rules, of the singular ones, and of those on slivers.
	Sizes []float64
}

// MeasureRules sweeps the Gauss, triangle and Sauter–Schwab rules.
func MeasureRules(context.Context) (Rules, error) {
	r := Rules{SelfPotential: selfPotentialError(), BeyondDegree: triangleError(quadrature.Triangle(4), 5)}
	for n := 1; n <= MaxGaussPoints; n++ {
		for _, power := range []float64{0, float64(n), float64(2*n - 1)} {
			var sum float64
			for _, node := range quadrature.Gauss(n) {
				sum += node.W * (power + 1) * math.Pow(node.X, power)
			}
			r.Gauss[n] = max(r.Gauss[n], math.Abs(sum-1))
		}
	}
	for degree := range r.Triangle {
		r.Sizes = append(r.Sizes, float64(len(quadrature.Triangle(degree))))
		for d := range degree + 1 {
			r.Triangle[degree] = max(r.Triangle[degree], triangleError(quadrature.Triangle(degree), d))
		}
	}
	for _, contact := range []quadrature.Contact{quadrature.Vertex, quadrature.Edge, quadrature.Identical} {
		rule := quadrature.SauterSchwab(contact, quadrature.Orders{Radial: 4, Angular: 3, Common: 3})
		r.Singular[contact], r.Sizes = pairError(rule, 2), append(r.Sizes, float64(len(rule)))
	}
	r.measureSlivers()
	return r, nil
}

// measureSlivers takes needles and caps at random, in each kind of contact. The thinnest is
// paired only with itself, since with another it would take a million points.
func (r *Rules) measureSlivers() {
	random := rand.New(rand.NewPCG(5, 8))
	var slivers quadrature.Slivers
	measure := func(contact quadrature.Contact, width float64) {
		var triangles [2][3]r3.Vec
		for t := range triangles {
			for c := range triangles[t] {
				triangles[t][c] = within(random, r3.Vec{X: 1, Y: width, Z: width})
			}
		}
		copy(triangles[1][:contact], triangles[0][:])
		rule := slivers.Rule(contact, quadrature.Orders{Radial: 3, Angular: 3 + random.IntN(6), Common: 2}, 0, triangles[0], triangles[1])
		r.Slivers, r.Sizes = max(r.Slivers, pairError(rule, 1)), append(r.Sizes, float64(len(rule)))
	}
	for _, width := range []float64{0.6, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1, 0.02} {
		for contact := range quadrature.Identical + 1 {
			measure(contact, width)
		}
	}
	measure(quadrature.Identical, 0.001)
}

// pairError returns a rule's largest relative error on products of two monomials, each of
// degree 1 or 2 at most.
func pairError(rule []quadrature.Pair, degree int) (worst float64) {
	powers := [][2]int{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}[:3*degree]
	for _, t := range powers {
		for _, s := range powers {
			var sum float64
			for _, p := range rule {
				sum += p.W * monomial(p.Test, t[0], t[1]) * monomial(p.Source, s[0], s[1])
			}
			worst = max(worst, math.Abs(sum-1))
		}
	}
	return worst
}

// monomial returns λ₁ᵃ λ₂ᵇ over its integral on the reference triangle.
func monomial(at quadrature.Barycentric, a, b int) float64 {
	value := float64((a + b + 1) * (a + b + 2))
	for range a {
		value *= at[1]
	}
	for i := range b {
		value *= at[2] * float64(a+i+1) / float64(i+1)
	}
	return value
}

// triangleError returns a rule's largest relative error on the monomials of one
// degree, which with λ₀ + λ₁ + λ₂ = 1 and the rule's symmetry covers the rest.
func triangleError(rule []quadrature.Point, degree int) (worst float64) {
	for a := range degree + 1 {
		var sum float64
		for _, p := range rule {
			sum += p.W * monomial(p.At, a, degree-a)
		}
		worst = max(worst, math.Abs(sum-1))
	}
	return worst
}

// selfPotentialError holds the rule for identical triangles to
// ∬ 1/R = (4A²/3) Σ ln(p/(p − 2l))/l, over the sides l of perimeter p.
func selfPotentialError() float64 {
	b, c := r3.Vec{X: 6}, r3.Vec{X: 2.25, Y: math.Sqrt(16 - 2.25*2.25)}
	var got, want float64 // over 4A²
	for _, p := range quadrature.SauterSchwab(quadrature.Identical, quadrature.Orders{Radial: 2, Angular: 40, Common: 2}) {
		got += p.W / r3.Norm(r3.Add(r3.Scale(p.Test[1]-p.Source[1], b), r3.Scale(p.Test[2]-p.Source[2], c)))
	}
	for _, side := range []float64{4, 5, 6} {
		want += math.Log(15/(15-2*side)) / (3 * side)
	}
	return math.Abs(got/want - 1)
}
