package solver

import (
	"context"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
)

// sweepBatch marches the next batch of monostatic waves, and computes their echoes.
func (r *run) sweepBatch(ctx context.Context) error {
	radars := r.Monostatic[(r.state.Pass-1)*radarsPerBatch : min(r.state.Pass*radarsPerBatch, len(r.Monostatic))]
	var waves []field.Wave
	for i := range 2 * len(radars) {
		wave := r.Wave
		wave.Direction, wave.Polarization = radars[i/2].Opposite(), field.Polarization(i%2)
		waves = append(waves, wave)
	}
	p := r.newPass(waves)
	if err := p.march(ctx); err != nil {
		return err
	}
	p.judgeSweep()
	if !r.result.BlewUp {
		p.echoes(radars)
	}
	return nil
}

// radarsPerBatch is the number of monostatic directions marched together. In two
// polarizations they fill one vector register.
const radarsPerBatch = 4

// SweptWave is one wave of a monostatic sweep.
type SweptWave struct {
	Radar        field.Direction
	Polarization field.Polarization
	Steps        int
	Finding
}

func (w SweptWave) String() string {
	return fmt.Sprintf("the %v wave from θ = %.6g°, φ = %.6g°", w.Polarization, w.Radar.ThetaDeg, w.Radar.PhiDeg)
}

// untraced is the finding on a march that was resumed without its trace.
func untraced() Finding {
	return Finding{Behavior: "unknown", Reason: "it was marched before a checkpoint that kept no trace of it", Rate: math.NaN()}
}

// recordSweep extends the trace of each wave of a batch, and returns the largest norm.
func (p *pass) recordSweep() (largest float64) {
	norm := func(batch []float64, wave int) float64 {
		for n := range p.column {
			p.column[n] = batch[n*len(p.waves)+wave]
		}
		return p.surface.Norm(p.column)
	}
	for wave := range p.state.Traces {
		t, size := &p.state.Traces[wave], norm(p.current, wave)
		t.Norm, t.Change = append(t.Norm, size), append(t.Change, norm(p.change, wave))
		largest = max(largest, size)
	}
	return largest
}

// judgeSweep gives the traces of a finished batch to Options.Judge, and keeps its
// findings. A resumed run may lack the findings of earlier batches, or part of a trace:
// those waves are marked as untraced.
func (p *pass) judgeSweep() {
	if p.options.Judge == nil {
		return
	}
	first := 2 * (p.state.Pass - 1) * radarsPerBatch
	for i := len(p.result.Sweep); i < first+len(p.waves); i++ {
		wave := SweptWave{Radar: p.Monostatic[i/2], Polarization: field.Polarization(i % 2), Finding: untraced()}
		if i >= first {
			wave.Steps = p.step
			if t := p.state.Traces[i-first]; len(t.Norm) == p.step {
				t.PulseSteps, t.TransitSteps, t.Scale = p.waves[i-first].Steps(), p.result.TransitSteps, p.state.Peak
				t.BlewUp = blownUp(t.Norm[p.step-1], p.state.Peak)
				wave.Finding = p.options.Judge(t)
			}
		}
		p.result.Sweep = append(p.result.Sweep, wave)
	}
}
