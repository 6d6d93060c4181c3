package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Gains that fall short of proving growth, but forbid the verdict "stable".
// The smaller the gain, the more it takes for it to count.
const (
	faintGain  = 1.001 // counts at a constant rate, over half the run
	slightGain = 1.01  // counts at a constant rate, or if it is statistically significant
	modestGain = 1.2   // counts over half the run, however uneven
	clearGain  = 1.5   // counts over any stretch
)

// significance is how many standard errors put a gain beyond chance.
const significance = 4

// inDoubt leaves undecided a trace that lacks the evidence of stability.
func (s *series) inDoubt(r *Result) bool {
	level := maxAbs(s.lastPart(s.value, 4))
	if s.isColumn {
		level = s.lateMax()
	}
	high := level > s.timesPeak(maxStableLevel)
	switch {
	case high && s.pulse.seen:
		r.conclude(Unknown, "it reaches %.3g times the pulse's peak, without growing steadily: run for longer", level/s.peak)
	case high || s.isColumn && s.stillDriven(*r):
		r.conclude(Unknown, "no pulse is seen to pass before it ends: run until the source has been off for some time")
	case s.risesFromTrough() || s.valueRises() || s.risesSteadily() || s.trendsUp() || s.mayDrift() || s.creeps():
		r.conclude(Unknown, "it is rising at the end, and growth cannot be told from an echo or a beat: run for longer")
	case s.significantGain(*r) > 0:
		r.conclude(Unknown, "its fitted rate is positive, and growth cannot be told from an echo or a beat: run for longer")
	default:
		return false
	}
	return true
}

// stillDriven reports whether a column stays near its peak, and is neither constant nor decaying.
func (s *series) stillDriven(r Result) bool {
	const maxRestingSwing = 0.01 // of the peak, in a column that counts as constant
	half := s.lastPart(s.value, 2)
	if maxAbs(half) < undrivenLevel*s.peak || s.pulse.seen && slices.Max(half)-slices.Min(half) < maxRestingSwing*s.peak {
		return false
	}
	tops := []float64{s.quarterMax(1), s.quarterMax(2), s.quarterMax(3), s.quarterMax(4)}
	decays := slices.Max(logRatios(tops)) < 0 && s.significantGain(r) < 0
	return !decays
}

// significantGain returns what the fitted line gains over its range, in nepers, or 0
// if that is not significant. The standard error is that of a line through a few wide
// windows, whose residuals are nearly independent.
func (s *series) significantGain(r Result) float64 {
	const briefFit = 320 // steps, below which ripple swamps the standard error
	gain := r.Rate * float64(r.To-r.From)
	switch {
	case !r.Fitted || math.Abs(gain) < math.Log(slightGain):
		return 0
	case math.Abs(gain) > math.Log(clearGain):
		return gain
	case gain > math.Log(modestGain) && r.To-r.From < briefFit:
		return gain
	}
	// In a short trace, only the wider windows average over a period.
	for _, parts := range []int{2 * windows, windows} {
		width := max((r.To-r.From)/parts, 1)
		if gain*logTrend(blocks(s.change[r.From:r.To], width, newTaper(width).rms), significance) > 0 {
			return gain
		}
	}
	return 0
}

// logTrend returns the rise, from end to end, of the least-squares line through
// ln levels. It is 0 unless Student's t of the slope, ρ √((n − 2)/(1 − ρ²)), exceeds minT.
func logTrend(levels []float64, minT float64) float64 {
	n := len(levels)
	places, logs := floats.Span(make([]float64, n), 0, 1), make([]float64, n)
	floats.CumSum(logs[1:], logRatios(levels))
	rho := stat.Correlation(places, logs, nil)
	if _, rise := stat.LinearRegression(places, logs, nil, false); rho*rho*float64(n-2) > minT*minT*(1-rho*rho) {
		return rise
	}
	return 0
}

// trendsUp reports whether some detector has a significant upward trend over the last half of the run.
func (s *series) trendsUp() bool {
	const parts = 8 // of that half
	w := newTaper(max(s.late()/2/parts, 1))
	if len(w) < minWidth {
		return false
	}
	return slices.ContainsFunc(s.longDetectors(), func(d detector) bool {
		levels := s.lastLevels(d, w, parts)
		// Each further test is a further chance of a false alarm, so this one demands twice the significance.
		return levels[0] > max(s.printNoise(len(w)), roundingFloor*s.scale()) && logTrend(levels, 2*significance) > math.Log(slightGain)
	})
}

// valueRises reports whether the last quarter holds a value well above those of the two
// before. A slow oscillation can grow in that way while the change still falls.
func (s *series) valueRises() bool {
	const minRatio = 1.25
	before := max(s.quarterMax(2), s.quarterMax(3))
	// In noise, the largest of n values scatters by about 1/ln n of itself.
	noise := min(s.finalChange(), before/math.Log(float64(s.late()/4)))
	return s.quarterMax(4) > minRatio*before+max(driftFloor*s.scale(), s.printNoise(s.late()/4), noise)
}

// risesSteadily reports whether some envelope rises at a steady rate, though by too
// little to prove growth.
func (s *series) risesSteadily() bool {
	const steadySpread = 0.3 // of rates that are roughly equal
	rises := func(e envelope, minGain, maxSpread float64) bool {
		rates := e.rates()
		return e.resolved() && e.last() > e.noise && e.span() >= s.pulse.length && spread(rates) <= maxSpread && floats.Sum(rates) > math.Log(minGain)
	}
	for e := range s.envelopes() {
		if e.span() < s.late()/4 {
			break
		}
		steady := rises(e, slightGain, constantSpread) ||
			s.coversHalf(e.width) && (rises(e, faintGain, constantSpread) || rises(e, math.Sqrt(modestGain), steadySpread))
		if steady && !s.isAliasedBeat(e) {
			return true
		}
	}
	for e := range s.maskedEnvelopes() {
		// A line may come out from under the leakage of a stronger one only in the last two windows.
		emerges := e.isLine && s.coversHalf(e.width) &&
			e.last() > clearGain*e.levels[windows-2] && e.levels[windows-2] > clearGain*maxAbs(e.levels[:windows-2])
		if emerges || e.last() > e.earlierMax && rises(e, clearGain, steadySpread) {
			return true
		}
	}
	return false
}

// isAliasedBeat reports whether an envelope rises only because its windows keep step
// with a beat. Slightly narrower windows then show it falling as well as rising.
func (s *series) isAliasedBeat(e envelope) bool {
	detectors := s.longDetectors()
	d := detectors[slices.IndexFunc(detectors, func(d detector) bool { return d.name == e.name })]
	return !slices.ContainsFunc(detunedWidths(e.width), func(width int) bool {
		return slices.Min(s.envelopeOf(d, newTaper(width)).rates()) > -math.Log(modestGain)/2
	})
}
