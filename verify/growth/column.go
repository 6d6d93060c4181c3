package growth

import (
	"math"
	"slices"
)

// Classify judges one quantity sampled at equal steps: a signed component of a
// current, or a norm. It finds for itself the end of the pulse, any padding, and
// the number of digits to which the samples were printed.
func Classify(samples []float64) Result { return classify(samples, precisionOf(samples), 0) }

// Decibel is one decibel in nepers: the amplitude of x dB is exp(Decibel × x).
const Decibel = math.Ln10 / 20

// ClassifyLogarithms is [Classify] for the amplitudes exp(unit × sample). The unit
// is in nepers: [Decibel] for samples in dB, or 1 for natural logarithms.
func ClassifyLogarithms(samples []float64, unit float64) Result {
	amplitudes, lateSize := make([]float64, len(samples)), 0.0
	for i, x := range samples {
		if amplitudes[i] = math.Exp(unit * x); finite(x) && i >= len(samples)/2 {
			lateSize = max(lateSize, math.Abs(x))
		}
	}
	// The last digit of a logarithm is a relative error in the amplitude.
	digits := precision{relative: max(unit*precisionOf(samples).at(lateSize), epsilon)}
	return classify(amplitudes, digits, 1)
}

// classify judges a column. unfilled is the value of a sample that was never written:
// 0, or 1 if the column held logarithms.
func classify(samples []float64, digits precision, unfilled float64) Result {
	s := &series{value: samples, change: make([]float64, len(samples)), isColumn: true, digits: digits}
	for i := 1; i < len(samples); i++ {
		s.change[i] = math.Abs(samples[i] - samples[i-1])
	}
	s.dropNonFinite()
	s.signed = slices.ContainsFunc(s.value, func(v float64) bool { return v < 0 })
	r := s.judgeColumn(unfilled)
	if r.Verdict != Unstable {
		s.failIfClipped(&r)
	}
	return r
}

// judgeColumn judges the part of a column that was computed, and not its padding.
func (s *series) judgeColumn(unfilled float64) Result {
	computed := s.withoutPadding()
	computed.findPulse()
	if r, ok := computed.grewUntilReset(); ok {
		return r
	}
	// The constant that follows a pulse of finite length is its true tail.
	if computed == s || computed.tooShort() && computed.fadesOut() {
		s.findPulse()
		return s.judge()
	}
	return computed.judgePadded(s.value[len(s.value)-1], unfilled)
}
