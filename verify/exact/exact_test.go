package exact_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/exact"
)

func TestExact(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "exact")
}

// square is the unit square, with one unknown across its diagonal.
func square() *mesh.Mesh {
	m, err := mesh.New(1, []r3.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}, [][]int{{0, 1, 2}, {0, 2, 3}})
	if err != nil {
		panic(err)
	}
	return m
}

// The taps of the EFIE sum to the electrostatic interaction of the charges.
func ExampleColumn() {
	column, err := exact.Column(context.Background(), square(), 0, 0.5, 12)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%d lags, summing to %.3f\n", len(column[0].Electric), floats.Sum(column[0].Electric))
	// Output: 5 lags, summing to 0.331
}

var _ = Describe("Column", func() {
	It("sums to the closed-form electrostatic energy", func(ctx context.Context) {
		// ∬ 1/R over the square with itself, and over one of its halves with itself.
		whole := 4*math.Asinh(1) - 4*(math.Sqrt2-1)/3
		half := (2 + math.Sqrt2) * math.Asinh(1) / 3
		column, err := exact.Column(ctx, square(), 0, 0.3, 26)
		Expect(err).NotTo(HaveOccurred())
		Expect(floats.Sum(column[0].Electric)).To(BeNumerically("~", 4*(4*half-whole)/(4*math.Pi), 1e-6))
	})

	It("leaves only the local term of the MFIE in a plane", func(ctx context.Context) {
		column, err := exact.Column(ctx, square(), 0, 0.5, 8)
		Expect(err).NotTo(HaveOccurred())
		const gram = 1.0 / 3
		Expect(floats.EqualApprox(column[0].Magnetic, []float64{gram, -gram, 0, 0, 0}, 1e-12)).To(BeTrue())
	})

	It("gives a symmetric EFIE on a bent surface", func(ctx context.Context) {
		m, err := mesh.New(1, []r3.Vec{{}, {X: 1}, {Y: 0.9}, {X: 0.2, Y: 0.3, Z: 1}}, [][]int{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}})
		Expect(err).NotTo(HaveOccurred())
		first, err := exact.Column(ctx, m, 0, 0.4, 16)
		Expect(err).NotTo(HaveOccurred())
		second, err := exact.Column(ctx, m, 1, 0.4, 16)
		Expect(err).NotTo(HaveOccurred())
		Expect(floats.Distance(first[1].Electric, second[0].Electric, 2)).To(BeNumerically("<", 1e-3*floats.Norm(first[1].Electric, 2)))
	})

	It("refuses what it cannot integrate", func(ctx context.Context) {
		Expect(exact.Column(ctx, square(), 1, 0.5, 8)).Error().To(MatchError(ContainSubstring("no function 1")))
		Expect(exact.Column(ctx, square(), 0, math.NaN(), 8)).Error().To(MatchError(ContainSubstring("positive")))
	})
})
