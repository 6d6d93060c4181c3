package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// trend is what the envelope of the change does at the end of the run.
type trend int

const (
	bounded trend = iota
	suspect       // rising, as growth or the flank of a beat might
	growing
)

// finalChange returns the RMS change over the last sixteenth of the late steps.
func (s *series) finalChange() float64 {
	return rms(s.change[len(s.change)-max(s.late()/16, 8):])
}

// levelsOff reports whether the change has stopped falling.
func (s *series) levelsOff() bool {
	n, quarter := len(s.change), s.late()/4
	return rms(s.change[n-quarter:]) >= 0.8*rms(s.change[n-2*quarter:n-quarter])
}

// outrunsPulse reports whether the second half of the trace gains more than a
// pulse can. From 6σ before its peak, a Gaussian gains at most e⁶ that way.
func (s *series) outrunsPulse() bool {
	n := len(s.value)
	early := largest(s.value[:n/2])
	return n >= 16 && early > 0 && largest(s.value[n-n/8:]) > 1e4*early
}

// envelopeTrend seeks growth at every time scale. What sets the thresholds is
// the beat: out of a null its envelope rises at most linearly, so over five
// equal windows its last gain is at most 4/3, and its gains shrink.
func (s *series) envelopeTrend() trend {
	n, late := len(s.change), s.late()
	noise := max(roundingFloor*s.peak, 2*s.quantum)
	found := bounded

	// A linear rise gains at most 2 over the first half, and 3 over the third quarter.
	end := largest(s.change[n-max(late/16, 8):])
	if end > 4*max(largest(s.change[s.start:n-late/2]), noise) || end > 10*max(largest(s.change[n-late/2:n-late/4]), noise) {
		if !s.rising {
			return growing
		}
		found = suspect
	}

	for width := range s.widths(s.block()) {
		levels := tail(s.change, width, rms)
		g, last, span := gains(levels, s.quantum/4), levels[windows-1], windows*width
		total := floats.Sum(g)
		// An echo or a beat returns to a level that was seen shortly before.
		before := s.change[max(s.start, n-span-max(2*span, late/8)) : n-span]
		record := last > largest(blocks(before, width, rms))
		switch {
		case last <= 2*s.quantum:
		case even(g, 0.95) && total > math.Log(5) && (last > noise || total > math.Log(100)) && (record || span >= late/16):
			return growing
		case s.rising && !(even(g, 0.95) && span >= late/2):
			if last > noise && sustained(g, 0) && total > math.Log(1.5) {
				found = suspect
			}
		case record && sustained(g, math.Log(3)):
			return growing
		case last <= noise:
		case record && sustained(g, math.Log(1.5)):
			return growing
		case span >= late/2 && even(g, 0.9) && total > math.Log(1.1):
			return growing
		case span >= late/2 && even(g, 0.9) && total > math.Log(1.01):
			found = suspect
		case record && span >= late/8 && sustained(g, 0) && total > math.Log(1.5):
			found = suspect
		}
	}
	return found
}

// hiddenGrowth seeks growth at zero frequency and at the Nyquist frequency,
// where marching schemes most often fail. Window means show it under ringing,
// noise or coarse printing that still dominates the change.
func (s *series) hiddenGrowth(r *Result) bool {
	if s.rising {
		return false
	}
	if s.meanGrows(r, s.value, "its mean") {
		return true
	}
	if !s.sampled {
		return false
	}
	alternating := slices.Clone(s.value)
	for i := 1; i < len(alternating); i += 2 {
		alternating[i] = -alternating[i]
	}
	return s.meanGrows(r, alternating, "a part that alternates in sign")
}

func (s *series) meanGrows(r *Result, x []float64, what string) bool {
	n := len(x)
	for width := range s.widths(max(s.block(), s.late()/100)) {
		steps, _ := outward(differences(tail(x, width, smoothMean)))
		last := steps[len(steps)-1]
		if slices.Min(steps) <= 0 || last <= max(driftFloor*s.peak, 2*s.quantum) {
			continue
		}
		// A slow oscillation returns to a level that was seen before.
		before := blocks(x[max(s.start, n-3*windows*width):n-width], width, smoothMean)
		g := gains(steps, 0)
		if !even(g, 0.85) || slices.Min(g) < math.Log(1.25) || last < largest(differences(before)) {
			continue
		}
		r.Fitted, r.From, r.To = true, n-windows*width, n
		r.Rate = floats.Sum(g) / float64(len(g)*width)
		r.Intercept = math.Log(last/float64(width)) - r.Rate*float64(n-width)
		r.conclude(Exponential, "%s grows from step %d on, by %.2g of the pulse's peak in the last %d steps", what, r.From, last/s.peak, width)
		return true
	}
	return false
}

// outward flips steps in place so that the last is positive, and returns the sign it had.
func outward(steps []float64) ([]float64, float64) {
	sign := math.Copysign(1, steps[len(steps)-1])
	floats.Scale(sign, steps)
	return steps, sign
}

// drift returns the pace per step of a mean, or an amplitude, that moves on
// without slowing.
func (s *series) drift() (pace float64, ok bool) {
	// Windows far shorter than the pulse would follow its carrier.
	for width := range s.widths(min(s.late()/windows, max(s.late()/4/windows, s.start/3))) {
		means := tail(s.value, width, smoothMean)
		steps, sign := outward(differences(means))
		total := floats.Sum(steps)
		if total <= max(driftFloor*s.peak, 2*s.quantum) {
			continue
		}
		// What printing and white noise can put into a step between means.
		slack := s.quantum/2 + 4*s.finalChange()/math.Sqrt(float64(width))
		if !s.sampled || total < 12*slack {
			slack = min(s.quantum/2, total/12)
		}
		// The shorter the stretch, the straighter it must be to be no slow oscillation.
		bend := 0.1 * float64(windows*width) / float64(s.late()) * slices.Max(steps)
		first, last := steps[0], steps[len(steps)-1]
		if slices.Min(steps) <= 0 || last < slices.Max(steps)-bend-slack || largest(differences(differences(steps))) > bend+2*slack {
			continue
		}
		// An oscillation whose period divides the width leaks into every mean alike.
		pace = sign * total / float64((windows-1)*width)
		other := max(width*6/7, 8)
		if again := floats.Sum(differences(tail(s.value, other, smoothMean))) / float64((windows-1)*other); math.Abs(again/pace-1) > 0.25 {
			continue
		}
		shrinks := math.Abs(means[windows-1]) < math.Abs(means[0]) && means[0]*means[windows-1] > 0
		switch {
		case shrinks && !s.sampled:
		case shrinks && last/first < math.Sqrt(means[windows-2]/means[0]): // a slow exponential decay
		case !s.sampled && s.swells(width, means):
		default:
			return pace, true
		}
	}
	// An amplitude in proportion to time, as at a double eigenvalue on the unit circle.
	width := s.late() / windows
	levels := tail(s.value, width, rms)
	if steps := differences(levels); even(steps, 0.85) && levels[windows-1] > 1.5*levels[0]+driftFloor*s.peak+s.quantum {
		return floats.Sum(steps) / float64((windows-1)*width), true
	}
	return 0, false
}

// swells reports whether a rising norm is an oscillation's: the current then
// travels far more than its norm gains, and its change rises in proportion.
func (s *series) swells(width int, means []float64) bool {
	levels := tail(s.change, width, rms)
	travel := floats.Sum(levels) * float64(width)
	gain := means[windows-1] / means[0]
	return travel > 10*(means[windows-1]-means[0]) && (gain < 1.1 || levels[windows-1] > math.Sqrt(gain)*levels[0])
}
