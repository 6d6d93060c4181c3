package check

import (
	"fmt"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
)

// The limits of the interior resonance.
var (
	// CavityDetuning limits the error of the frequency at which the EFIE rings, in per cent.
	CavityDetuning = AtMost(0.5, "the scale of the error in time, (ωΔt)²/12, is 0.44%")
	// LateCurrent limits the late change of the current per step, relative to its peak.
	LateCurrent = AtMost(1e-8, "less than the pulse's own start, at 6σ")
)

// Cavities are the cases of the interior resonance.
var Cavities = Experiments[scattering.Resonance]{
	cavityCase(Case{Name: "coarse", Cost: 0.9}, 3),
	cavityCase(Case{Name: "fine", Tier: Standard, Cost: 3}, 6),
}

func resonanceCheck() Check {
	return Check{
		ID: "resonance", Title: "Interior resonance", Cases: cases(Cavities),
		Claim:   "On a sphere, the EFIE rings at the lowest mode of the cavity inside, and the combined equation does not.",
		Formula: "[x j₁(x)]′ = 0 at x = ka = 2.744",
	}
}

func cavityCase(c Case, nu int) Experiment[scattering.Resonance] {
	// The pulse is not centred on the mode, so its carrier cannot be mistaken for the mode.
	// The exterior resonance decays as exp(−ct/2a), and is down to 1e-13 before the tail
	// begins.
	cavity := scattering.Cavity{Level: nu, Wave: field.Wave{CenterHz: 110e6, BandwidthHz: 70e6}, Periods: 100, Tail: 45}
	c.Inputs = fmt.Sprint("sphere", nu, cavity.Wave, cavity.Periods, cavity.Tail)
	c.Description = fmt.Sprintf("A sphere of radius 1 m and %d unknowns is lit from 40 to 180 MHz, and its current is analysed long after the pulse.", 30*nu*nu)
	return Experiment[scattering.Resonance]{Case: c, Perform: cavity.Perform, Record: recordResonance}
}

func recordResonance(r *Recorder, s scattering.Resonance) {
	r.Measure("ka at which the EFIE rings", "", s.EFIE.PeakKa(), pinnedRelative(1e-7))
	r.Measure("its distance from the cavity's mode", "%", s.EFIE.Detuning(), CavityDetuning, Headline(), Reference(), pinnedAbsolute(1e-5))
	r.Measure("late current of the CFIE, over its peak", "", s.CFIE.Level, LateCurrent)
	r.Measure("late current of the EFIE, over its peak", "", s.EFIE.Level, LateCurrent.Missed("the EFIE must fail the test that the CFIE passes"), pinnedAbsolute(1e-9))
	r.Measure("the CFIE's RCS at the resonance, against Mie", "%", s.CFIE.Pattern.Difference(), LinearError(scattering.CavityHz, s.Level), Reference(), pinnedPercent)
	r.Figure(figure.Ringing(s))
	r.Figure(figure.Tones(s))
}
