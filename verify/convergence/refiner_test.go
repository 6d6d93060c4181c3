package convergence

import (
	"context"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

var _ = Describe("Coarsening to a given mesh", func() {
	It("ends near its count, though that goes as the fourth power of the factor", func(ctx context.Context) {
		r := refiner{factor: 1, mesher: func(_ context.Context, factor float64) (*mesh.Mesh, error) {
			return shape.Plate(1, 1, 0.025/(factor*factor))
		}}
		target, err := shape.Plate(1, 1, 0.05)
		Expect(err).NotTo(HaveOccurred())
		r.mesh, err = r.mesher(ctx, 1)
		Expect(err).NotTo(HaveOccurred())
		Expect(r.shrinkTo(ctx, target)).To(Succeed())
		Expect(float64(len(r.mesh.Triangles())) / float64(len(target.Triangles()))).To(And(BeNumerically(">=", 0.9), BeNumerically("<=", 1)))
	})
})
