package frontal

import (
	"context"
	"math/rand/v2"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
)

// grids returns separate side × side grids, each point coupled unsymmetrically to
// most of those within reach.
func grids(count, side, reach int) [][]Nonzero {
	random, size := rand.New(rand.NewPCG(1, 1)), side*side
	rows := make([][]Nonzero, count*size)
	for i := range rows {
		rows[i] = []Nonzero{{i, float64(2*reach + 3)}}
		for j := i / size * size; j < (i/size+1)*size; j++ {
			if dx, dy := i%side-j%side, i/side-j/side; i != j && max(dx, -dx, dy, -dy) <= reach && random.IntN(5) > 0 {
				rows[i] = append(rows[i], Nonzero{j, random.Float64() - 0.5})
			}
		}
	}
	return rows
}

var _ = Describe("sparse factors", func() {
	DescribeTable("solve to rounding", func(rows [][]Nonzero, width int) {
		f, err := Factor(context.Background(), rows)
		Expect(err).NotTo(HaveOccurred())
		threads := team.New(2)
		defer threads.Close()
		s := f.NewSolver(width, simd.Best(), threads)
		want := func(i, column int) float64 { return float64((7*i+column)%11) - 5 }
		for i, row := range rows {
			for column := range width {
				for _, e := range row {
					s.Y[f.Slot[i]*width+column] += e.Value * want(e.Column, column)
				}
			}
		}
		s.Solve()
		for i := range len(rows) * width {
			Expect(s.X[f.Slot[i/width]*width+i%width]).To(BeNumerically("~", want(i/width, i%width), 1e-12))
		}
	},
		Entry("one unknown", grids(1, 1, 0), 1),
		Entry("a diagonal matrix", grids(1, 9, 0), 2),
		Entry("a surface", grids(1, 31, 2), 1),
		Entry("three bodies, for five right-hand sides", grids(3, 13, 1), 5),
		Entry("a full matrix", grids(1, 11, 11), 8),
	)

	It("stay sparse", func() {
		f, err := Factor(context.Background(), grids(1, 40, 1))
		Expect(err).NotTo(HaveOccurred())
		Expect(f.Entries()).To(BeNumerically("<", 1600*1600/15))
	})

	It("refuse a singular matrix", func() {
		_, err := Factor(context.Background(), [][]Nonzero{{{0, 1}, {1, 2}}, {{0, 2}, {1, 4}}})
		Expect(err).To(MatchError(ErrSingular))
	})
})
