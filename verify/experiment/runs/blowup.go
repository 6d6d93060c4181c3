package runs

import (
	"context"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
)

// Stopped is what the solver says of a march that blows up, and of one that does not.
type Stopped struct {
	// Own blows up under the case's wave. Swept ends a step before that, and blows up
	// sooner under its radar's.
	Own, Swept Stop
	// Stable is the control: Own, with the order rule's N.
	Stable Stop
}

// Stop is how one run ended.
type Stop struct {
	BlewUp bool
	// Steps is the length of its last march, and Rows the number of its RCS and echoes.
	Steps, Rows, Warnings int
	// Unstable counts the modes and the swept waves that were judged so, and Blamed is
	// whether the case's own trace is marked as blown up.
	Unstable int
	Blamed   bool
	// Ragged is set if its traces are not all as long as the run.
	Ragged bool
}

// Clean reports a run that was stopped, with whole traces and no RCS.
func (s Stop) Clean() bool { return s.BlewUp && s.Rows == 0 && !s.Ragged }

// BlowUp marches the disc with N = 1, at a step that is too short for it.
func (d Disc) BlowUp(ctx context.Context) (s Stopped, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return s, err
	}
	options.Operator, options.Sector = nil, nil
	c.TimeStep, c.Steps, c.Monostatic = 0.1/field.SpeedOfLight, 800, []field.Direction{{ThetaDeg: 40, PhiDeg: 20}}
	if s.Stable, err = stop(ctx, c, options); err != nil {
		return s, err
	}
	c.ExpansionOrder = 1
	if s.Own, err = stop(ctx, c, options); err != nil {
		return s, err
	}
	c.Steps = s.Own.Steps - 1
	s.Swept, err = stop(ctx, c, options)
	return s, err
}

func stop(ctx context.Context, c solver.Case, options solver.Options) (Stop, error) {
	run, err := solver.Solve(ctx, c, options)
	if err != nil {
		return Stop{}, err
	}
	s := Stop{
		BlewUp: run.BlewUp, Steps: run.Steps, Rows: len(run.RCS) + len(run.Monostatic), Warnings: len(run.Warnings), Blamed: run.Trace().BlewUp,
		Ragged: slices.ContainsFunc([]int{len(run.Norm), len(run.Change), len(run.Probes[0].Current)}, func(n int) bool { return n != run.Steps }),
	}
	for _, mode := range run.Modes {
		if mode.Finding.Unstable {
			s.Unstable++
		}
	}
	for _, wave := range run.Sweep {
		if s.Steps = wave.Steps; wave.Unstable {
			s.Unstable++
		}
	}
	return s, nil
}
