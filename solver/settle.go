package solver

import (
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/tdie/tdie/solver/field"
)

const (
	// MaxUnsettled is the change of the far field, 0.03 dB, above which a run is
	// said to have ended too soon.
	MaxUnsettled = 3e-3
	// settledChange is the change, 0.001 dB, at which a run of no set length ends.
	settledChange = 1e-4
	// maxRingDown is the longest that such a run goes on after its pulse, in shortest epochs.
	maxRingDown = 500
	// pulseSigmas is the length of the pulse, in units of its width σ.
	pulseSigmas = 12
)

// monitorDirections are where the far field is monitored. They are off every axis and
// plane of symmetry, so that no pattern has a null at them all.
var monitorDirections = []field.Direction{
	{ThetaDeg: 23, PhiDeg: 11}, {ThetaDeg: 61, PhiDeg: 149}, {ThetaDeg: 83, PhiDeg: 283},
	{ThetaDeg: 103, PhiDeg: 59}, {ThetaDeg: 127, PhiDeg: 199}, {ThetaDeg: 163, PhiDeg: 331},
}

// transformFrequencies returns the frequencies of the Fourier sums: the case's own, and
// then three that span the band, at which the far field is monitored too.
func (c Case) transformFrequencies() []float64 {
	f0, half := c.Wave.CenterHz, c.Wave.BandwidthHz/2
	return slices.Concat(c.Frequencies, []float64{f0 - half, f0, f0 + half})
}

// shortestEpoch returns the steps of half a pulse, or of a round trip across the body
// if that is longer.
func (p *pass) shortestEpoch() int {
	const roundUp = 0.999 // short of 1, so that rounding errors cannot move a whole number
	return int(max(pulseSigmas/2*p.Wave.Sigma()/p.result.TimeStep, 2*p.result.TransitSteps) + roundUp)
}

// shortestRun returns the steps of the pulse and of two epochs, whose far fields can
// then be compared.
func (p *pass) shortestRun() int { return p.pulseSteps + 2*p.shortestEpoch() }

// nextEnd returns the end of the epoch that starts at a step. The ring-down is the
// steps after the pulse. In a run of no set length, the pulse is the first epoch, and
// each later one is a quarter of the ring-down so far, or the shortest epoch if that is
// longer. A run of set length ends with two epochs, each a third of its ring-down.
func (p *pass) nextEnd(start int) int {
	third := (p.Steps - p.pulseSteps) / 3
	switch {
	case p.Steps == 0 && start == 0:
		return min(p.pulseSteps, MaxSteps)
	case p.Steps == 0:
		return min(start+max(p.shortestEpoch(), (start-p.pulseSteps)/4), MaxSteps)
	case third < 1:
		return p.Steps
	case start == 0:
		return p.Steps - 2*third
	}
	return start + third
}

// endEpoch compares the epoch's far field with the last, and begins the next
// epoch unless the pass is over.
func (p *pass) endEpoch() {
	t := &p.state.Transform
	last := t.Far
	t.Far = p.monitoredField(false)
	change := 1.0 // 100%, if there is nothing to compare with
	if len(last) > 0 {
		// Even a strong field changes little over a short epoch, so that is scaled up.
		change = p.farChange(last, t.Far) * max(1, float64(p.shortestEpoch())/float64(t.End-t.Start))
	}
	over := t.End == p.Steps || t.End == MaxSteps ||
		p.Steps == 0 && (change < settledChange || t.End > p.pulseSteps+maxRingDown*p.shortestEpoch())
	if over {
		p.result.Unsettled = max(p.result.Unsettled, change)
	} else {
		t.begin(p.nextEnd(t.End))
	}
}

// monitoredField returns the far field of the last estimate, as in [Transform.Far]. In
// a pass by modes, earlier asks for that of the estimate before.
func (p *pass) monitoredField(earlier bool) []complex128 {
	per := 2 * len(monitorDirections)
	far := make([]complex128, per*len(p.waves)*len(p.frequencies))
	p.parallelFor(len(far)/per, func(i int) {
		wave, f := i/len(p.frequencies), i%len(p.frequencies)
		radiator := p.surface.Radiator(p.phasors(wave, f, earlier), p.frequencies[f])
		for k, direction := range monitorDirections {
			a := radiator.Far(direction)
			far[i*per+2*k], far[i*per+2*k+1] = a.Theta, a.Phi
		}
	})
	return far
}

// farChange returns the largest relative change of any wave's pattern at any frequency.
func (p *pass) farChange(before, after []complex128) (largest float64) {
	// A sheet lit edge-on scatters nothing, and its rounding noise never settles. So a
	// change of this much, in diameters of the body, counts as settled.
	const noise = 1e-14
	floor := noise * p.result.TransitSteps * p.result.TimeStep * field.SpeedOfLight
	for i := 0; i < len(after); i += 2 * len(monitorDirections) {
		a, b := before[i:][:2*len(monitorDirections)], after[i:][:2*len(monitorDirections)]
		largest = max(largest, cmplxs.Distance(a, b, 2)/(cmplxs.Norm(b, 2)+floor/settledChange))
	}
	return largest
}
