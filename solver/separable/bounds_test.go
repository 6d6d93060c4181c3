package separable_test

import (
	"fmt"
	"log"
	"math"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/separable"
)

var _ = Describe("The truncation bounds", func() {
	// ε_N at a = b = 2, and each bound over it, from extended precision.
	DescribeTable("exceed the error by the known factors", func(n int, epsilon, tightFactor, closedFactor float64) {
		tight, _ := separable.TightBound(n, 2, 2)
		closed, _ := separable.ClosedBound(n, 2, 2)
		Expect(tight / epsilon / tightFactor).To(BeNumerically("~", 1, 1e-3))
		Expect(closed / epsilon / closedFactor).To(BeNumerically("~", 1, 1e-3))
	},
		Entry(nil, 4, 7.866e-5, 343.6, 9911.0),
		Entry(nil, 7, 7.69e-10, 865.8, 1.116e4),
		Entry(nil, 10, 8.274e-16, 1615.0, 1.702e4),
		Entry(nil, 20, 5.453e-40, 5750.0, 4.995e4),
	)

	It("say where they do not apply", func() {
		for _, bound := range []func(int, float64, float64) (float64, bool){separable.TightBound, separable.ClosedBound} {
			for _, a := range []float64{9, -1, math.NaN()} {
				value, ok := bound(4, a, 2)
				Expect(ok).To(BeFalse())
				Expect(value).To(Equal(math.Inf(1)))
			}
		}
		Expect(separable.LogBesselBound(8, 10)).To(Satisfy(math.IsNaN))
	})

	It("give the smallest order that meets a tolerance", func() {
		for _, a := range []float64{0.5, 2, 40} {
			for _, tolerance := range []float64{1e-3, 1e-12, 1e-300} {
				n, err := separable.SmallestOrder(a, 3, tolerance)
				Expect(err).NotTo(HaveOccurred())
				at, _ := separable.TightBound(n, a, 3)
				below, _ := separable.TightBound(n-1, a, 3)
				Expect(at).To(BeNumerically("<=", tolerance))
				Expect(below).To(BeNumerically(">", tolerance))
			}
		}
		Expect(separable.SmallestOrder(0, 0, 1e-9)).To(Equal(1))
		Expect(separable.SmallestOrder(1, 1, 0)).Error().To(MatchError(ContainSubstring("tolerance")))
		Expect(separable.SmallestOrder(math.NaN(), 1, 1)).Error().To(MatchError(ContainSubstring("frequencies")))
	})
})

func ExampleSmallestOrder() {
	n, err := separable.SmallestOrder(2, 2, 1e-6)
	if err != nil {
		log.Fatal(err)
	}
	bound, _ := separable.TightBound(n, 2, 2)
	fmt.Printf("N = %d, error at most %.1e\n", n, bound)
	// Output: N = 7, error at most 6.7e-07
}

var _ = Describe("The closed form", func() {
	It("is the sum of its series, which the paper's expression is not", func() {
		const n, a, b = 6, 2.0, 3.0
		product := math.E * math.E * a * b
		q, sum := product/(4*n*n), 0.0
		for l := n + 1.0; l < 200; l++ {
			sum += (2*l + 1) * math.Pow(q, l)
		}
		closed, _ := separable.ClosedBound(n, a, b)
		Expect(closed / (math.Pi / 2) / sum).To(BeNumerically("~", 1, 1e-13))
		gap := 4*n*n - product
		printed := a * math.Pow(q, n) * (product/(gap*gap) + (2*n+3)/gap)
		Expect(printed / sum).To(BeNumerically("<", 0.1))
	})
})
