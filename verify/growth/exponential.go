package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// duration is how much of the trace an envelope spans.
type duration int

const (
	anyLength  duration = iota
	onePulse            // the pulse's length, or a round trip: longer than the front of an echo
	halfTheRun          // half the late steps, and the pulse's length
)

// criterion is one way for an envelope to prove growth.
type criterion struct {
	minGain     float64 // the last level over the first
	maxSpread   float64 // of the rates from window to window
	minDuration duration
}

// growthCriteria demand a more constant rate of a smaller or briefer gain. The flank
// of a beat is nearly exponential about its point of inflection, with a spread that goes
// as (ln gain)². The front of a Gaussian has a spread over 3% wherever it gains 100,
// down to 1e-25 of its peak.
var growthCriteria = []criterion{
	{minGain: 1.2, maxSpread: 0.005, minDuration: halfTheRun},
	{minGain: 2, maxSpread: 0.03, minDuration: halfTheRun},
	{minGain: 5, maxSpread: 0.1, minDuration: onePulse},
	{minGain: 50, maxSpread: 0.6, minDuration: onePulse}, // growth with beats
	{minGain: 100, maxSpread: 0.03, minDuration: anyLength},
}

// maskedCriteria are for masked envelopes. A trace has many of those, and so many
// chances of a false alarm, so only a clean exponential counts.
var maskedCriteria = []criterion{{minGain: 3, maxSpread: 0.05, minDuration: onePulse}}

// minFinalRate is the least share of its greatest rate at which growth may end.
// A beat rises linearly out of a null, and ends at about a quarter.
const minFinalRate = 0.8

// grows fails a trace that ends in exponential growth.
func (s *series) grows(r *Result) bool {
	for e := range s.envelopes() {
		if s.provesGrowth(e, growthCriteria) && !s.mayBeEcho(e) && !s.mayBeChirp(e) {
			s.concludeGrowth(r, e)
			return true
		}
	}
	for e := range s.maskedEnvelopes() {
		if s.provesGrowth(e, maskedCriteria) && !s.mayBeEcho(e) && !s.endsInBurst(e.width) && !s.mayBeLeakage(e) {
			s.concludeGrowth(r, e)
			return true
		}
	}
	return false
}

// provesGrowth reports whether an envelope is exponential by one of the criteria, and is not noise.
func (s *series) provesGrowth(e envelope, criteria []criterion) bool {
	const (
		// Deep beats make the rate of true growth uneven. These suffice if it ends above the pulse.
		minGainWithBeats, maxSpreadWithBeats = 50, 0.8
		// minGainInNoise is needed below the rounding floor.
		minGainInNoise = 100
		// minGainBelowEpsilon is needed below the machine epsilon of a solver's peak,
		// where the rounding of the static loop currents creeps up.
		minGainBelowEpsilon = 1e6
	)
	// A beat or a slow oscillation only returns to a level that it had shortly before.
	newHigh := e.last() > e.earlierMax
	if brief := e.span() < s.late()/16; !e.resolved() || brief && !newHigh {
		return false
	}
	rates := e.rates()
	gain, rateSpread := math.Exp(floats.Sum(rates)), spread(rates)
	uneven := rateSpread > constantSpread
	switch {
	case s.outgrowsPulse(e) && gain >= minGainWithBeats && rateSpread <= maxSpreadWithBeats && !slowsDown(rates):
		return true
	case uneven && (slowsDown(rates) || rates[len(rates)-1] < minFinalRate*slices.Max(rates) || !newHigh || !s.pulse.seen):
		return false
	case e.last() < e.noise && (gain < minGainInNoise || uneven):
		return false
	case e.last() < epsilon*s.scale() && !s.isColumn && gain < minGainBelowEpsilon:
		return false
	}
	return meetsAny(criteria, gain, rateSpread, s.durationOf(e))
}

func meetsAny(criteria []criterion, gain, spread float64, d duration) bool {
	return slices.ContainsFunc(criteria, func(c criterion) bool { return gain >= c.minGain && spread <= c.maxSpread && d >= c.minDuration })
}

func (s *series) durationOf(e envelope) duration {
	switch {
	case e.span() >= s.pulse.length && s.coversHalf(e.width):
		return halfTheRun
	case e.span() >= s.pulse.length, s.roundTrip > 0 && e.span() > s.roundTrip:
		return onePulse
	}
	return anyLength
}

// outgrowsPulse reports whether an envelope spans half the run, and the trace ends
// higher than a stable one may.
func (s *series) outgrowsPulse(e envelope) bool {
	return s.pulse.seen && s.durationOf(e) == halfTheRun && maxAbs(s.value[len(s.value)-e.width:]) > s.timesPeak(maxStableLevel)
}

// concludeGrowth takes the rate from a fit to the change if that is what grows,
// and otherwise from the envelope.
func (s *series) concludeGrowth(r *Result, e envelope) {
	n := len(s.value)
	if e.name == changePerStep {
		s.fitGrowth(r)
	}
	if !(r.Rate > 0) {
		r.Fitted, r.From, r.To = true, n-e.span(), n
		r.Rate = e.ratePerStep()
		r.Intercept = math.Log(s.finalChange()) - r.Rate*float64(n)
	}
	r.conclude(Exponential, "%s grows from step %d on, to %.2g of the pulse's peak", e.name, r.From, e.last()/s.peak)
}

// The rest of this file recognises bounded signals that look like growth.

// mayBeEcho reports whether a rise could be the pulse coming back. It may if it fits
// within a round trip, or if it stays below the peak and has the rate of the pulse's front.
func (s *series) mayBeEcho(e envelope) bool {
	const maxRatio = 2 // between two rates that are alike
	rate := e.ratePerStep()
	likeFront := rate > s.pulse.frontRate/maxRatio && rate < s.pulse.frontRate*maxRatio
	return s.withinRoundTrip(e.span()) || likeFront && s.lateMax() <= s.peak
}

// withinRoundTrip reports whether the last steps are briefer than a round trip
// across the body, and weaker than the round trip before them, as an echo is.
func (s *series) withinRoundTrip(steps int) bool {
	from := len(s.change) - steps
	return steps <= s.roundTrip && maxAbs(s.change[from:]) < maxAbs(s.change[max(from-s.roundTrip, 0):from])
}

// mayBeChirp reports whether a column that may still be driven keeps its amplitude while
// the envelope rises. The change of a swept sine rises with its frequency.
func (s *series) mayBeChirp(e envelope) bool {
	from := len(s.value) - e.width
	last := maxAbs(s.value[from:])
	return s.isColumn && !s.pulse.seen && last > undrivenLevel*s.peak && last < slightGain*maxAbs(s.value[:from])
}

// mayBeLeakage reports whether a weak line could be spectral leakage from a swept
// sine that is still on, and is nearing the line's frequency.
func (s *series) mayBeLeakage(e envelope) bool {
	const maxLeakage = 1e-3 // of the peak
	return e.isLine && !s.pulse.seen && e.last() < maxLeakage*s.peak && s.changeRises(e.width)
}

// changeRises reports whether the change gains from each of the last windows to the next.
func (s *series) changeRises(width int) bool {
	return slices.Min(logRatios(lastWindows(s.change, width, newTaper(width).rms))) > math.Log(slightGain)
}

// endsInBurst reports whether the last window is far louder than the one before.
// The edge of its taper then decides what each component seems to gain.
func (s *series) endsInBurst(width int) bool {
	const burstGain = 10
	levels := lastWindows(s.change, width, rms)
	return levels[windows-1] > burstGain*levels[windows-2]
}
