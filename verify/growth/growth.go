// Package growth judges the late-time stability of a marched current: whether it
// stays bounded once the incident pulse has passed, and at what rate it decays or grows.
//
// [Measure] takes the norms that tdie's solver records. [Classify] takes one column
// of samples from any solver. Both use these terms:
//
//   - The change is ‖J_i − J_{i−1}‖. It leaves out a static current.
//   - The late steps are those after the pulse. The peak is the largest value under the pulse.
//   - A rate is the slope of a natural logarithm, per step. [Result.Rate] is that of
//     the change's RMS over blocks of steps.
//   - An envelope is the level of the trace in each of five consecutive windows at its end.
//
// The verdict follows four principles.
//
//  1. Only computed values count. Padding is cut off, and rounding and the last
//     printed digit are taken for noise.
//  2. A passive body's current stays near its peak or below. A level far above is unstable.
//  3. An unstable mode grows at a constant rate, while the rise of an echo or a beat
//     slows. The less an envelope gains, the more constant its rate must be to prove growth.
//  4. Stability needs evidence too: the pulse has passed, the fitted rate is not
//     significantly positive, and nothing rises at the end.
//
// Any other trace is undecided.
//
// A threshold in this package is empirical unless its comment derives it. The values were
// tuned on the synthetic traces of the specs, and docs/judging.md gives how often they err.
package growth

import "fmt"

// Verdict is the judgement on a trace. The zero value is Undecided.
type Verdict int

// The verdicts.
const (
	Undecided Verdict = iota
	Stable
	Unstable
)

func (v Verdict) String() string { return [...]string{"undecided", "stable", "unstable"}[v] }

// Behavior is what a trace does at late time.
type Behavior int

// The behaviors. After Unknown they are in order of harm, and from Drift on they are unstable.
const (
	Unknown     Behavior = iota // the trace does not tell
	Decay                       // dies away
	Static                      // comes to rest on a constant
	Ringing                     // oscillates at a bounded level, as a lossless resonance does
	Drift                       // grows linearly in time
	Exponential                 // grows exponentially
	BlowUp                      // is not finite, is far above the pulse, or was stopped for its size
)

func (b Behavior) String() string {
	return [...]string{"unknown", "decay", "static remainder", "bounded ringing", "linear drift", "exponential growth", "blow-up"}[b]
}

// Trace is the record of a march, one entry a step.
type Trace struct {
	Norm       []float64 // ‖J_i‖
	Change     []float64 // ‖J_i − J_{i−1}‖
	PulseSteps int       // the first step after the pulse
	BlewUp     bool      // the solver stopped the run for its size
	// TransitSteps is the time that light takes to cross the body, or 0 if unknown.
	TransitSteps float64
	// Scale is the peak norm of the whole, if this current is one part of it: a
	// wave of a batch, or an azimuthal mode. The rounding noise is relative to it.
	Scale float64
}

// Result is what a trace shows.
type Result struct {
	Verdict  Verdict
	Behavior Behavior
	Reason   string // the evidence, as a clause
	// Fitted reports whether enough of the trace lay above the rounding floor to
	// fit a rate. If not, Rate and Intercept are NaN.
	Fitted bool
	// The change at step i is about exp(Intercept + Rate·i), for From ≤ i < To.
	// That range is the growth's if there is any, else the ring-down's.
	Rate, Intercept float64
	From, To        int
	// Rise is the largest norm in the last quarter of the steps after the pulse,
	// less the largest in the quarter before, over Peak. It is NaN if the run is
	// too short or not finite.
	Rise float64
	// Peak is the largest norm up to PulseSteps, the first step after the pulse.
	Peak       float64
	PulseSteps int
}

// Measure judges a solver's trace.
func Measure(t Trace) Result {
	n := min(len(t.Norm), len(t.Change))
	s := series{value: t.Norm[:n], change: t.Change[:n], stopped: t.BlewUp, wholePeak: t.Scale, roundTrip: int(2 * t.TransitSteps)}
	s.dropNonFinite()
	s.setPulse(pulse{end: max(t.PulseSteps, 0), length: t.PulseSteps - int(t.TransitSteps), seen: true})
	return s.judge()
}

// conclude sets the behavior, the verdict that it implies, and the reason.
func (r *Result) conclude(b Behavior, format string, args ...any) {
	r.Behavior, r.Reason = b, fmt.Sprintf(format, args...)
	switch {
	case b == Unknown:
		r.Verdict = Undecided
	case b < Drift:
		r.Verdict = Stable
	default:
		r.Verdict = Unstable
	}
}
