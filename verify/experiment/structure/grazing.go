package structure

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
)

// StepPerturbation is the relative change of Δt in [MeasureGrazing].
const StepPerturbation = 1e-9

// Grazing is the change of a cube's taps when Δt moves by [StepPerturbation], at steps that
// put light spheres through its corners, and tangent to its edges and faces.
type Grazing struct {
	Exact float64
	// Direct is the control: the same points, without the exact integration.
	Direct float64
}

// MeasureGrazing uses the classical rules because they observe from the centroids.
// Those are 1 m from two edges, √2 and √5 m from the corners, and 3 m from a face.
func MeasureGrazing(ctx context.Context) (g Grazing, err error) {
	cube, err := mesh.New(1, []r3.Vec{
		{}, {X: 3}, {Y: 3}, {X: 3, Y: 3}, {Z: 3}, {X: 3, Z: 3}, {Y: 3, Z: 3}, {X: 3, Y: 3, Z: 3},
	}, [][]int{
		{0, 2, 1}, {1, 2, 3}, {4, 5, 6}, {5, 7, 6}, {0, 1, 4}, {1, 5, 4},
		{2, 6, 3}, {3, 6, 7}, {0, 4, 2}, {2, 4, 6}, {1, 3, 5}, {3, 7, 5},
	})
	if err != nil {
		return g, err
	}
	if g.Exact, err = jump(ctx, cube, operator.Exact); err != nil {
		return g, err
	}
	g.Direct, err = jump(ctx, cube, operator.Direct)
	return g, err
}

func jump(ctx context.Context, cube *mesh.Mesh, kernel operator.Kernel) (largest float64, err error) {
	for _, step := range []float64{1, math.Sqrt2, math.Sqrt(5)} {
		var ops [3]*operator.Operator
		for i := range ops {
			if ops[i], err = operator.Assemble(ctx, cube, operator.Config{
				TimeStep: step * (1 + StepPerturbation*float64(i-1)) / field.SpeedOfLight, Alpha: experiment.PaperAlpha,
				Kernel: kernel, Quadrature: operator.Classical(),
			}); err != nil {
				return 0, err
			}
		}
		largest = max(largest, operatorError(ops[0], ops[1]), operatorError(ops[2], ops[1]))
	}
	return largest, nil
}
