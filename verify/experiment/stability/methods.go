package stability

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/spectrum"
)

// Methods is one scheme's eigenvalues from the dense companion matrix, and by the matrix-free
// method.
type Methods struct{ Dense, MatrixFree *spectrum.Spectrum }

// Disagreement returns the distance of the two slowest modes, over their uncertainty.
func (m Methods) Disagreement() float64 {
	want, got := m.Dense.Slowest(), m.MatrixFree.Slowest()
	return cmplx.Abs(got.Eigenvalue-want.Eigenvalue) / (got.Uncertainty + want.Uncertainty)
}

// Resolution returns the matrix-free uncertainty over the distance from the unit circle.
func (m Methods) Resolution() float64 {
	return m.MatrixFree.Slowest().Uncertainty / math.Abs(1-m.MatrixFree.Slowest().Radius())
}

// MethodComparison is the outcome of [Body.CompareMethods].
type MethodComparison struct {
	Unknowns   int
	EFIE, CFIE Methods
	// TooShort is the control: the EFIE with N = 2.
	TooShort Methods
}

// CompareMethods finds every eigenvalue of the companion matrix, and the slowest without it.
func (b Body) CompareMethods(ctx context.Context) (MethodComparison, error) {
	efie, err := b.pose()
	if err != nil {
		return MethodComparison{}, err
	}
	var found [3]Methods
	for i, c := range []solver.Case{efie, withAlpha(efie, experiment.PaperAlpha), tooShort(efie)} {
		var op *operator.Operator
		if op, found[i].Dense, err = analyze(ctx, c, spectrum.Options{Method: spectrum.Dense}); err != nil {
			return MethodComparison{}, err
		}
		if found[i].MatrixFree, err = spectrum.Analyze(ctx, op, matrixFree); err != nil {
			return MethodComparison{}, err
		}
	}
	return MethodComparison{Unknowns: efie.Mesh.Unknowns(), EFIE: found[0], CFIE: found[1], TooShort: found[2]}, nil
}
