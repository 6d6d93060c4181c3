package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"github.com/tdie/tdie/verify/result"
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
	return &scale{Axis: a, intervals: 7, low: math.Inf(1), high: math.Inf(-1)}
}

// position returns where v lies on the axis: −Inf if it is below every range,
// and otherwise +Inf or NaN if it cannot be placed.
func (s *scale) position(v result.Number) float64 {
	switch x := float64(v); {
	case s.Log && x <= 0:
		return math.Inf(-1)
	case s.Log:
		return math.Log10(x)
	case math.Abs(x) > 1e300:
		return x * math.Inf(1)
	default:
		return x
	}
}

func finite(x float64) bool { return result.Number(x).Finite() }

func (s *scale) include(x float64) {
	if finite(x) {
		s.low, s.high = min(s.low, x), max(s.high, x)
		s.fractions = s.fractions || x != math.Trunc(x)
	}
}

// widen gives the range a usable extent, and a margin as a share of it.
func (s *scale) widen(margin float64) {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high:
		s.low, s.high = 0, 1
	case s.high-s.low > max(1e-12*size, 1e-300):
	case s.Log || size < 1e-290 || !s.fractions && size < 10:
		s.low, s.high = s.low-1, s.high+1
	default:
		s.low, s.high = s.low-size/10, s.high+size/10
	}
	pad := margin * (s.high - s.low)
	s.low, s.high = s.low-pad, s.high+pad
}

// Ticks implements [plot.Ticker].
func (s *scale) Ticks(low, high float64) []plot.Tick {
	if s.Log {
		return logTicks(low, high)
	}
	step := roundStep((high - low) / s.intervals)
	if angle := strings.Contains(s.Label, "°") || strings.Contains(s.Label, "deg"); angle && high-low >= 85 && high-low <= 420 {
		step = 15 * math.Exp2(math.Floor(math.Log2((high-low)/85)))
	}
	if !s.fractions && high-low >= 1 {
		step = max(step, 1)
	}
	ticks := linearTicks(low, high, step)
	if letters := len(ticks) * len([]rune(longestLabel(ticks))); letters > 56 {
		return linearTicks(low, high, roundStep(1.5*step))
	}
	return ticks
}

func longestLabel(ticks []plot.Tick) (longest string) {
	for _, t := range ticks {
		if len(t.Label) > len(longest) {
			longest = t.Label
		}
	}
	return longest
}

// roundStep returns the least of 1, 2, 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*decade >= x*(1-1e-9) {
			return m * decade
		}
	}
	return 10 * decade
}

func linearTicks(low, high, step float64) []plot.Tick {
	var ticks []plot.Tick
	size := max(math.Abs(low), math.Abs(high))
	for k := math.Ceil(low/step - 1e-9); k*step <= high+1e-9*step; k++ {
		ticks = append(ticks, plot.Tick{Value: min(max(k*step, low), high), Label: tickLabel(k*step, step, size)})
	}
	return ticks
}

// tickLabel writes v to the precision of step, in one notation for a whole axis
// whose values reach the given size.
func tickLabel(v, step, size float64) string {
	if v == 0 {
		return "0"
	}
	suffix := ""
	if size < 2e-3 || size >= 2e6 {
		e := math.Floor(math.Log10(size))
		v, step, suffix = v/math.Pow(10, e), step/math.Pow(10, e), "×"+powerOfTen(int(e))
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	label := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	for i := len(label) - 3; decimals == 0 && size >= 1e4 && i > 0; i -= 3 {
		label = label[:i] + "," + label[i:]
	}
	if v < 0 {
		label = "−" + label
	}
	return label + suffix
}

// logTicks marks a range of decades: at powers of ten if there are enough of
// them, at 1, 2 and 5 in a short range, and evenly within less than that.
func logTicks(low, high float64) []plot.Tick {
	span := high - low
	if from, to := math.Pow(10, low), math.Pow(10, high); span < 0.6 && from > 1e-290 && to < 1e300 {
		ticks := linearTicks(from, to, roundStep((to-from)/6))
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
		return ticks
	}
	var ticks []plot.Tick
	step := max(1, roundStep(span/9))
	for e := math.Floor(low); e <= high; e++ {
		for m := 1.0; m < 10; m++ {
			tick := plot.Tick{Value: e + math.Log10(m)}
			switch {
			case tick.Value < low || tick.Value > high:
				continue
			case span < 2.2 && slices.Contains([]float64{1, 2, 5}, m), span < 1.2 && (m == 3 || m == 7):
				v := m * math.Pow(10, e)
				if tick.Label = tickLabel(v, v, 1); low < -3.1 || high > 4.1 {
					tick.Label = strings.TrimPrefix(strconv.Itoa(int(m))+"×", "1×") + powerOfTen(int(e))
				}
			case m == 1 && math.Mod(e, step) == 0:
				tick.Label = powerOfTen(int(e))
			case m == 1 && span > 45, m > 1 && span > 7:
				continue // minor ticks would crowd
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
