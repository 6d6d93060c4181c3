package runs

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// AlphaSweep solves EFIE + α MFIE on a sphere of radius 1 m.
type AlphaSweep struct {
	experiment.Illumination
	Level  int // the sphere has 30ν² unknowns
	Alphas []float64
}

// AlphaRun is the outcome for one α.
type AlphaRun struct {
	Alpha float64
	// Taps is the relative difference of the operator from E + αM, where the EFIE's E and the
	// MFIE's M are each assembled alone.
	Taps float64
	// Convex is the control: the same from (1 − α)E + αM, which other codes solve.
	Convex float64
	// Error is that of the complex far field against the Mie series, in per cent.
	Error float64
}

// Perform solves each α.
func (w AlphaSweep) Perform(ctx context.Context) (outcomes []AlphaRun, err error) {
	m, err := fixture.GeodesicSphere(w.Level, mesh.MaxOrder)
	if err != nil {
		return nil, err
	}
	electric, err := solver.Assemble(ctx, fixture.NewCase(w.Illumination, m, new(0.0)), solver.Options{})
	if err != nil {
		return nil, err
	}
	magnetic, err := solver.Assemble(ctx, solver.Case{Mesh: m, Wave: w.Wave, MagneticOnly: true}, solver.Options{})
	if err != nil {
		return nil, err
	}
	for _, alpha := range w.Alphas {
		c := fixture.NewCase(w.Illumination, m, &alpha)
		op, err := solver.Assemble(ctx, c, solver.Options{})
		if err != nil {
			return nil, err
		}
		run, err := fixture.SolveSettled(ctx, c, solver.Options{Operator: op})
		if err != nil {
			return nil, err
		}
		lags := max(op.Lags(), electric.Lags(), magnetic.Lags())
		got := taps(op, 1, lags)
		distance := func(electricWeight float64) float64 {
			want := taps(electric, electricWeight, lags)
			want.Add(want, taps(magnetic, alpha, lags))
			return fixture.RelativeError(got.RawMatrix().Data, want.RawMatrix().Data)
		}
		outcomes = append(outcomes, AlphaRun{Alpha: alpha, Taps: distance(1), Convex: distance(1 - alpha), Error: fixture.MieSphere{}.Error(w.Wave, run)})
	}
	return outcomes, nil
}

// taps returns the matrices Z_k side by side, times a weight.
func taps(op *operator.Operator, weight float64, lags int) *mat.Dense {
	n := op.Unknowns()
	z := mat.NewDense(n, n*lags, nil)
	op.Each(func(observer, source, lag int, tap float64) { z.Set(observer, lag*n+source, weight*tap) })
	return z
}
