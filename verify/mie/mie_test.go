package mie_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tdie/tdie/verify/mie"
)

func TestMie(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "mie")
}

func unitSphere(ka float64) *mie.Sphere {
	GinkgoHelper()
	s, err := mie.New(1, ka*299792458/(2*math.Pi))
	Expect(err).NotTo(HaveOccurred())
	return s
}

// The comparison with 50-digit values is the check "mie" of the catalogue.
var _ = Describe("The Mie series", func() {
	It("tends to Rayleigh's 9(ka)⁴ πa² and to the optical πa² in backscatter", func() {
		Expect(unitSphere(1e-10).RCS(180, 0) / (9e-40 * math.Pi)).To(BeNumerically("~", 1, 1e-10))
		Expect(unitSphere(9e4).RCS(180, 0) / math.Pi).To(BeNumerically("~", 1, 1e-6))
	})

	It("does not depend on φ at the poles", func() {
		s := unitSphere(3)
		for _, theta := range []float64{0, 180} {
			Expect(s.RCS(theta, 37)).To(BeNumerically("~", s.RCS(theta, 0), 1e-12))
		}
	})

	It("is polarised along θ̂ in the E-plane and along φ̂ in the H-plane", func() {
		s := unitSphere(3)
		theta, phi := s.Polarized(50, 0)
		Expect(phi / theta).To(BeZero())
		theta, phi = s.Polarized(50, 90)
		Expect(theta / phi).To(BeNumerically("<", 1e-30))
	})

	It("averages over all directions to the total cross-section", func() {
		s := unitSphere(5)
		mean := quad.Fixed(func(mu float64) float64 { return s.RCS(math.Acos(mu)*180/math.Pi, 45) }, -1, 1, 40, nil, 0) / 2
		Expect(mean).To(BeNumerically("~", s.TotalCrossSection(), 1e-11))
	})

	It("refuses what is no sphere, or too large to sum", func() {
		for _, bad := range [][2]float64{{0, 1e6}, {-1, -1e6}, {1, 0}, {math.NaN(), 1e6}, {1, 1e18}} {
			Expect(mie.New(bad[0], bad[1])).Error().To(MatchError(ContainSubstring("ka")))
		}
	})
})

func ExampleNew() {
	sphere, err := mie.New(1, 150e6)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("backscatter: %.2f m²\n", sphere.RCS(180, 0))
	// Output: backscatter: 2.39 m²
}
