package growth

import (
	"math"
	"slices"
)

// pulse is the excitation, as given or as found in the trace.
type pulse struct {
	end    int // the first step after it
	length int // the steps that it takes to pass one point
	// seen is false if the trace never fell well below a crest, so that end is a guess.
	seen bool
	// frontRate is the growth of its leading edge in nepers a step, or 0 if that was not measured.
	frontRate float64
}

// A pulse has passed when the change has stayed under quietLevel of its crest for half
// as long as the pulse took, and for at least minQuietSteps. Neither a sine near its
// extremum nor white noise has so low a change for so long.
const quietLevel, minQuietSteps = 0.25, 16

// onsetLevel, of the crest, is where a pulse begins: 3σ before it, for a Gaussian.
const onsetLevel = 0.01

// findPulse takes for the pulse the highest crest of the change from which the trace falls
// well away, since a lower one may be a precursor. It takes the first crest instead
// if what follows that is growth up to a ceiling.
func (s *series) findPulse() {
	pulses := s.candidatePulses()
	if len(pulses) == 0 {
		s.setPulse(guessedPulse(len(s.value)))
		return
	}
	s.setPulse(pulses[0])
	if len(pulses) > 1 && (s.tooShort() || !s.grewToCeiling(&Result{})) {
		s.setPulse(pulses[len(pulses)-1])
	}
}

// guessedPulse takes the first quarter of a trace for a pulse that was not seen to pass.
func guessedPulse(steps int) pulse { return pulse{end: steps / 4, length: steps / 4} }

// candidatePulses returns the crests from which the trace falls well away, each higher than the last.
func (s *series) candidatePulses() (found []pulse) {
	crest, onset, lastLoud, passed := 0, 0, 0, true
	for i, change := range s.change {
		if change > s.change[crest] {
			crest, passed = i, false
			for s.change[onset] < onsetLevel*change {
				onset++
			}
		}
		if change >= quietLevel*s.change[crest] {
			lastLoud = i
		}
		if passed || i-lastLoud < max(minQuietSteps, (lastLoud-onset)/2) {
			continue
		}
		passed = true
		if s.change[crest] > printedUnits*s.digits.place {
			// A Gaussian ends 6σ after its crest. A resonance can put the crest late, hence the cap.
			end := min(crest+2*(crest-onset)+1, max(lastLoud+1, len(s.change)/2))
			found = append(found, pulse{end: end, length: end - onset, seen: true, frontRate: frontRate(s.change[:crest+1])})
		}
	}
	return found
}

// frontRate returns the growth per step of a leading edge, which ends at its crest.
func frontRate(front []float64) float64 {
	const low, high = 1e-3, 0.2 // the shares of the crest between which it is measured
	reaching := func(share float64) int {
		return slices.IndexFunc(front, func(v float64) bool { return v >= share*front[len(front)-1] })
	}
	if from, to := reaching(low), reaching(high); to > from {
		return math.Log(front[to]/front[from]) / float64(to-from)
	}
	return 0
}
