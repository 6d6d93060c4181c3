package chart

import (
	"math"

	"github.com/tdie/tdie/verify/result"
)

const (
	// Sums, ratios and powers of ten are safe between these sizes.
	tiny, huge = 1e-290, 1e300
	// resolution is the least range, relative to its values, that ticks can divide.
	resolution = 1e-12
	// usualIntervals is the most intervals between the ticks of a linear axis.
	usualIntervals = 7
)

// scale is an axis and the range of its data. A logarithmic one works in
// decades, so that no range can overflow.
type scale struct {
	result.Axis
	low, high float64
	fractions bool    // some value is not a whole number
	intervals float64 // the most between ticks, if it is linear
}

func newScale(a result.Axis) *scale {
	return &scale{Axis: a, intervals: usualIntervals, low: math.Inf(1), high: math.Inf(-1)}
}

// position returns where v lies on the axis: −Inf if it is below every range,
// and otherwise +Inf or NaN if it cannot be placed.
func (s *scale) position(v result.Number) float64 {
	switch x := float64(v); {
	case s.Log && x <= 0:
		return math.Inf(-1)
	case s.Log:
		return math.Log10(x)
	case math.Abs(x) > huge:
		return x * math.Inf(1)
	default:
		return x
	}
}

// share returns how far along the range a position lies, from 0 to 1.
func (s *scale) share(x float64) float64 { return (x - s.low) / (s.high - s.low) }

func finite(x float64) bool { return result.Number(x).Finite() }

func (s *scale) include(x float64) {
	if finite(x) {
		s.low, s.high = min(s.low, x), max(s.high, x)
		s.fractions = s.fractions || x != math.Trunc(x)
	}
}

// centre sets the range, whatever the data.
func (s *scale) centre(middle, reach float64) {
	s.low, s.high, s.fractions = middle-reach, middle+reach, true
}

// widen gives the range a usable extent, and a margin as a share of it.
func (s *scale) widen(margin float64) {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high: // no data
		s.low, s.high = 0, 1
	case s.high-s.low > max(resolution*size, tiny): // the values differ
	case s.Log || size < 10*tiny || !s.fractions && size < 10: // a decade, zero or a small count
		s.low, s.high = s.low-1, s.high+1
	default:
		s.low, s.high = s.low-size/10, s.high+size/10
	}
	pad := margin * (s.high - s.low)
	s.low, s.high = s.low-pad, s.high+pad
}
