package convergence_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/convergence"
)

func TestConvergence(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "convergence")
}

func study(limit, constant, order float64, steps ...float64) (levels []convergence.Level) {
	for _, h := range steps {
		levels = append(levels, convergence.Level{Step: h, Value: limit + constant*math.Pow(h, order)})
	}
	return levels
}

func refusal[T any](_ T, err error) error { return err }

var _ = Describe("A refinement study", func() {
	It("recovers order and limit from uneven ratios, given in any order", func() {
		for _, order := range []float64{0.5, 1, 1.8, 4} {
			e, err := convergence.Richardson(study(7, -3, order, 0.3, 1, 0.21, 0.8), 0)
			Expect(err).NotTo(HaveOccurred())
			Expect(e.Orders).To(HaveExactElements(BeNumerically("~", order, 1e-9), BeNumerically("~", order, 1e-9)))
			Expect(e.Limit).To(BeNumerically("~", 7, 1e-9))
			Expect(e.Error).To(BeNumerically("~", 3*math.Pow(0.21, order), 1e-9))
			Expect(convergence.Order(study(0, -3, order, 0.3, 1, 0.8), 0)).To(BeNumerically("~", order, 1e-12))
		}
	})

	It("fits nothing to rounding noise", func() {
		Expect(refusal(convergence.Richardson(study(1, 1e-14, 2, 1, 0.5, 0.25), 0))).To(MatchError(convergence.ErrNoise))
		Expect(refusal(convergence.Richardson(study(1, 1e-6, 2, 1, 0.5, 0.25), 1e-8))).To(MatchError(convergence.ErrNoise))
		Expect(refusal(convergence.Order(study(0, 1e-13, 2, 1, 0.5, 0.25), 1e-15))).To(MatchError(convergence.ErrNoise))
	})

	It("does not extrapolate levels that diverge or oscillate", func() {
		Expect(refusal(convergence.Richardson(study(1, 1, -1, 1, 0.5, 0.25), 0))).To(MatchError(convergence.ErrNotConverging))
		levels := study(1, 1, 2, 1, 0.5, 0.25)
		levels[1].Value = 0.9
		Expect(refusal(convergence.Richardson(levels, 0))).To(MatchError(convergence.ErrNotConverging))
	})

	It("refuses too few, repeated and non-finite levels", func() {
		Expect(refusal(convergence.Order(study(0, 1, 2, 1, 0.5), 0))).To(MatchError(ContainSubstring("at least 3")))
		Expect(refusal(convergence.Order(study(0, 1, 2, 1, 0.5, 0.5), 0))).To(MatchError(ContainSubstring("two levels")))
		Expect(refusal(convergence.Order(study(math.NaN(), 1, 2, 1, 0.5, 0.2), 0))).To(MatchError(ContainSubstring("NaN")))
	})
})

func ExampleRichardson() {
	// The perimeters of polygons in a circle of unit diameter.
	var levels []convergence.Level
	for _, sides := range []float64{24, 40, 96} {
		levels = append(levels, convergence.Level{Step: 1 / sides, Value: sides * math.Sin(math.Pi/sides)})
	}
	e, err := convergence.Richardson(levels, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("order %.2f, limit %.5f, error %.1e\n", e.Order, e.Limit, e.Error)
	// Output: order 2.00, limit 3.14159, error 5.6e-04
}
