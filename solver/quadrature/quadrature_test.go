package quadrature_test

import (
	"fmt"
	"math"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/quadrature"
)

// monomial returns ∫ uⁱ vʲ over the reference triangle.
func monomial(i, j int) float64 {
	return math.Gamma(float64(i+1)) * math.Gamma(float64(j+1)) / math.Gamma(float64(i+j+3))
}

func power(p quadrature.Barycentric, i, j int) float64 {
	return math.Pow(p[1], float64(i)) * math.Pow(p[2], float64(j))
}

// potential returns a rule's ∬ dS dS′/R.
func potential(rule []quadrature.Pair, a, b [3]r3.Vec) (sum float64) {
	place := func(t [3]r3.Vec, p quadrature.Barycentric) r3.Vec {
		return r3.Add(r3.Scale(p[0], t[0]), r3.Add(r3.Scale(p[1], t[1]), r3.Scale(p[2], t[2])))
	}
	for _, p := range rule {
		sum += p.W / r3.Norm(r3.Sub(place(a, p.Test), place(b, p.Source)))
	}
	return 4 * r3.Triangle(a).Area() * r3.Triangle(b).Area() * sum
}

// selfPotential is the closed form of ∬ dS dS′/R on one flat triangle.
func selfPotential(t [3]r3.Vec) (sum float64) {
	var sides [3]float64
	for i := range sides {
		sides[i] = r3.Norm(r3.Sub(t[i], t[(i+1)%3]))
	}
	perimeter, area := sides[0]+sides[1]+sides[2], r3.Triangle(t).Area()
	for _, side := range sides {
		sum += math.Log(perimeter/(perimeter-2*side)) / side
	}
	return 4 * area * area / 3 * sum
}

// quartered sums the potential of a triangle from its four quarters, which touch
// in every way. Each quarter has an eighth of the whole's own.
func quartered(t [3]r3.Vec, rule func(c quadrature.Contact, a, b [3]r3.Vec) []quadrature.Pair) (sum float64) {
	mid := func(i, j int) r3.Vec { return r3.Scale(0.5, r3.Add(t[i%3], t[j%3])) }
	add := func(times float64, c quadrature.Contact, a, b [3]r3.Vec) {
		sum += times * potential(rule(c, a, b), a, b)
	}
	add(0.5, quadrature.Identical, t, t)
	for i := range 3 {
		p, q, far := mid(i, i+1), mid(i, i+2), mid(i+1, i+2)
		add(2, quadrature.Edge, [3]r3.Vec{p, q, t[i]}, [3]r3.Vec{p, q, far})
		add(2, quadrature.Vertex, [3]r3.Vec{p, t[i], q}, [3]r3.Vec{p, t[(i+1)%3], far})
	}
	return sum
}

var _ = Describe("rules", func() {
	It("integrate every power below 2n on the interval", func() {
		for n := 1; n <= 64; n++ {
			for k := range 2 * n {
				var sum float64
				for _, node := range quadrature.Gauss(n) {
					sum += node.W * math.Pow(node.X, float64(k))
				}
				Expect(sum*float64(k+1)).To(BeNumerically("~", 1, 1e-12), "n = %d, x^%d", n, k)
			}
		}
	})

	It("integrate every monomial up to their degree on the triangle, from inside it", func() {
		for degree := range 21 {
			rule := quadrature.Triangle(degree)
			for _, p := range rule {
				Expect(min(p.W, p.At[0], p.At[1], p.At[2])).To(BeNumerically(">", 0), "degree %d", degree)
			}
			for i := range degree + 1 {
				for j := range degree + 1 - i {
					var sum float64
					for _, p := range rule {
						sum += p.W * power(p.At, i, j)
					}
					Expect(sum/monomial(i, j)).To(BeNumerically("~", 1, 1e-12), "degree %d, u^%d v^%d", degree, i, j)
				}
			}
		}
	})

	for _, contact := range []quadrature.Contact{quadrature.Vertex, quadrature.Edge, quadrature.Identical} {
		It(fmt.Sprintf("cover both triangles exactly when %d corners are shared", contact), func() {
			rule := quadrature.SauterSchwab(contact, quadrature.Orders{Radial: 6, Angular: 5, Common: 5})
			for k := range 81 {
				i, j, m, n := k%3, k/3%3, k/9%3, k/27
				var sum float64
				for _, p := range rule {
					sum += p.W * power(p.Test, i, j) * power(p.Source, m, n)
				}
				Expect(sum/(monomial(i, j)*monomial(m, n))).To(BeNumerically("~", 1, 1e-12), "u^%d v^%d u′^%d v′^%d", i, j, m, n)
			}
		})
	}

	fixed := func(angular int) func(quadrature.Contact, [3]r3.Vec, [3]r3.Vec) []quadrature.Pair {
		return func(c quadrature.Contact, _, _ [3]r3.Vec) []quadrature.Pair {
			return quadrature.SauterSchwab(c, quadrature.Orders{Radial: 2, Angular: angular, Common: 1})
		}
	}

	It("converge exponentially on 1/R", func() {
		t := [3]r3.Vec{{}, {X: 1, Z: 0.2}, {X: 0.3, Y: 0.8}}
		Expect(quartered(t, fixed(5)) / selfPotential(t)).To(BeNumerically("~", 1, 1e-3))
		Expect(quartered(t, fixed(20)) / selfPotential(t)).To(BeNumerically("~", 1, 1e-11))
	})

	DescribeTable("hold 1/R on slivers, where fixed rules fail", func(apex r3.Vec) {
		t := [3]r3.Vec{{}, {X: 1}, apex}
		var slivers quadrature.Slivers
		fitted := quartered(t, func(c quadrature.Contact, a, b [3]r3.Vec) []quadrature.Pair {
			return slivers.Rule(c, quadrature.Orders{Radial: 2, Angular: 5, Common: 1}, 0, a, b)
		})
		Expect(fitted / selfPotential(t)).To(BeNumerically("~", 1, 1e-3))
		Expect(math.Abs(quartered(t, fixed(5))/selfPotential(t) - 1)).To(BeNumerically(">", 1e-2))
	},
		Entry("a needle of 20:1", r3.Vec{X: 1, Y: 0.05}),
		Entry("a needle of 100:1", r3.Vec{X: 0.999, Y: 0.01}),
		Entry("a cap of 50:1", r3.Vec{X: 0.4, Y: 0.02}),
	)
})
