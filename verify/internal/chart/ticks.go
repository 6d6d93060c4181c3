package chart

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot"
)

const (
	// slack keeps a tick that rounding has put just outside the range.
	slack = 1e-9
	// mostLetters is how much the labels of one axis may hold, and not touch.
	mostLetters = 56
	// An axis of about a right angle to a full turn steps by 15°, 30° or 60°.
	leastAngle, mostAngle, angleStep = 85, 420, 15
	// Labels have a power of ten outside these sizes, and commas from the third.
	leastPlain, mostPlain, leastGrouped = 2e-3, 2e6, 1e4
)

// The most decades that a logarithmic axis can span, and still have:
const (
	spanEven       = 0.6 // ticks at equal steps, as a linear one has
	spanLabels37   = 1.2 // labels at 3 and 7
	spanLabels25   = 2.2 // labels at 2 and 5
	spanMinorTicks = 7   // ticks at 2 to 9
	spanAllLabels  = 9   // a label at every power of ten
	spanAllTicks   = 45  // a tick at every power of ten
)

// Labels within a decade are written out in full between these powers of ten.
const lowestPlainDecade, highestPlainDecade = -3.1, 4.1

// Ticks implements [plot.Ticker].
func (s *scale) Ticks(low, high float64) []plot.Tick {
	if s.Log {
		return logTicks(low, high)
	}
	span := high - low
	step := roundStep(span / s.intervals)
	if angle := strings.Contains(s.Label, "°") || strings.Contains(s.Label, "deg"); angle && span >= leastAngle && span <= mostAngle {
		step = angleStep * math.Exp2(math.Floor(math.Log2(span/leastAngle)))
	}
	if !s.fractions && span >= 1 {
		step = max(step, 1)
	}
	ticks := linearTicks(low, high, step)
	for _, t := range ticks {
		if len(ticks)*utf8.RuneCountInString(t.Label) > mostLetters {
			return linearTicks(low, high, roundStep(1.5*step)) // the next round step
		}
	}
	return ticks
}

// roundStep returns the least of 1, 2, 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*decade >= x*(1-slack) {
			return m * decade
		}
	}
	return 10 * decade
}

func linearTicks(low, high, step float64) []plot.Tick {
	var ticks []plot.Tick
	size := max(math.Abs(low), math.Abs(high))
	for k := math.Ceil(low/step - slack); k*step <= high+slack*step; k++ {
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
	if size < leastPlain || size >= mostPlain {
		e := math.Floor(math.Log10(size))
		v, step, suffix = v/math.Pow(10, e), step/math.Pow(10, e), "×"+powerOfTen(int(e))
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+slack)))
	label := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	for i := len(label) - 3; decimals == 0 && size >= leastGrouped && i > 0; i -= 3 {
		label = label[:i] + "," + label[i:]
	}
	if v < 0 {
		label = "−" + label
	}
	return label + suffix
}

var raise = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func powerOfTen(e int) string { return "10" + raise.Replace(strconv.Itoa(e)) }

// logTicks marks a range of decades, at m × 10ᵉ. The wider it is, the fewer of those have a tick or a label.
func logTicks(low, high float64) []plot.Tick {
	span := high - low
	if from, to := math.Pow(10, low), math.Pow(10, high); span < spanEven && from > tiny && to < huge {
		ticks := linearTicks(from, to, roundStep((to-from)/(usualIntervals-1)))
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
		return ticks
	}
	var ticks []plot.Tick
	step := max(1, roundStep(span/spanAllLabels))
	for e := math.Floor(low); e <= high; e++ {
		for m := 1.0; m < 10; m++ {
			tick := plot.Tick{Value: e + math.Log10(m)}
			switch {
			case tick.Value < low || tick.Value > high:
				continue
			case span < spanLabels25 && (m == 1 || m == 2 || m == 5), span < spanLabels37 && (m == 3 || m == 7):
				v := m * math.Pow(10, e)
				if tick.Label = tickLabel(v, v, 1); low < lowestPlainDecade || high > highestPlainDecade {
					tick.Label = strings.TrimPrefix(strconv.Itoa(int(m))+"×", "1×") + powerOfTen(int(e))
				}
			case m == 1 && math.Mod(e, step) == 0:
				tick.Label = powerOfTen(int(e))
			case m == 1 && span > spanAllTicks, m > 1 && span > spanMinorTicks:
				continue
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}
