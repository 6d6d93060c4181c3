package runs

import (
	"context"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// BlowUpRuns is how the solver reports marches that blow up, and one that does not.
type BlowUpRuns struct {
	// Own blows up under the case's own wave. Swept is the same case made one step too short
	// for that. Its radar's wave blows up sooner, so it is stopped in the sweep.
	Own, Swept Stop
	// Stable is the control: Own, with the order rule's N.
	Stable Stop
}

// Stop is how one run ended.
type Stop struct {
	BlewUp bool
	// Steps is the length of the last march. Rows counts the RCS values and the echoes, and
	// Warnings those that the run adds to its case's.
	Steps, Rows, Warnings int
	// Unstable counts the modes and the swept waves that were judged unstable.
	Unstable int
	// Marked counts the traces that the judge was told had blown up.
	Marked int
	// OwnTraceBlewUp is set if the trace of the case's own wave is marked as blown up.
	OwnTraceBlewUp bool
	// UnevenTraces is set if its traces are not all as long as the run.
	UnevenTraces bool
}

// Clean reports whether the run was stopped with complete traces and no RCS.
func (s Stop) Clean() bool { return s.BlewUp && s.Rows == 0 && !s.UnevenTraces }

// With N = 1 and this cΔt, in metres, the disc blows up within so many steps.
const blowUpStep, blowUpSteps = 0.1, 800

// BlowUp marches the disc with N = 1, at a step that is too short for it.
func (d Disc) BlowUp(ctx context.Context) (s BlowUpRuns, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return s, err
	}
	options.Operator, options.Sector = nil, nil
	c.TimeStep, c.Steps, c.Monostatic = blowUpStep/field.SpeedOfLight, blowUpSteps, []field.Direction{{ThetaDeg: 40, PhiDeg: 20}}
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
	var observed, marked int
	options.Judge = func(t solver.Trace) solver.Finding {
		marked += int(reduce.Count(t.BlewUp))
		return growth.Judge(t)
	}
	options.Observe = func(int, []float64) { observed++ }
	run, err := solver.Solve(ctx, c, options)
	if err != nil {
		return Stop{}, err
	}
	s := Stop{
		Marked: marked, BlewUp: run.BlewUp, Steps: run.Steps, Rows: len(run.RCS) + len(run.Monostatic), Warnings: warningsOfRun(c, run), OwnTraceBlewUp: run.Trace().BlewUp,
		UnevenTraces: slices.ContainsFunc([]int{len(run.Norm), len(run.Change), len(run.Probes[0].Current), observed}, func(n int) bool { return n != run.Steps }),
	}
	for _, mode := range run.Modes {
		if mode.Finding.Unstable {
			s.Unstable++
		}
	}
	for _, wave := range run.Sweep {
		s.Steps = wave.Steps
		if wave.Unstable {
			s.Unstable++
		}
	}
	return s, nil
}
