package runs

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
)

// Account is what the solver reports about a run that chooses its own length. The run has a
// monostatic sweep, which takes two batches.
type Account struct {
	*solver.Result
	// Assembled is the operator's own statistics, which the result must repeat.
	Assembled operator.Stats
	// Mislabelled counts the swept waves whose radar, polarisation or length is reported
	// wrongly.
	Mislabelled int
	// Trace is the largest relative difference, during the pulse, between a swept wave's trace
	// and the trace of the same wave solved alone. A trace is ‖J‖ and its change at each step.
	Trace float64
	// OtherTrace is the control: the least such difference from the other polarisation's run.
	OtherTrace float64
	// Judged lists, for each trace that the growth judge received, its length, PulseSteps,
	// TransitSteps and η₀ times Scale.
	Judged []float64
	// Unfinished is how far the last report of progress is from complete, as a share, in any
	// stage. Overrun is the most by which any report exceeds complete.
	Unfinished, Overrun float64
	// Reports sums up the reports of progress.
	Reports []float64
	// Warned counts the warnings that the run adds to those of its case.
	Warned int
	// EdgeOn is a run whose wave arrives edge-on with E along the normal, and so drives no
	// current.
	EdgeOn *solver.Result
}

// Report solves the disc with a sweep, and then under each of the sweep's waves alone.
func (d Disc) Report(ctx context.Context) (a Account, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return a, err
	}
	if d.ByModes {
		a.Assembled = options.Sector.Stats()
	} else {
		a.Assembled = options.Operator.Stats()
	}
	swept, watching := c, options
	const radars = 6
	swept.Monostatic = fixture.SpiralDirections(radars)
	var traces []solver.Trace
	watching.Judge = func(t solver.Trace) solver.Finding {
		traces = append(traces, t)
		return growth.Judge(t)
	}
	open, set := progressLog{}, progressLog{}
	watching.Progress = open.add
	if a.Result, err = fixture.SolveSettled(ctx, swept, watching); err != nil {
		return a, err
	}
	// Only a run of set length knows how far it has to go.
	swept.Steps, watching.Judge, watching.Progress = a.PulseSteps, nil, set.add
	watching.Operator, watching.Sector = nil, nil
	if _, err := fixture.SolveBounded(ctx, swept, watching); err != nil {
		return a, err
	}
	a.Unfinished = max(set.unfinished(solver.Assembling), set.unfinished(solver.Marching), set.unfinished(solver.Sweeping))
	a.Overrun, a.Reports, a.Warned = max(open.overrun(), set.overrun()), append(open.digest(), set.digest()...), warningsOfRun(c, a.Result)
	for _, t := range traces {
		a.Judged = append(a.Judged, float64(len(t.Norm)), float64(t.PulseSteps), t.TransitSteps, field.Impedance*t.Scale)
	}
	if err := a.compareSweep(ctx, c, options, swept.Monostatic, traces[len(a.Modes):]); err != nil {
		return a, err
	}
	c.Wave.Direction.ThetaDeg, c.Wave.Polarization = 90, field.Theta
	a.EdgeOn, err = fixture.SolveSettled(ctx, c, options)
	return a, err
}

func warningsOfRun(c solver.Case, run *solver.Result) int {
	before, _ := c.Validate() // it was solved, so it is valid
	return len(run.Warnings) - len(before)
}

// compareSweep solves each swept wave alone, and compares its trace and its labels with the
// sweep's. Wave i is radar i/2 in polarisation i%2.
func (a *Account) compareSweep(ctx context.Context, c solver.Case, options solver.Options, radars []field.Direction, traces []solver.Trace) error {
	a.Mislabelled, a.OtherTrace = 2*len(radars), math.Inf(1)
	c.Steps, c.Modes.All = a.PulseSteps, c.ByModes()
	for i, wave := range a.Sweep {
		radar, sent := radars[i/2], field.Polarization(i%2)
		if wave.Radar == radar && wave.Polarization == sent && wave.Steps == len(traces[i].Norm) {
			a.Mislabelled--
		}
		c.Wave.Direction, c.Wave.Polarization = radar.Opposite(), sent
		alone, err := fixture.SolveBounded(ctx, c, options)
		if err != nil {
			return err
		}
		from := func(t solver.Trace) float64 {
			return max(fixture.RelativeError(t.Norm[:c.Steps], alone.Norm), fixture.RelativeError(t.Change[:c.Steps], alone.Change))
		}
		a.Trace, a.OtherTrace = max(a.Trace, from(traces[i])), min(a.OtherTrace, from(traces[i^1]))
	}
	return nil
}
