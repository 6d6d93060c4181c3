package growth

import (
	"math"
	"slices"
)

// Levels, relative to the peak.
const (
	// blowUpLevel is reached only by an instability.
	blowUpLevel = 100
	// maxStableLevel is the most that a stable trace may reach. Modes that add in
	// phase after the pulse can exceed its peak, but not by much.
	maxStableLevel = 2
	// undrivenLevel is what a column must fall to, unless it plainly decays, to
	// show that its source is off.
	undrivenLevel = 0.8
)

// judge applies the tests in turn. Each test that takes r reports whether it has
// reached a verdict, and if so has written it to r.
func (s *series) judge() Result {
	r := Result{Rate: math.NaN(), Intercept: math.NaN(), Rise: math.NaN(), Peak: s.peak, PulseSteps: s.pulse.end}
	if !s.tooShort() && !s.nonFinite {
		r.Rise = (s.quarterMax(4) - s.quarterMax(3)) / s.peak
	}
	switch {
	case s.unexcited(&r), s.blewUp(&r):
	case s.tooShort():
		r.conclude(Unknown, "too few steps follow the pulse (%d): run for longer", max(s.late(), 0))
	case maxAbs(s.value) == 0:
		r.conclude(Unknown, "it is zero throughout")
	case s.grows(&r), s.grewToCeiling(&r), s.staysFarAbove(&r):
	default:
		s.fitDecay(&r)
		if !s.drifts(&r) && !s.inDoubt(&r) {
			s.concludeStable(&r)
		}
	}
	return r
}

// unexcited passes a part of a current that never rises above the rounding noise of the whole.
func (s *series) unexcited(r *Result) bool {
	onlyNoise := maxAbs(s.value) < roundingFloor*s.wholePeak
	if s.late() <= 0 || s.nonFinite || s.stopped || !onlyNoise {
		return false
	}
	if !s.tooShort() {
		fitted := *r
		if s.fitDecay(&fitted); fitted.Rate < 0 {
			*r = fitted
		}
	}
	r.conclude(Decay, "the pulse does not excite it above rounding")
	return true
}

// concludeStable says how a stable trace ends: on a constant, ringing, or decaying.
func (s *series) concludeStable(r *Result) {
	const (
		// minRinging, of the peak, is the least steady level that is not taken for a solver's noise.
		minRinging = 1e-4
		// minRetained is the share of a static current that is left after a quarter of the run.
		minRetained = 0.99
		// maxStaticChange is the most change per step in a static current, over its norm.
		// A current that rotates has a constant norm too, but a large change.
		maxStaticChange = 1e-2
	)
	means := lastMeans(s.value, max(s.late()/4/windows, minWidth))
	rest, last := math.Abs(means[windows-1]), s.ending(s.value)
	swing, change := slices.Max(last)-slices.Min(last), s.finalChange()
	constant := rest > max(2*swing, roundingFloor*s.peak) && rest > minRetained*math.Abs(means[0])
	// An oscillation crosses its range more than twice, and a monotone decay once.
	oscillates := change*float64(len(last)) > 2*swing
	switch {
	case constant && (s.isColumn || change <= maxStaticChange*rest):
		r.conclude(Static, "it rests at %.2g of the pulse's peak", rest/s.peak)
	case oscillates && s.levelsOff() && (maxAbs(last) > minRinging*s.peak || r.Rate >= 0):
		r.conclude(Ringing, "it keeps oscillating at %.2g of the pulse's peak, without growing", maxAbs(last)/s.peak)
	default:
		r.conclude(Decay, "it falls to %.2g of the pulse's peak", maxAbs(last)/s.peak)
	}
}
