package stability

import (
	"context"
	"fmt"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/spectrum"
)

// analyze assembles a case and finds its eigenvalues. If they decide nothing, the
// error wraps [experiment.ErrUndecided].
func analyze(ctx context.Context, c solver.Case, options spectrum.Options) (*operator.Operator, *spectrum.Spectrum, error) {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return nil, nil, err
	}
	s, err := spectrum.Analyze(ctx, op, options)
	if err == nil && s.Verdict == spectrum.Undecided {
		err = fmt.Errorf("stability is %w: %s", experiment.ErrUndecided, s.Reason)
	}
	return op, s, err
}

var matrixFree = spectrum.Options{Method: spectrum.MatrixFree}

// Excess returns the spectral radius plus its uncertainty, less 1.
func Excess(s *spectrum.Spectrum) float64 { return s.Slowest().Radius() + s.Slowest().Uncertainty - 1 }
