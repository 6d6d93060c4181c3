package growth

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// envelope is the level of one quantity in consecutive windows at the end of the trace.
type envelope struct {
	name   string // of the quantity, as the subject of a sentence
	levels []float64
	width  int // of a window, in steps
	// floor is the least level that the printed digits resolve, and noise the level of rounding.
	floor, noise float64
	// earlierMax is the largest level shortly before these windows. It is found only
	// if the levels rise, and is 0 otherwise.
	earlierMax float64
	isLine     bool // it follows one line of the spectrum
}

// span returns the number of steps that the windows cover.
func (e envelope) span() int { return len(e.levels) * e.width }

func (e envelope) last() float64 { return e.levels[len(e.levels)-1] }

// rates returns the growth from each window to the next, in nepers.
func (e envelope) rates() []float64 { return logRatios(e.levels) }

// ratePerStep returns the mean growth from the first window to the last, in nepers a step.
func (e envelope) ratePerStep() float64 { return floats.Sum(e.rates()) / float64(e.span()-e.width) }

// resolved reports whether the envelope ends above the floor, and begins at a level
// that the average over a window still shows.
func (e envelope) resolved() bool {
	const averagingGain = 8 // how far below the floor that is
	return e.last() > e.floor && e.levels[0] > e.floor/averagingGain
}

// detector is an envelope detector: it gives the level of the trace in the window w
// that ends just before the step end.
type detector struct {
	name  string
	level func(w taper, end int) float64
}

const changePerStep = "its change per step"

// detectors returns the RMS of the change and, for a column, its swing: the RMS about
// its mean. The swing shows a slow oscillation in noise, which the change misses.
func (s *series) detectors() []detector {
	change := func(w taper, end int) float64 { return w.rms(s.change[:end]) }
	swing := func(w taper, end int) float64 { return w.rmsAbout(s.value[:end], w.mean(s.value[:end])) }
	all := []detector{{name: changePerStep, level: change}}
	if s.isColumn {
		all = append(all, detector{name: "its swing", level: swing})
	}
	return all
}

// longDetectors adds the amplitude of a signed column, which is trusted only over
// half the run or more.
func (s *series) longDetectors() []detector {
	if !s.signed {
		return s.detectors()
	}
	return append(s.detectors(), detector{name: "its amplitude", level: s.amplitude})
}

// amplitude returns the root of Teager's energy, d_i² − d_{i−m} d_{i+m}, where d is the
// difference over m steps. For one sinusoid that is in proportion to the amplitude, even
// over a fraction of a period.
func (s *series) amplitude(w taper, end int) float64 {
	const lagsPerWindow = 8
	m, x := max(len(w)/lagsPerWindow, 1), s.value
	size := maxAbs(x[max(end-len(w)-3*m, 0):end])
	energy := 0.0
	for k, weight := range w {
		if i := end - len(w) + k; i >= 3*m && size > 0 {
			a, b, c := (x[i]-x[i-m])/size, (x[i-m]-x[i-2*m])/size, (x[i-2*m]-x[i-3*m])/size
			energy += weight * (b*b - a*c)
		}
	}
	return size * math.Sqrt(max(energy, 0))
}

// envelopes yields the envelope from each detector at each time scale, longest first.
func (s *series) envelopes() iter.Seq[envelope] {
	return func(yield func(envelope) bool) {
		for width := range s.widths(minWidth) {
			w, detectors := newTaper(width), s.detectors()
			if s.coversHalf(width) {
				detectors = s.longDetectors()
			}
			for _, d := range detectors {
				if !yield(s.envelopeOf(d, w)) {
					return
				}
			}
		}
	}
}

// lastLevels returns a detector's level in each of the last count windows.
func (s *series) lastLevels(d detector, w taper, count int) []float64 {
	levels := make([]float64, count)
	for k := range levels {
		levels[count-1-k] = d.level(w, len(s.value)-k*len(w))
	}
	return levels
}

// lookBack is how many of its own spans before an envelope are searched for earlierMax.
const lookBack = 2

func (s *series) envelopeOf(d detector, w taper) envelope {
	width := len(w)
	e := envelope{name: d.name, levels: s.lastLevels(d, w, windows), width: width, floor: s.printNoise(width), noise: roundingFloor * s.scale()}
	if slices.IsSorted(e.levels) {
		start := len(s.value) - e.span()
		earliest := max(s.pulse.end, start-max(lookBack*e.span(), s.late()/8))
		for end := start; end-width >= earliest; end -= width {
			e.earlierMax = max(e.earlierMax, d.level(w, end))
		}
	}
	return e
}
