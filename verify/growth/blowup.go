package growth

import (
	"math"
	"slices"
)

// blewUp fails a trace that is unstable whatever follows the pulse: it is not finite,
// the solver stopped it, or it rises faster than a pulse can.
func (s *series) blewUp(r *Result) bool {
	n, top := len(s.value), maxAbs(s.value)
	switch {
	case s.nonFinite:
		r.conclude(BlowUp, "it is not finite after %d steps", n)
	case s.stopped && top > s.peak:
		r.conclude(BlowUp, "the run was stopped at %.3g after %d steps", top, n)
	case s.stopped:
		r.conclude(BlowUp, "the run was stopped for its size")
	case (s.tooShort() || !s.pulse.seen) && s.outrunsPulse():
		r.conclude(Exponential, "it reaches %.3g after %d steps, faster than a pulse arrives", top, n)
	default:
		return false
	}
	s.fitGrowth(r)
	return true
}

// outrunsPulse reports whether the last eighth of the trace is further above the first
// half than the front of a pulse can be. A column's pulse may arrive at any time, so its
// rate must hold up too: the rate of a pulse's front falls from each eighth to the next.
func (s *series) outrunsPulse() bool {
	// A Gaussian that starts 6σ before its peak gains at most e⁶ in the second half of a trace.
	const maxPulseGain = 1e4
	n := len(s.value)
	early := maxAbs(s.value[:n/2])
	if n < 2*minWidth || early == 0 || maxAbs(s.value[n-n/8:]) <= maxPulseGain*early {
		return false
	}
	rates := logRatios(lastWindows(s.value, n/8, maxAbs))
	return !s.isColumn || slices.Min(rates[1:]) > 0 && rates[len(rates)-1] >= minFinalRate*slices.Max(rates) && !slowsDown(rates)
}

// grewToCeiling fails growth that was stopped, as by clipping or saturation. It judges
// the trace up to the step at which it came near its top. An echo does not count, since
// it falls from its top and is no higher than the pulse.
func (s *series) grewToCeiling(r *Result) bool {
	const (
		nearTop = 0.5 // of the top
		parts   = 3   // of the remaining steps, each of which comes near the top if it is held
	)
	top := s.lateMax()
	head := s.upTo(s.firstReaching(nearTop*top, s.pulse.end))
	if !s.pulse.seen {
		head = s.upTo(s.firstReaching(nearTop*top, 0))
		head.setPulse(guessedPulse(len(head.value)))
	}
	plateau := s.value[len(head.value):]
	held := len(plateau) >= parts && slices.Min(blocks(plateau, len(plateau)/parts, maxAbs)) >= nearTop*top &&
		(len(plateau) >= s.pulse.length || top > maxStableLevel*s.peak)
	if !held && top < blowUpLevel*s.peak || head.late() < windows*minWidth {
		return false
	}
	for e := range head.envelopes() {
		// If the trace fell again, only a constant rate tells growth from a larger pulse.
		if head.provesGrowth(e, growthCriteria) && !head.mayBeEcho(e) && (held || spread(e.rates()) <= constantSpread) {
			head.concludeGrowth(r, e)
			r.Reason += ", and is stopped there"
			return true
		}
	}
	return false
}

// staysFarAbove fails a level that no passive body reaches. In a column the level must
// last to the end, since a brief one may be the true pulse, after a weak precursor.
func (s *series) staysFarAbove(r *Result) bool {
	top, limit := s.lateMax(), s.timesPeak(blowUpLevel)
	if !s.pulse.seen || !(top > limit) {
		return false
	}
	n, arrival := len(s.value), s.firstReaching(limit, s.pulse.end)
	if s.isColumn && (n-arrival < n/4 || maxAbs(s.lastPart(s.value, 4)) < limit || !s.pulseStandsOut(arrival)) {
		return false
	}
	s.fitGrowth(r)
	r.conclude(BlowUp, "it reaches %.3g times the pulse's peak", top/s.peak)
	return true
}

// pulseStandsOut reports whether the pulse is well above the quietest stretch between it
// and a given step. If not, it may be a crest of the noise before a source is switched on.
func (s *series) pulseStandsOut(until int) bool {
	const minCrestFactor = 12 // white noise has no crest so far above the RMS of a stretch of itself
	levels := blocks(s.change[s.pulse.end:until], minQuietSteps, rms)
	return len(levels) > 0 && maxAbs(s.change[:s.pulse.end+1]) > minCrestFactor*slices.Min(levels)
}

// failIfClipped fails a blow-up that was clipped too soon after the pulse for its rate
// to be measured. Such a column sits at one extreme value for half its last quarter, and
// came to it without slowing. A source that is switched on does slow: its last tenfold
// gain takes over twice as long as the one before, and over half of that is its last doubling.
func (s *series) failIfClipped(r *Result) {
	const maxSlowing = 1.5 // the steps of the last tenfold gain, over those of the one before
	top, last, clipped := maxAbs(s.value), s.value[len(s.value)*3/4:], 0
	for _, v := range last {
		if math.Abs(v) == top {
			clipped++
		}
	}
	if top == 0 || clipped < max(len(last)/2, minWidth) {
		return
	}
	reaching := func(share float64) float64 { return float64(s.firstReaching(share*top, 0)) }
	before, tenfold, doubling := reaching(0.1)-reaching(0.01), reaching(1)-reaching(0.1), reaching(1)-reaching(0.5)
	if tenfold > 1 && tenfold <= maxSlowing*before && 2*doubling < tenfold {
		r.conclude(BlowUp, "it runs up to %.3g by step %.0f without slowing, and is clipped there", top, reaching(1))
	}
}
