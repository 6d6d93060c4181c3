package growth

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// driftCriteria prove that an envelope rises linearly. Their spread is that of the
// differences of its levels, and not of their logarithms.
var driftCriteria = []criterion{
	{minGain: 1.8, maxSpread: 0.02, minDuration: halfTheRun},
	{minGain: 3, maxSpread: 0.12, minDuration: halfTheRun},
}

// drifts fails a mean or an envelope that grows linearly, as it does for a double
// eigenvalue on the unit circle.
func (s *series) drifts(r *Result) bool {
	// A guessed pulse is the first quarter of the trace. A linear rise gains 4 on that,
	// and the front of a true pulse gains more.
	const maxLinearGain = 8
	if !s.pulse.seen && maxAbs(s.value) > maxLinearGain*s.peak {
		return false
	}
	steady := s.isLinear
	if !s.signed && s.pulse.seen {
		steady = s.keepsSlope // a norm curves upward as a drift outgrows the static current
	}
	if slope, ok := s.meanDrift(steady); ok {
		r.conclude(Drift, "it moves steadily, by %.2g of the pulse's peak per step", slope/s.peak)
		return true
	}
	for e := range s.envelopes() {
		if !s.coversHalf(e.width) {
			break
		}
		rises := differences(e.levels)
		gain := (e.last() - e.floor - e.noise) / e.levels[0]
		if meetsAny(driftCriteria, gain, spread(rises), s.durationOf(e)) && !slowsDown(rises) && !s.withinRoundTrip(e.span()) && !s.mayBeChirp(e) {
			r.conclude(Drift, "%s rises in proportion to time, by a factor of %.3g in the last %d steps", e.name, e.last()/e.levels[0], e.span())
			return true
		}
	}
	return false
}

// mayDrift reports whether the mean moves on without slowing, if not in a straight line.
func (s *series) mayDrift() bool {
	_, ok := s.meanDrift(s.keepsSlope)
	return ok
}

// creeps reports whether the mean of a column still moves away from zero over the last
// half of the run, and slows too little to be settling. √t slows too, and has no bound.
func (s *series) creeps() bool {
	const settlingSpread = 0.5 // a mean whose slope halves is taken to settle
	width := s.late() / 2 / windows
	if !s.isColumn || width < minWidth {
		return false
	}
	means := lastMeans(s.value, width)
	moves, sign := increments(means)
	minShift := max((slightGain-1)*math.Abs(means[0]), s.shiftFloor())
	return sign*means[0] > 0 && floats.Sum(moves) > minShift && spread(moves) < settlingSpread
}

// shiftFloor returns the largest shift of the mean that rounding or printing can cause.
func (s *series) shiftFloor() float64 { return max(driftFloor*s.scale(), 2*s.lastDigit()) }

// steadiness is a test on the increments between the means of windows of a width.
type steadiness func(moves []float64, width int) bool

// meanDrift returns the slope per step of the mean, if it is steady at some time scale.
func (s *series) meanDrift(steady steadiness) (slope float64, ok bool) {
	for width := range s.driftWidths() {
		if slope, ok := s.meanDriftAt(width, steady); ok {
			return slope, true
		}
	}
	return 0, false
}

// driftWidths leaves out windows far shorter than the pulse, which would follow its
// carrier, and those that span less than a quarter of the late steps.
func (s *series) driftWidths() iter.Seq[int] {
	return s.widths(min(s.late()/windows, max(s.late()/4/windows, s.pulse.end/3)))
}

func (s *series) meanDriftAt(width int, steady steadiness) (slope float64, ok bool) {
	means := lastMeans(s.value, width)
	moves, sign := increments(means)
	total := floats.Sum(moves)
	if total <= s.shiftFloor() || slices.Min(moves) <= 0 || !steady(moves, width) {
		return 0, false
	}
	// An oscillation whose period nearly divides the width aliases into a slope, but only at that width.
	const maxDisagreement = 0.25 // relative, between the slopes at two widths
	slope = sign * total / float64((windows-1)*width)
	for _, other := range detunedWidths(width) {
		again := floats.Sum(differences(lastMeans(s.value, other))) / float64((windows-1)*other)
		if math.Abs(again/slope-1) > maxDisagreement {
			return 0, false
		}
	}
	shrinks := math.Abs(means[windows-1]) < math.Abs(means[0]) && means[0]*means[windows-1] > 0
	if !s.isColumn {
		return slope, !shrinks && !s.isGrowingOscillation(width, means)
	}
	// The slope of a slow exponential decay shrinks with its value, and that of a drift does not.
	decays := shrinks && moves[len(moves)-1]/moves[0] < math.Sqrt(means[windows-2]/means[0])
	return slope, !decays && (s.signed || !shrinks)
}

// isLinear reports whether the increments of the mean are equal. A sine departs from a
// line as the square of the stretch, so a shorter stretch must be the straighter.
func (s *series) isLinear(moves []float64, width int) bool {
	// Over the whole run, no sine is this straight unless its period is over ten runs.
	const maxSpread = 0.02
	share, top := float64(windows*width)/float64(s.late()), slices.Max(moves)
	return top-slices.Min(moves) <= maxSpread*share*share*top+s.incrementNoise(moves, width)
}

// keepsSlope reports whether the increments of the mean vary smoothly, and end near their largest.
func (s *series) keepsSlope(moves []float64, width int) bool {
	const maxSlowing = 0.1 // over the whole run
	top, noise := slices.Max(moves), s.incrementNoise(moves, width)
	allowed := maxSlowing * float64(windows*width) / float64(s.late()) * top
	return moves[len(moves)-1] >= top-allowed-noise && maxAbs(differences(differences(moves))) <= allowed+2*noise
}

// incrementNoise returns what a column's printing and white noise can add to an increment
// of its mean. It is capped, or in loud noise any increments would pass for equal.
func (s *series) incrementNoise(moves []float64, width int) float64 {
	const maxShare = 1. / 12 // of the increments' sum
	if !s.isColumn {
		return 0
	}
	limit, printing := maxShare*floats.Sum(moves), s.lastDigit()/2
	// White noise has √3 times as much in its second difference as in its first; a slow signal has next to none.
	noise := rms(differences(differences(s.ending(s.value)))) / math.Sqrt(3)
	if both := printing + significance*noise/math.Sqrt(float64(width)); both <= limit {
		return both
	}
	return min(printing, limit)
}

// isGrowingOscillation reports whether a rising norm is that of an oscillation, and not of
// a drift. The current's path Σ change is then far longer than the rise of its norm, and
// the change rises with the norm.
func (s *series) isGrowingOscillation(width int, means []float64) bool {
	const (
		minPathRatio = 10  // of the path to the rise
		minGain      = 1.1 // of the norm, below which the change need not be seen to rise
	)
	levels := lastWindows(s.change, width, rms)
	path := floats.Sum(levels) * float64(width)
	gain := means[windows-1] / means[0]
	return path > minPathRatio*(means[windows-1]-means[0]) && (gain < minGain || levels[windows-1] > math.Sqrt(gain)*levels[0])
}
