package structure

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// StepPerturbation is the relative change of Δt in [MeasureGrazing].
const StepPerturbation = 1e-9

// Grazing is the change of a cube's taps when Δt moves by [StepPerturbation], at steps that
// put light spheres through its corners, and tangent to its edges and faces.
type Grazing struct {
	Exact float64
	// Direct is the control: the same points, without the exact integration.
	Direct float64
	// DirectStatic is the change of Σ_k Z_k under direct quadrature. That sum is the static
	// field, which does not depend on Δt, however the single taps jump.
	DirectStatic float64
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
	if g.Exact, _, err = jump(ctx, cube, operator.Exact); err != nil {
		return g, err
	}
	g.Direct, g.DirectStatic, err = jump(ctx, cube, operator.Direct)
	return g, err
}

// jump returns the largest change of the taps, and of their sums over the lags.
func jump(ctx context.Context, cube *mesh.Mesh, kernel operator.Kernel) (taps, static float64, err error) {
	for _, step := range []float64{1, math.Sqrt2, math.Sqrt(5)} {
		var ops [3]*operator.Operator
		for i := range ops {
			if ops[i], err = operator.Assemble(ctx, cube, operator.Config{
				TimeStep: step * (1 + StepPerturbation*float64(i-1)) / field.SpeedOfLight, Alpha: experiment.PaperAlpha,
				Kernel: kernel, Quadrature: operator.Classical(),
			}); err != nil {
				return 0, 0, err
			}
		}
		for _, moved := range []*operator.Operator{ops[0], ops[2]} {
			taps, static = max(taps, operatorError(moved, ops[1])), max(static, fixture.RelativeError(staticField(moved), staticField(ops[1])))
		}
	}
	return taps, static, nil
}

// staticField returns Σ_k Z_k, row by row.
func staticField(op *operator.Operator) []float64 {
	sums := make([]float64, op.Unknowns()*op.Unknowns())
	op.Each(func(m, n, _ int, z float64) { sums[m*op.Unknowns()+n] += z })
	return sums
}
