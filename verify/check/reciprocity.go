package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
)

var antennas = scattering.Reciprocity{
	Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}, Frequencies: []float64{25e6, 50e6, 75e6}, Periods: 50, Levels: []int{2, 3, 4, 6},
	Antennas: [2]field.Direction{{ThetaDeg: 40, PhiDeg: 25}, {ThetaDeg: 105, PhiDeg: 140}},
}

// pulseCutOff bounds, in per cent, the difference that cutting the pulse off at 6σ makes
// between two far fields. Each run loses e⁻¹⁸ of the pulse's peak, and the pulse's spectrum at
// f₀ ± B/2 is e^(−9/8) of its own peak.
var pulseCutOff = 100 * 2 * pulseStart / math.Exp(-9.0/8)

// The limits of the difference on exchange, in per cent.
var (
	SheetReciprocity = AtMost(pulseCutOff, "Galerkin's EFIE is symmetric, so all that differs is the pulse's start at 6σ: 2e⁻¹⁸ over its spectrum at 25 MHz")
	SolidReciprocity = LinearError(slices.Max(antennas.Frequencies), slices.Max(antennas.Levels))
)

const antennasExchange = "Two antennas exchange places, in both polarisations, at 25, 50 and 75 MHz. "

var antennaInputs = fmt.Sprint(antennas.Wave, antennas.Frequencies, antennas.Antennas, antennas.Periods)

// The cases of reciprocity.
var (
	ReciprocalSheet = Experiment[scattering.Exchange]{
		Case: Case{
			Name: "sheet", Cost: 0.1, Inputs: "warped plate" + antennaInputs,
			Description: antennasExchange + "The body is a plate warped out of every symmetry. Galerkin's EFIE is reciprocal on any mesh.",
		},
		Perform: antennas.OnSheet,
		Record:  func(r *Recorder, x scattering.Exchange) { recordExchange(r, x, SheetReciprocity) },
	}
	ReciprocalSolid = Experiment[scattering.Exchange]{
		Case: Case{
			Name: "solid", Tier: Standard, Cost: 4, Inputs: fmt.Sprint("warped sphere", antennas.Levels, antennaInputs),
			Description: antennasExchange + "The body is a sphere warped out of every symmetry. The CFIE's operator is not symmetric, so it is reciprocal only as the mesh is refined.",
		},
		Perform: antennas.OnSolid,
		Record: func(r *Recorder, x scattering.Exchange) {
			recordExchange(r, x, SolidReciprocity)
			recordLadder(r, "difference", x.Refinement, RWGOrder)
			r.Figure(figure.Reciprocity(x.Refinement))
		},
	}
)

func reciprocityCheck() Check {
	return Check{
		ID: "reciprocity", Title: "Reciprocity", Cases: cases(ReciprocalSheet, ReciprocalSolid),
		Claim:   "Exchanging the transmitter and the receiver leaves the signal unchanged, in amplitude and phase.",
		Formula: "p̂·F(a ← b, q̂) = q̂·F(b ← a, p̂)",
	}
}

func recordExchange(r *Recorder, x scattering.Exchange, limit Option) {
	r.Series("scattering matrices", "m", x.Forward, pinnedField)
	r.Measure("difference on exchange", "%", x.Difference, limit, Headline())
	r.Measure("difference if one antenna moves by 3°", "%", x.Displaced, limit.Missed("that is another path"))
}
