package solver

import "slices"

// Trace is the record of one march, one entry a step, in A/m.
type Trace struct {
	Norm         []float64 // ‖J_i‖
	Change       []float64 // ‖J_i − J_{i−1}‖
	PulseSteps   int       // the first step after the pulse
	BlewUp       bool      // the march was stopped for this current's size
	TransitSteps float64   // the time that light takes to cross the body
	// Scale is the largest norm under the pulse among the currents that were
	// marched together, or 0 for one that was marched alone.
	Scale float64
}

// Trace returns the record of Case.Wave.
func (r *Result) Trace() Trace {
	// A blow-up is attributed to this wave, unless a wave of the sweep was found unstable.
	blewUp := r.BlewUp && !slices.ContainsFunc(r.Sweep, func(w SweptWave) bool { return w.Unstable })
	return Trace{Norm: r.Norm, Change: r.Change, PulseSteps: r.PulseSteps, BlewUp: blewUp, TransitSteps: r.TransitSteps}
}

// Finding is what [Options.Judge] made of a trace. If it is neither stable nor
// unstable, the trace does not tell.
type Finding struct {
	Stable, Unstable bool
	Behavior, Reason string
	Rate             float64 // of growth per step; NaN with nothing to fit
}
