package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// minBlocks is the fewest blocks into which a stretch is cut for a fit, if it is long enough.
const minBlocks = 16

// fitDecay fits the ring-down. A block's weight falls smoothly to zero over the
// decade above the floor, so the rate is a continuous function of the trace:
// there is no last block for rounding to move in or out of the range.
func (s *series) fitDecay(r *Result) {
	const diedAway = 0.01 // of its crest, the most that a past echo leaves in the last quarter
	floor := s.decayFloor()
	weight := func(level float64) float64 {
		x := min(max(math.Log10(level/floor), 0), 1)
		return x * x * (3 - 2*x)
	}
	s.fit(r, s.pulse.end, s.block(), weight)
	// The quiet before an echo tilts the line up, however long the run. Once the
	// echo has died away, the ring-down is what follows the loudest step.
	loudest := s.pulse.end + floats.MaxIdx(s.change[s.pulse.end:])
	if s.significantGain(*r) > 0 && maxAbs(s.lastPart(s.change, 4)) < diedAway*s.change[loudest] {
		r.Fitted, r.Rate, r.Intercept, r.From, r.To = false, math.NaN(), math.NaN(), 0, 0
		s.fit(r, loudest, s.block(), weight)
	}
}

// decayFloor returns the change below which the ring-down is not fitted.
func (s *series) decayFloor() float64 {
	const (
		// solverFloor is relative to the peak. Above it, rounding moves a rate by well
		// under 1e-6 of itself, so that a golden can hold the rate.
		solverFloor = 1e-7
		// A column whose change levels off below maxNoise of its late maximum has met its noise floor.
		maxNoise = 1e-2
	)
	if !s.isColumn {
		return solverFloor * s.peak
	}
	floor := max(roundingFloor*s.peak, 2*s.lastDigit())
	if noise := s.finalChange(); s.levelsOff() && noise < maxNoise*maxAbs(s.change[s.pulse.end:]) {
		floor = max(floor, 2*noise)
	}
	return floor
}

// fitGrowth fits the upper half, in logarithms, of the rise from the lowest
// block. By then the fastest mode has left the others behind.
func (s *series) fitGrowth(r *Result) {
	const minFittedBlocks = 4
	n, width, from := len(s.change), s.block(), s.pulse.end
	if s.late() < windows*width {
		from = n / 2
	}
	width = max(min(width, (n-from)/minBlocks), 1)
	from += (n - from) % width // so that the last block ends with the trace
	levels := blocks(s.change[from:], width, rms)
	if len(levels) == 0 {
		return
	}
	lowest := floats.MinIdx(levels)
	trough := max(levels[lowest], s.lastDigit(), epsilon*min(s.peak, slices.Max(levels)))
	middle := math.Sqrt(trough) * math.Sqrt(slices.Max(levels[lowest:]))
	from += width * (lowest + max(slices.IndexFunc(levels[lowest:], func(v float64) bool { return v >= middle }), 0))
	from = max(min(from, n-minWidth), 0)
	s.fit(r, from, max(min(width, (n-from)/minFittedBlocks), 1), func(float64) float64 { return 1 })
}

// fit sets r's line by weighted least squares through ln(block RMS of the change),
// from a given step on. It leaves r alone if the blocks have too little weight.
func (s *series) fit(r *Result, from, width int, weight func(level float64) float64) {
	const minWeight = 3 // three whole blocks
	var steps, logs, weights []float64
	for k, level := range blocks(s.change[from:], width, rms) {
		if w := weight(level); level > 0 && w > 0 {
			steps = append(steps, float64(from+k*width)+float64(width-1)/2)
			logs, weights = append(logs, math.Log(level)), append(weights, w)
		}
	}
	if floats.Sum(weights) < minWeight {
		return
	}
	r.Fitted = true
	r.Intercept, r.Rate = stat.LinearRegression(steps, logs, weights, false)
	r.From = int(steps[0] - float64(width-1)/2)
	r.To = int(steps[len(steps)-1] + float64(width+1)/2)
}
