package growth

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// Classify judges one quantity sampled at equal steps: a signed component of a
// current, or a norm. It finds the end of the pulse itself, and the number of
// digits to which the samples were printed.
func Classify(samples []float64) Result {
	s := series{value: samples, change: make([]float64, len(samples)), sampled: true}
	for i := 1; i < len(samples); i++ {
		s.change[i] = math.Abs(samples[i] - samples[i-1])
	}
	nonFinite := s.dropNonFinite()
	s.findPulse()
	if s.late() > 0 {
		// The third quarter is past the pulse, and before any growth has run away.
		n, late := len(s.value), s.late()
		s.quantum = resolution(s.value, largest(s.value[n-late/2:n-late/4]))
	}
	return s.judge(nonFinite, false)
}

// findPulse takes the pulse to be the first maximum of the change after which
// the trace falls well away; the largest value may belong to growth instead. A
// Gaussian passes 1% of its peak 3σ before it, and is over 6σ after it.
func (s *series) findPulse() {
	const hold = 4 // blocks for which a fall must last, to be no zero crossing
	n := len(s.change)
	width := max(8, n/64)
	levels := blocks(s.change, width, largest)
	falls := make([]float64, max(len(levels)-hold, 0))
	for k := range falls {
		if before := largest(levels[:k+1]); before > 0 {
			falls[k] = before / max(largest(levels[k+1:k+1+hold]), fitFloor*before)
		}
	}
	deepest := largest(falls)
	if deepest < 2 {
		s.start, s.rising = n/4, true
		return
	}
	k := slices.IndexFunc(falls, func(fall float64) bool { return fall >= max(2, math.Sqrt(deepest)) })
	crest := floats.MaxIdx(s.change[:(k+1)*width])
	onset := slices.IndexFunc(s.change, func(v float64) bool { return v >= 0.01*s.change[crest] })
	// A resonance or a beat can put the crest late; the pulse is over once the trace has fallen.
	s.start = min(crest+2*(crest-onset)+1, max((k+1)*width, n/2))
}

// resolution returns the spacing, near the given magnitude, of the numbers that
// x was rounded to: by significant digits, by decimal places or to float32.
func resolution(x []float64, magnitude float64) float64 {
	digits, place, single := 0, math.MaxInt, true
	var text []byte
	for i := 0; i < len(x); i += 1 + len(x)/4096 {
		if x[i] == 0 {
			continue
		}
		text = strconv.AppendFloat(text[:0], math.Abs(x[i]), 'e', -1, 64)
		mantissa, power, _ := bytes.Cut(text, []byte("e"))
		exponent, _ := strconv.Atoi(string(power)) // AppendFloat wrote it
		count := max(len(mantissa)-1, 1)
		digits, place = max(digits, count), min(place, exponent-count+1)
		single = single && float64(float32(x[i])) == x[i]
	}
	if digits == 0 {
		return 0
	}
	spacing := max(math.Pow10(place), 0x1p-52*magnitude)
	if magnitude > 0 {
		spacing = max(spacing, math.Pow10(int(math.Floor(math.Log10(magnitude)))-digits+1))
	}
	if single {
		spacing = max(spacing, 0x1p-23*magnitude)
	}
	return spacing
}
