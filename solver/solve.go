package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/azimuth"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// run is a case being solved.
type run struct {
	Case
	options  Options
	operator *operator.Operator
	// sector and basis take the operator's place in a run by modes.
	sector      *operator.Sector
	basis       *azimuth.Basis
	share       Share // of the modes; zero for all of them
	surface     *field.Surface
	probes      []field.Probe
	frequencies []float64 // of the Fourier sums
	state       *State
	result      *Result // within state
	// saved is the time of the last checkpoint, and clocked that up to which
	// result.MarchingSeconds has been counted.
	saved, clocked time.Time
}

// accept refuses an invalid case or kernel, and returns the case's warnings.
func (c Case) accept(options *Options) (warnings []string, err error) {
	if warnings, err = c.Validate(); err != nil {
		return nil, err
	}
	return warnings, options.chooseKernel()
}

// Solve marches a case. It refuses at once one that is invalid or cannot fit in
// memory. A blow-up is no error: see [Result.BlewUp].
func Solve(ctx context.Context, c Case, options Options) (*Result, error) {
	r, warnings, err := newRun(c, options)
	if err != nil {
		return nil, err
	}
	if err := r.start(ctx); err != nil {
		return nil, err
	}
	for ; !r.result.BlewUp && (r.state.Pass-1)*radarsPerBatch < len(c.Monostatic); r.state.Pass++ {
		if err := r.nextPass(ctx); err != nil {
			return nil, err
		}
		r.state.March, r.state.Modal = march.State{}, nil // the next pass starts from rest
		memory.Collect(r.result.Operator.Bytes)
	}
	r.addMarchingTime()
	result := *r.result // a copy, so that the rest of the state can be freed
	result.Warnings = warnings
	if result.BlewUp && r.state.Pass > 1 {
		result.RCS, result.Monostatic, result.Currents = nil, nil, nil
		result.Warnings = append(warnings, "the blow-up was in the monostatic sweep; the traces are those of the case's own wave, and may not show it")
	}
	if !result.BlewUp && !(result.Unsettled <= MaxUnsettled) {
		result.Warnings = append(warnings, fmt.Sprintf(
			"the run ended at step %d, before the radiated field died away: the far field was still changing by %.3g%%, so the RCS is unreliable; raise solver.steps",
			result.Steps, 100*min(result.Unsettled, 1)))
	}
	return &result, nil
}

// newRun validates a case, and returns its run at rest or at Options.Resume.
func newRun(c Case, options Options) (r *run, warnings []string, err error) {
	if warnings, err = c.accept(&options); err != nil {
		return nil, nil, err
	}
	r = &run{Case: c, options: options, state: options.Resume, frequencies: c.transformFrequencies()}
	if r.state == nil {
		r.state = &State{}
	} else if r.state.Fingerprint != c.Fingerprint() {
		return nil, nil, errors.New("the checkpoint is of another case")
	}
	r.result = &r.state.Result
	return r, warnings, nil
}

// start assembles what the run has yet to march on, and prepares its result.
func (r *run) start(ctx context.Context) (err error) {
	start := time.Now()
	switch {
	case !r.ByModes():
		if r.operator, err = r.assemble(ctx, r.options); err != nil {
			return err
		}
		r.result.Operator = r.operator.Stats()
	case !r.marched():
		if r.sector, err = r.assembleSector(ctx, r.options); err != nil {
			return err
		}
		r.result.Operator = r.sector.Stats()
	}
	r.result.AssemblySeconds += time.Since(start).Seconds()
	r.saved, r.clocked = time.Now(), time.Now()
	if r.options.Checkpoint != nil {
		r.state.Fingerprint = r.Fingerprint()
	}
	r.prepare()
	return nil
}

// transitSteps returns the time that light takes to cross the body.
func (c Case) transitSteps() float64 {
	return c.Mesh.Diameter() / (field.SpeedOfLight * c.Config().TimeStep)
}

// prepare samples the surface, places the probes, and makes room for the traces.
func (r *run) prepare() {
	config, result := r.Config(), r.result
	result.Unknowns, result.TimeStep, result.Alpha, result.TransitSteps = r.Mesh.Unknowns(), config.TimeStep, config.Alpha, r.transitSteps()
	r.surface = field.NewSurface(r.Mesh)
	if r.ByModes() {
		r.basis = azimuth.New(r.Mesh, r.Wave.Direction.PhiDeg)
	}
	points := r.Probes
	if len(points) == 0 {
		points = []r3.Vec{r.defaultProbe()}
	}
	for i, point := range points {
		r.probes = append(r.probes, r.surface.Probe(point))
		if i == len(result.Probes) {
			result.Probes = append(result.Probes, Probe{Position: r.probes[i].Position})
		}
		result.Probes[i].Current = slices.Grow(result.Probes[i].Current, r.Steps)
	}
	result.Norm, result.Change = slices.Grow(result.Norm, r.Steps), slices.Grow(result.Change, r.Steps)
}

// nextPass marches Case.Wave, or the next batch of monostatic waves, and computes its RCS.
func (r *run) nextPass(ctx context.Context) error {
	if r.state.Pass > 0 {
		return r.sweepBatch(ctx)
	}
	p := r.newPass([]field.Wave{r.Wave})
	if err := p.march(ctx); err != nil || r.result.BlewUp {
		return err
	}
	p.bistatic(ctx)
	if ctx.Err() != nil {
		r.result.Currents, r.result.RCS = nil, nil
		return p.interrupt(ctx)
	}
	return nil
}

// parallelFor runs independent tasks on the run's threads.
func (r *run) parallelFor(count int, task func(i int)) {
	t := team.New(team.Size(r.options.Threads))
	defer t.Close()
	t.Run(count, task)
}

// addMarchingTime adds the time since it was last called to result.MarchingSeconds.
func (r *run) addMarchingTime() {
	r.result.MarchingSeconds += time.Since(r.clocked).Seconds()
	r.clocked = time.Now()
}
