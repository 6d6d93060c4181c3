package growth

import (
	"math"
	"slices"
)

// Noise floors, relative to the peak norm. In tdie's marches, rounding leaves up to
// 1e-12 in the change, and lets the static current wander by 1e-10 in 100,000 steps.
const (
	roundingFloor = 1e-11 // a change below this may be noise
	driftFloor    = 3e-10 // a shift of the value below this may be noise
)

// series is a trace, with what is known of its pulse and its noise.
type series struct {
	value  []float64 // a norm, or a signed sample
	change []float64
	pulse  pulse
	peak   float64 // of |value| under the pulse

	nonFinite bool    // it was cut before a NaN or an infinity
	stopped   bool    // Trace.BlewUp
	wholePeak float64 // Trace.Scale
	roundTrip int     // the steps that light takes across the body and back, or 0

	// isColumn marks the samples given to Classify, whose pulse and noise are unknown.
	isColumn bool
	signed   bool // some sample is negative, so it is not a norm
	digits   precision
}

func (s *series) setPulse(p pulse) {
	s.pulse, s.peak = p, maxAbs(s.value[:min(len(s.value), p.end+1)])
}

// dropNonFinite cuts the series before its first NaN or infinity.
func (s *series) dropNonFinite() {
	for i, v := range s.value {
		if !finite(v) || !finite(s.change[i]) {
			s.value, s.change, s.nonFinite = s.value[:i], s.change[:i], true
			return
		}
	}
}

// upTo returns the series of the first n steps.
func (s *series) upTo(n int) *series {
	head := *s
	head.value, head.change = s.value[:n], s.change[:n]
	return &head
}

// late returns the number of steps after the pulse.
func (s *series) late() int { return len(s.value) - s.pulse.end }

// pulseBlock returns about 1.5σ of a Gaussian pulse, which lasts 12σ, in steps.
func (s *series) pulseBlock() int { return s.pulse.end / 8 }

// tooShort reports whether too few steps follow the pulse to show a trend.
func (s *series) tooShort() bool { return s.late() < max(windows*minWidth, s.pulseBlock()) }

// block returns the number of steps over which a fit takes each RMS. It depends
// on no value of the trace, so rounding cannot change it.
func (s *series) block() int { return max(minWidth, min(s.pulseBlock(), s.late()/minBlocks)) }

// lastPart returns the last 1/parts of the late steps of x.
func (s *series) lastPart(x []float64, parts int) []float64 {
	return x[len(x)-max(s.late()/parts, minWidth):]
}

// ending returns the steps of x from which its final level is taken.
func (s *series) ending(x []float64) []float64 {
	const parts = 16
	return s.lastPart(x, parts)
}

// quarter returns quarter k of the late steps of x, for k from 1 to 4.
func (s *series) quarter(x []float64, k int) []float64 {
	width := s.late() / 4
	return x[len(x)-(5-k)*width:][:width]
}

// quarterMax returns the largest |value| in quarter k of the late steps.
func (s *series) quarterMax(k int) float64 { return maxAbs(s.quarter(s.value, k)) }

// lateMax returns the largest |value| after the pulse.
func (s *series) lateMax() float64 { return maxAbs(s.value[s.pulse.end:]) }

// timesPeak returns a multiple of the peak, or the noise of the whole current if
// this is a part of it that the pulse hardly excites.
func (s *series) timesPeak(factor float64) float64 {
	return max(factor*s.peak, driftFloor*s.wholePeak)
}

// scale returns the level to which the noise floors are relative.
func (s *series) scale() float64 { return max(s.peak, s.wholePeak) }

// lastDigit returns one unit of the last printed digit of a column's late values. It
// looks at the third quarter, which is past the pulse and before any growth has run away.
func (s *series) lastDigit() float64 {
	if !s.isColumn || s.late() < 4 {
		return 0
	}
	return s.digits.at(s.quarterMax(3))
}

// printNoise returns two units of the last printed digit, over the given number of last steps.
func (s *series) printNoise(steps int) float64 {
	return 2 * s.digits.at(maxAbs(s.value[len(s.value)-steps:]))
}

// finalChange returns the RMS change at the end of the run.
func (s *series) finalChange() float64 { return rms(s.ending(s.change)) }

// levelsOff reports whether the change has stopped falling.
func (s *series) levelsOff() bool {
	const minRatio = 0.8 // of its RMS in the last quarter to that in the one before
	return rms(s.quarter(s.change, 4)) >= minRatio*rms(s.quarter(s.change, 3))
}

// firstReaching returns the first step, from a given one, at which |value| reaches a level.
func (s *series) firstReaching(level float64, from int) int {
	return from + slices.IndexFunc(s.value[from:], func(v float64) bool { return math.Abs(v) >= level })
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
