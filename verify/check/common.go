package check

import (
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The tolerances of pins, relative to the largest value. They are empirical. Between vector
// kernels and architectures, with or without FMA, the values move by a thousandth of these
// or less. A change of quadrature or of N moves them by a thousand times more.
var (
	pinnedRate  = pinnedRelative(1e-6)
	pinnedField = pinnedRelative(fieldTolerance)
	pinnedTaps  = pinnedRelative(1e-10)
	// pinnedPercent is for a difference between far fields, in per cent.
	pinnedPercent = pinnedAbsolute(100 * fieldTolerance)
	// pinnedCount is for counts and their ratios, which only rounding may move.
	pinnedCount = pinnedRelative(1e-12)
	// pinnedInteger is for whole numbers that must not change.
	pinnedInteger = pinnedAbsolute(0.5)
)

// fieldTolerance is the relative tolerance of a pinned field or current.
const fieldTolerance = 1e-8

func pinnedRelative(tolerance float64) Option { return Pinned(tolerance, 0) }

func pinnedAbsolute(tolerance float64) Option { return Pinned(0, tolerance) }

// roundingOf marks a value that is all rounding, and may move by a tenth of its limit
// between two runs. The tenth is empirical.
func roundingOf(limit Option) Option { return Noise(limit.Bound() / 10) }

// The orders of a mesh's triangles.
const (
	quadratic = 2
	cubic     = 3
)

// ulp is the spacing of float64 values at 1.
const ulp = 0x1p-52

// pulseStart is the Gaussian envelope where the pulse begins, 6σ before its peak: e^(−6²/2).
var pulseStart = math.Exp(-18)

// Decays requires a negative growth rate, the slope of ln‖J_i − J_{i−1}‖ per step.
var Decays = Below(0, "a passive body's current decays").OfStability()

// NoRise limits the late rise of ‖J‖, relative to its peak, in a run of the given length.
func NoRise(steps int) Option {
	return AtMost(1e-14*float64(steps), "zero but for rounding, which a static current sums: 50 ulp a step").OfStability()
}

// LinearError limits the error, in per cent, of the far field of a sphere of
// radius 1 m and 30ν² unknowns.
func LinearError(hz float64, nu int) Option {
	return linearErrorOnEdges(hz, experiment.GeodesicEdge(nu))
}

// linearErrorOnEdges is [LinearError] for any body whose edges have a length in metres.
func linearErrorOnEdges(hz, edge float64) Option {
	return AtMost(100*interpolationError(hz, edge), "(kh)²/12, the mean error of linear functions on a wave")
}

// interpolationError returns (kh)²/12, the mean relative error of linear interpolation of a
// wave between samples that are h = length metres apart.
func interpolationError(hz, length float64) float64 {
	kh := 2 * math.Pi * hz / field.SpeedOfLight * length
	return kh * kh / 12
}

// recordLateTime records the guard against late-time instability: the run reaches its last
// step, its current decays, and its static current does not rise.
func recordLateTime(r *Recorder, run *solver.Result, g growth.Result, steps int, growthOptions ...Option) {
	r.Measure("steps marched", "", float64(run.Steps), fullLength(steps))
	r.Measure("growth per step", "", g.Rate, append(growthOptions, Decays, pinnedRate)...)
	r.Measure("growth per transit", "", g.Rate*run.TransitSteps, Decays, pinnedRate)
	r.Measure("late rise of ‖J‖ over its peak", "", g.Rise, NoRise(steps))
	recordStable(r, g)
	r.Notef("%d unknowns, N from %d to %d, %.0f transits. The rate is fitted over steps %d to %d; at the end %s.",
		run.Unknowns, run.Operator.MinOrder, run.Operator.MaxOrder, float64(run.Steps)/run.TransitSteps, g.From, g.To, g.Reason)
}

// fullLength requires that a march reaches its last step.
func fullLength(steps int) Option { return Exactly(steps, "a blow-up stops the run").OfStability() }

func recordStable(r *Recorder, g growth.Result) {
	r.Measure("stable to the last step", "", reduce.Count(g.Verdict == growth.Stable), Exactly(1, "no growth emerges after the fitted range either").OfStability())
}

// recordUnstable records a control: a march that must be judged unstable.
func recordUnstable(r *Recorder, name string, g growth.Result, reason string) {
	r.Measure(name, "", reduce.Count(g.Verdict == growth.Unstable), Exactly(1, reason), Control())
}

// recordLadder pins the error at each level of a refinement, and records the fitted order of
// convergence with the given options.
func recordLadder(r *Recorder, name string, l experiment.Ladder, options ...Option) {
	r.Series(name+" at each level", "%", l.Errors(), pinnedPercent)
	r.Measure("order of the "+name, "", l.Order(), options...)
}
