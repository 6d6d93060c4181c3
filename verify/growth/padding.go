package growth

import (
	"fmt"
	"math"
)

// withoutPadding cuts off a run of equal values at the end: an array that was never
// filled, or a value that was held. It returns s itself if there is none, or if the
// trace settled on that value within its last printed digits.
func (s *series) withoutPadding() *series {
	n := len(s.value)
	from := n - 1
	for from > 0 && s.change[from] == 0 {
		from--
	}
	if from < 1 || from == n-1 && s.value[from] != 0 || s.nonFinite {
		return s
	}
	before := from - 1
	if maxAbs(s.change[before:from+1]) <= printedUnits*s.digits.at(maxAbs(s.value[before:from+1])) {
		return s
	}
	return s.upTo(from)
}

// fadesOut reports whether the trace ends as gently as a pulse of finite length does.
func (s *series) fadesOut() bool {
	const maxValue, maxChange = 0.02, 0.1 // at the last step, each over its largest
	n := len(s.value)
	return math.Abs(s.value[n-1]) < maxValue*maxAbs(s.value) && s.change[n-1] < maxChange*maxAbs(s.change)
}

// judgePadded judges a trace after which one value is held. A held value far above
// the pulse is not padding, but the limit at which a blow-up was clipped.
func (s *series) judgePadded(held, unfilled float64) Result {
	r, n := s.judge(), len(s.value)
	level := math.Abs(held) / s.peak
	switch {
	case held != unfilled && r.Behavior == Drift && !s.pulse.seen:
		r.conclude(Unknown, "it rises steadily and is constant from step %d on, as a source that is ramped up is", n)
	case held == unfilled || r.Verdict == Unstable || !(level > maxStableLevel):
		r.Reason += fmt.Sprintf("; from step %d on it is constant, which is taken for padding", n)
	case s.pulse.seen && level > blowUpLevel:
		r.conclude(BlowUp, "from step %d on it stays at %.3g times the pulse's peak", n, level)
	case r.Verdict == Stable:
		r.conclude(Unknown, "from step %d on it stays at %.3g times the pulse's peak: if that is padding, remove it", n, level)
	}
	return r
}

// grewUntilReset judges a trace up to a sudden and lasting drop, and reports whether it
// was growing there. No body's current drops so, but that of a run that was reset, or
// padded with noise, does.
func (s *series) grewUntilReset() (r Result, ok bool) {
	top, n := maxAbs(s.value), s.suddenDrop()
	if n == 0 || s.nonFinite {
		return r, false
	}
	head := s.upTo(n)
	head.findPulse()
	r = head.judge()
	r.Reason += fmt.Sprintf("; at step %d it drops at once, and the rest is taken for padding", n)
	outgrew := head.pulse.seen && top > maxStableLevel*head.peak
	return r, r.Behavior >= Exponential || r.Verdict == Undecided && (outgrew || head.doublesEachQuarter())
}

// suddenDrop returns the first step after a lasting drop from a high level, or 0.
func (s *series) suddenDrop() int {
	const (
		highLevel = 0.02 // of the largest value
		minDrop   = 100  // the factor from one step to all that follow
		maxDelay  = 4    // steps from the last high value to the drop, since it may come near a zero crossing
	)
	n, level := len(s.value), highLevel*maxAbs(s.value)
	for n > 0 && math.Abs(s.value[n-1]) <= level {
		n--
	}
	for i := n; n > 0 && i < min(n+maxDelay, len(s.value)); i++ {
		if math.Abs(s.value[i-1]) > minDrop*maxAbs(s.value[i:]) {
			return i
		}
	}
	return 0
}

// doublesEachQuarter tells a trace that was rising all along from a source that was switched off.
func (s *series) doublesEachQuarter() bool {
	return s.quarterMax(4) > 2*s.quarterMax(3) && s.quarterMax(3) > 2*s.quarterMax(2)
}
