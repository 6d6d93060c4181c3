package bessel_test

import (
	"fmt"
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/bessel"
)

func TestBessel(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "bessel")
}

// The comparison with 50-digit values is the check "bessel" of the catalogue.
var _ = Describe("The spherical Bessel functions", func() {
	arguments := []float64{1e-3, 0.5, 1, math.Pi, 4.493409457909064, 10, 99.5, 2000}

	It("satisfy Σ (2l+1) j_l² = 1, at zeros of j_0 and j_1 too", func() {
		for _, z := range arguments {
			sum := 0.0
			for l, j := range bessel.J(int(z)+150, z) {
				sum += float64(2*l+1) * j * j
			}
			Expect(sum).To(BeNumerically("~", 1, 1e-13), "z = %g", z)
		}
	})

	It("have the Wronskian 1/z², far outside the range of float64", func() {
		for _, z := range arguments {
			l := int(z) + 1500
			j, y := bessel.LogJ(l, z), bessel.LogY(l, z)
			Expect(math.Exp(j[l-1]+y[l])-math.Exp(j[l]+y[l-1])).To(BeNumerically("~", 1/(z*z), 1e-10/(z*z)), "z = %g", z)
		}
	})

	It("do not depend on how many orders are asked for", func() {
		for _, z := range arguments {
			l := int(z) + 1
			Expect(bessel.J(l, z)[l] / bessel.J(l+500, z)[l]).To(BeNumerically("~", 1, 1e-14))
		}
	})

	It("take their limits at 0, and are NaN outside their domain", func() {
		Expect(bessel.J(2, 0)).To(Equal([]float64{1, 0, 0}))
		Expect(bessel.Y(2, 0)).To(HaveEach(math.Inf(-1)))
		Expect(bessel.Y(300, 1)[300]).To(Equal(math.Inf(-1)))
		Expect(bessel.J(-1, 1)).To(BeEmpty())
		for _, z := range []float64{-1, math.NaN(), math.Inf(1)} {
			Expect(append(bessel.J(1, z), bessel.Y(1, z)...)).To(HaveEach(Satisfy(math.IsNaN)))
		}
	})
})

func ExampleJ() {
	fmt.Printf("%.6f\n", bessel.J(2, 1))
	// Output: [0.841471 0.301169 0.062035]
}

func ExampleLogJ() {
	fmt.Printf("j_300(0.001) = 10^%.3f\n", bessel.LogJ(300, 1e-3)[300]/math.Ln10)
	// Output: j_300(0.001) = 10^-1606.086
}
