package solver

import (
	"context"
	"math"
	"time"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
)

// A march has blown up if ‖J‖ exceeds either of these limits, as a passive body's cannot.
const (
	// blowUpRatio is how far the norm may exceed its peak under the pulse.
	blowUpRatio = 1e3
	// blowUpNorm, in A/m, is 10⁸ times the incident H; a resonant wire reaches 10⁵.
	blowUpNorm = 1e8 / field.Impedance
)

// pass is one march, of Case.Wave or of a batch of monostatic waves.
type pass struct {
	*run
	waves      []*field.Excitation
	pulseSteps int
	radians    []float64 // of each frequency, in a step
	step       int
	// snapshot copies the marchers' histories into the state, for a checkpoint.
	snapshot func()

	// These are set only for a plain march, whose columns are the waves.
	*stepper
	column []float64 // one wave's part of the stepper's arrays
}

func (r *run) newPass(waves []field.Wave) *pass {
	p := &pass{run: r}
	electric, magnetic := r.Config().Weights()
	for _, wave := range waves {
		x := r.surface.Excitation(wave, r.result.TimeStep, electric, magnetic)
		p.waves, p.pulseSteps = append(p.waves, x), max(p.pulseSteps, x.Steps())
	}
	for _, hz := range r.frequencies {
		p.radians = append(p.radians, 2*math.Pi*hz*r.result.TimeStep)
	}
	if r.state.Pass == 0 {
		r.result.PulseSteps = p.pulseSteps
	}
	return p
}

// newTransform returns empty Fourier sums for a current of the given length, at the
// start of the first epoch.
func (p *pass) newTransform(values int) Transform {
	sums := 2 * len(p.frequencies) * values
	return Transform{End: p.nextEnd(0), Sum: make([]float64, sums), Faded: make([]float64, sums)}
}

// march runs until the pass is over or blows up.
func (p *pass) march(ctx context.Context) (err error) {
	if p.ByModes() {
		return p.marchByModes(ctx)
	}
	options := march.Options{Kernel: p.options.Kernel, Threads: p.options.Threads, Waves: len(p.waves)}
	if p.stepper, err = newStepper(p.operator, options, p.state.March); err != nil {
		return err
	}
	defer p.marcher.Close()
	if err := p.begin(); err != nil {
		return err
	}
	// Unless the pass is over, endEpoch moves the end on.
	for p.step < p.state.Transform.End && !p.result.BlewUp {
		if err := p.interrupt(ctx); err != nil {
			return err
		}
		p.advance(p.excite())
		p.state.Transform.add(p.step, p.current, p.radians)
		p.record()
		p.step++
		p.report()
		if p.step == p.state.Transform.End && !p.result.BlewUp {
			p.endEpoch()
		}
	}
	return nil
}

// begin starts a plain march's records, or checks those of a checkpoint.
func (p *pass) begin() error {
	p.step, p.column = p.state.March.Step, make([]float64, p.Mesh.Unknowns())
	p.snapshot = func() { p.state.March = p.marcher.State() }
	if t, sums := p.state.Transform, 2*len(p.frequencies)*len(p.current); p.step == 0 {
		p.state.Peak, p.state.Traces, p.state.Transform = 0, nil, p.newTransform(len(p.current))
	} else if len(t.Sum) != sums || len(t.Faded) != sums || p.step > t.End {
		return errWrongSizes
	}
	if p.state.Pass > 0 && len(p.state.Traces) != len(p.waves) {
		p.state.Traces = make([]Trace, len(p.waves))
	}
	return nil
}

// excite sets the right-hand side, and reports whether the step has one.
func (p *pass) excite() (driven bool) {
	clear(p.rhs)
	for wave, x := range p.waves {
		driven = x.At(p.step, p.rhs[wave:], len(p.waves)) || driven
	}
	return driven
}

// record extends the traces and watches for a blow-up.
func (p *pass) record() {
	if p.state.Pass > 0 {
		p.watch(p.recordSweep())
		return
	}
	result, norm := p.result, p.surface.Norm(p.current)
	result.Norm, result.Change = append(result.Norm, norm), append(result.Change, p.surface.Norm(p.change))
	for i, probe := range p.probes {
		result.Probes[i].Current = append(result.Probes[i].Current, probe.Read(p.current))
	}
	result.Steps = p.step + 1
	if p.options.Observe != nil && p.options.observes(p.step) {
		p.options.Observe(p.step, p.current)
	}
	p.watch(norm)
}

// watch follows the peak of the norm under the pulse, and sets BlewUp.
func (p *pass) watch(norm float64) {
	if p.step < p.pulseSteps {
		p.state.Peak = max(p.state.Peak, norm)
	}
	p.result.BlewUp = blownUp(norm, p.state.Peak)
}

// blownUp reports whether a norm is beyond the limits, or is NaN.
func blownUp(norm, peak float64) bool { return !(norm <= blowUpNorm && norm <= blowUpRatio*peak) }

// report calls Options.Progress.
func (p *pass) report() {
	if p.options.Progress == nil {
		return
	}
	progress := Progress{Stage: Marching, Done: float64(p.step), Total: float64(p.Steps), Open: p.Steps == 0}
	if progress.Open {
		progress.Total = float64(max(p.state.Transform.End, p.shortestRun()))
	}
	if p.state.Pass > 0 {
		done := float64((p.state.Pass-1)*radarsPerBatch) + float64(len(p.waves)/2)*progress.Done/progress.Total
		progress = Progress{Stage: Sweeping, Done: done, Total: float64(len(p.Monostatic))}
	}
	p.options.Progress(progress)
}

// interrupt saves a checkpoint if one is due, and ends a cancelled run.
func (p *pass) interrupt(ctx context.Context) error {
	cancelled, every := ctx.Err(), p.options.CheckpointEvery
	if p.options.Checkpoint == nil || cancelled == nil && (every <= 0 || time.Since(p.saved) < every) {
		return cancelled
	}
	p.addMarchingTime()
	p.snapshot()
	if err := p.options.Checkpoint(p.state); err != nil {
		return err
	}
	p.saved = time.Now()
	return cancelled
}
