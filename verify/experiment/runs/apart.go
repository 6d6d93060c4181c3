package runs

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Apart is two small plates, so far apart that the pulse has left one before its echo
// returns from the other. The field is quiet in between, and the run must not end there.
type Apart struct {
	experiment.Illumination
	Metres float64
	Long   int // the steps of a run that has had every echo
}

// Echoed is the outcome of [Apart]. Its errors are those of the complex far field against
// the long run, in per cent.
type Echoed struct {
	Steps int
	Error float64
	// Early is the control: the error of a run that ends with the pulse.
	Early float64
}

// Perform lets the run end by itself.
func (a Apart) Perform(ctx context.Context) (e Echoed, err error) {
	const side = 1.2
	near, err := shape.Plate(side, side, side/2)
	if err != nil {
		return e, err
	}
	m, err := fixture.Pair(near, r3.Vec{Z: a.Metres})
	if err != nil {
		return e, err
	}
	c := fixture.NewCase(a.Illumination, m, nil)
	own, err := fixture.SolveSettled(ctx, c, solver.Options{})
	if err != nil {
		return e, err
	}
	var runs [2]*solver.Result
	for i, steps := range []int{own.PulseSteps, a.Long} {
		c.Steps = steps
		if runs[i], err = fixture.SolveBounded(ctx, c, solver.Options{}); err != nil {
			return e, err
		}
	}
	early, long := runs[0], runs[1]
	return Echoed{Steps: own.Steps, Error: fixture.FarFieldError(own.RCS, long.RCS), Early: fixture.FarFieldError(early.RCS, long.RCS)}, nil
}
