package runs

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
)

// Disc is a small sheet in sectors, on which any kind of run is cheap. It is solved plainly
// or by modes, to see what the solver reports beside the field.
type Disc struct {
	experiment.Light
	ByModes bool
}

// discSectors gives the modes 0 to 4.
const discSectors = 9

func discMesh(radius float64) (*mesh.Mesh, error) {
	profile, err := shape.NewProfile([][2]float64{{0, 0}, {radius, 0}})
	if err != nil {
		return nil, err
	}
	return profile.Sectored(shape.Sectoring{Sectors: discSectors, Size: 0.6, Order: 1})
}

func (d Disc) pose(ctx context.Context) (c solver.Case, options solver.Options, err error) {
	m, err := discMesh(1)
	if err != nil {
		return c, options, err
	}
	c = fixture.Lit(d.Light, m, nil)
	c.Modes.Off = !d.ByModes
	// On one thread, the reports of progress are the same on every machine.
	options, err = solver.Assembled(ctx, c, solver.Options{Threads: 1, Judge: growth.Judge})
	return c, options, err
}

// Account is what a run of no set length says of itself, with a sweep of two batches.
type Account struct {
	*solver.Result
	// Assembled is the operator's own account, which the result must repeat.
	Assembled operator.Stats
	// Mislabelled counts the swept waves that do not name their radar and polarisation, in order.
	Mislabelled int
	// Trace is the largest difference of a swept wave's trace from that of a run of its own, over the pulse.
	Trace float64
	// OtherTrace is the control: the least such difference from the other polarisation's run.
	OtherTrace float64
	// Judged lists the facts that the judge was given with each swept wave's trace.
	Judged []float64
	// Progress is the share done at each report, as the sum for each stage.
	Progress []float64
	// EdgeOn is a run whose wave skims the disc and drives no current.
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
	swept.Monostatic = fixture.Spiral(6)
	var traces []solver.Trace
	watching.Judge = func(t solver.Trace) solver.Finding {
		traces = append(traces, t)
		return growth.Judge(t)
	}
	a.Progress = make([]float64, 2)
	watching.Progress = func(p solver.Progress) {
		a.Progress[slices.Index([]solver.Stage{solver.Marching, solver.Sweeping}, p.Stage)] += p.Done / p.Total
	}
	if a.Result, err = fixture.Settled(ctx, swept, watching); err != nil {
		return a, err
	}
	for _, t := range traces {
		a.Judged = append(a.Judged, float64(len(t.Norm)), float64(t.PulseSteps), t.TransitSteps, field.Impedance*t.Scale)
	}
	if err := a.compareSweep(ctx, c, options, swept.Monostatic, traces[len(a.Modes):]); err != nil {
		return a, err
	}
	c.Wave.Direction.ThetaDeg, c.Wave.Polarization = 90, field.Theta
	a.EdgeOn, err = fixture.Settled(ctx, c, options)
	return a, err
}

func (a *Account) compareSweep(ctx context.Context, c solver.Case, options solver.Options, radars []field.Direction, traces []solver.Trace) error {
	a.Mislabelled, a.OtherTrace = 2*len(radars), math.Inf(1)
	c.Steps, c.Modes.All = a.PulseSteps, c.ByModes()
	for i, wave := range a.Sweep {
		radar, sent := radars[i/2], field.Polarization(i%2)
		if wave.Radar == radar && wave.Polarization == sent && wave.Steps == len(traces[i].Norm) {
			a.Mislabelled--
		}
		c.Wave.Direction, c.Wave.Polarization = radar.Opposite(), sent
		alone, err := fixture.Bounded(ctx, c, options)
		if err != nil {
			return err
		}
		from := func(t solver.Trace) float64 {
			return max(fixture.Apart(t.Norm[:c.Steps], alone.Norm), fixture.Apart(t.Change[:c.Steps], alone.Change))
		}
		a.Trace, a.OtherTrace = max(a.Trace, from(traces[i])), min(a.OtherTrace, from(traces[i^1]))
	}
	return nil
}

// Choice is the modes that a wave near the axis drives.
type Choice struct {
	// Modes are those that are marched by default, and Shares is each mode's part of the wave.
	Modes  []int
	Shares []float64
	// LeftOut is the share of the others together.
	LeftOut float64
	// OneFewer is the control: the same if the weakest marched mode is left out too.
	OneFewer float64
}

// Choose lights the disc 3° off its axis, so that each higher mode is much weaker.
func (d Disc) Choose(ctx context.Context) (choice Choice, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return choice, err
	}
	c.Wave.Direction.ThetaDeg = 3
	if choice.Modes, err = solver.DrivenModes(ctx, c); err != nil {
		return choice, err
	}
	c.Modes.All = true
	all, err := fixture.Settled(ctx, c, options)
	if err != nil {
		return choice, err
	}
	var marched []float64
	for _, mode := range all.Modes {
		if choice.Shares = append(choice.Shares, mode.Share); slices.Contains(choice.Modes, mode.M) {
			marched = append(marched, mode.Share)
		} else {
			choice.LeftOut += mode.Share
		}
	}
	choice.OneFewer = choice.LeftOut + floats.Min(marched)
	return choice, nil
}
