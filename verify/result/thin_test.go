package result_test

import (
	"fmt"
	"math"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/result"
)

func ExampleThin() {
	trace := make([]float64, 100_000)
	trace[54_321] = 7
	curve := result.Thin(nil, trace, 1000).Named("Current", "")
	peak := slices.Index(curve.Y, slices.Max(curve.Y))
	fmt.Println(len(curve.Y) <= 1000, curve.X[peak], curve.Y[peak])
	// Output: true 54321 7
}

var _ = Describe("Thin", func() {
	It("keeps the envelope of an oscillation that a stride would alias away", func() {
		y := make([]float64, 100_000)
		for i := range y {
			y[i] = math.Exp(-1e-4*float64(i)) * math.Sin(2*math.Pi*float64(i)/20)
		}
		c := result.Thin(nil, y, 1000)
		Expect(len(c.X)).To(BeNumerically("<=", 1000))
		Expect(slices.IsSorted(c.X)).To(BeTrue())
		Expect([]result.Number{c.X[0], c.X[len(c.X)-1]}).To(Equal([]result.Number{0, 99_999}))
		for i := 1; i < len(c.X)-1; i++ {
			Expect(math.Abs(float64(c.Y[i]))).To(BeNumerically("~", math.Exp(-1e-4*float64(c.X[i])), 1e-9))
			Expect(c.Y[i]).To(BeEquivalentTo(y[int(c.X[i])]))
		}
	})

	It("keeps a lone NaN, and the peak beside it", func() {
		y := make([]float64, 1000)
		y[500], y[501] = math.NaN(), 3
		c := result.Thin(nil, y, 10)
		Expect(c.X).To(ContainElements(result.Number(500), result.Number(501)))
	})

	It("leaves a short curve whole, and stops at the shorter slice", func() {
		c := result.Thin([]float64{1, 2}, []float64{5, 6, 7}, 0)
		Expect(c).To(Equal(result.Curve{X: []result.Number{1, 2}, Y: []result.Number{5, 6}}))
	})
})
