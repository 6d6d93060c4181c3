package stability

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/spectrum"
)

// Forecast predicts the growth of a body's EFIE from its eigenvalues, and then marches it.
type Forecast struct {
	Body
	Steps int
	// Control does the same with N = 2.
	Control bool
	// MaxSpectrumSteps limits the search for the eigenvalues; 0 is the default.
	MaxSpectrumSteps int
}

// Prediction is a spectrum, and the growth per step at the end of a march.
type Prediction struct {
	Spectrum *spectrum.Spectrum
	Marched  float64
}

// RateError returns the relative difference of the marched growth from ln of the radius.
func (p Prediction) RateError() float64 { return math.Abs(p.Marched/p.Spectrum.Slowest().Growth() - 1) }

// Predictions is the outcome of a [Forecast].
type Predictions struct {
	Prediction
	Unknowns, Loops int
	TimeStep        float64
	// TooShort is the control, if it was asked for.
	TooShort *Prediction
}

// Perform makes the forecast and tests it.
func (f Forecast) Perform(ctx context.Context) (p Predictions, err error) {
	c, err := f.pose()
	if err != nil {
		return p, err
	}
	c.Steps, p = f.Steps, Predictions{Unknowns: c.Mesh.Unknowns(), Loops: c.Mesh.Loops(), TimeStep: c.TimeStep}
	if p.Prediction, err = f.predict(ctx, c); err != nil || !f.Control {
		return p, err
	}
	control, err := f.predict(ctx, tooShort(c))
	p.TooShort = &control
	return p, err
}

func (f Forecast) predict(ctx context.Context, c solver.Case) (Prediction, error) {
	op, s, err := analyze(ctx, c, spectrum.Options{Method: spectrum.MatrixFree, MaxSteps: f.MaxSpectrumSteps})
	if err != nil {
		return Prediction{}, err
	}
	run, err := solver.Solve(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return Prediction{}, err
	}
	marched := growth.OfRun(run)
	if late := run.Steps * 3 / 4; !run.BlewUp {
		// The radius speaks of the end of a run, when the faster modes have gone.
		marched = growth.Measure(growth.Trace{Norm: run.Norm[late:], Change: run.Change[late:]})
	}
	return Prediction{Spectrum: s, Marched: marched.Rate}, nil
}
