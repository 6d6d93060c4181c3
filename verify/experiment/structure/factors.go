package structure

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Factors is the relative residual in Z₀ of a march's first step, on the torus
// with α = 0.5, where Z₀ is not symmetric.
type Factors struct {
	Residual float64
	// OtherAlpha is the control: the same for a march whose α is off by 1e-9.
	OtherAlpha float64
}

// MeasureFactors takes one step with each operator.
func MeasureFactors(ctx context.Context) (Factors, error) {
	m, err := warpedTorus()
	if err != nil {
		return Factors{}, err
	}
	var z mat.Matrix
	var residuals [2]float64
	for i, alpha := range []float64{experiment.PaperAlpha, experiment.PaperAlpha + 1e-9} {
		op, err := operator.Assemble(ctx, m, operator.Config{TimeStep: torusStep, Alpha: alpha})
		if err != nil {
			return Factors{}, err
		}
		if i == 0 {
			z = op.Lag(0)
		}
		if err := fixture.Kick(op, march.Options{}, 1, func(_ int, p, v []float64) bool {
			var product mat.VecDense
			product.MulVec(z, mat.NewVecDense(len(p), p))
			residuals[i] = fixture.RelativeError(product.RawVector().Data, v)
			return true
		}); err != nil {
			return Factors{}, err
		}
	}
	return Factors{Residual: residuals[0], OtherAlpha: residuals[1]}, nil
}
