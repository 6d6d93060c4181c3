package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The stations include a pole, and are too many for the solver to march in one batch.
var radar = scattering.Radar{
	Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}, Frequencies: []float64{25e6, 50e6}, Periods: 25, PerPeriod: 20, SphereLevel: 3,
	Stations: []field.Direction{
		{}, {ThetaDeg: 37, PhiDeg: 20}, {ThetaDeg: 80, PhiDeg: 125}, {ThetaDeg: 110, PhiDeg: 230}, {ThetaDeg: 155, PhiDeg: 310},
	},
}

// echoError is the relative error ε of the EFIE's far field at the higher frequency. Hat
// functions in time contribute (ωΔt)²/12. A Galerkin far field is stationary, so space
// contributes the square of the current's (kh)²/12.
var echoError = func() float64 {
	hz, step := slices.Max(radar.Frequencies), field.SpeedOfLight/(float64(radar.PerPeriod)*radar.Wave.MaxHz())
	return interpolationError(hz, step) + math.Pow(interpolationError(hz, experiment.GeodesicEdge(radar.SphereLevel)), 2)
}()

// The limits of a sweep.
var (
	SweepDifference = AtMost(pulseCutOff, "the marches differ only after the field has faded below the pulse's own start at 6σ")
	EchoDecibels    = AtMost(20*math.Log10(1+echoError), "an amplitude that is off by ε = (ωΔt)²/12 + ((kh)²/12)², the errors in time and space")
	EchoCrossPolar  = AtMost(echoError*echoError, "a sphere returns none, and the error's whole power is ε²")
)

var radarInputs = fmt.Sprint(radar.Wave, radar.Frequencies, radar.Stations, radar.Periods)

// The cases of a sweep.
var (
	SweepTogether = Experiment[scattering.Sweep]{
		Case: Case{
			Name: "together", Cost: 0.3, Inputs: "warped sphere" + radarInputs,
			Description: "The CFIE on a body with no symmetry: five radars in both polarisations, as one sweep and as ten runs.",
		},
		Perform: radar.AgainstSingleRuns, Record: recordSweep,
	}
	SweepSphere = Experiment[scattering.SphereEchoes]{
		Case: Case{
			Name: "sphere", Cost: 0.3, Inputs: "sphere" + radarInputs,
			Description: "The EFIE on a sphere of radius 1 m and 270 unknowns, which must return the same echo to every radar.",
		},
		Perform: radar.OnSphere, Record: recordEchoes,
	}
)

func monostaticCheck() Check {
	return Check{
		ID: "monostatic", Title: "Monostatic sweeps", Cases: cases(SweepTogether, SweepSphere),
		Claim:   "Many incidences marched together, from one assembly, each give the backscatter of a run of their own.",
		Formula: "F(r̂; k̂ = −r̂), in both polarisations",
	}
}

func recordSweep(r *Recorder, s scattering.Sweep) {
	r.Series("RCS of the sweep", "m²", s.RCS, pinnedField)
	r.Measure("complex echoes against single runs", "%", slices.Max(s.Differences), SweepDifference)
	r.Measure("the same if a radar moves by 0.1°", "%", s.Displaced, SweepDifference.Missed("another wave must show"))
}

func recordEchoes(r *Recorder, s scattering.SphereEchoes) {
	r.Measure("echoes", "", float64(len(s.Echoes)), Exactly(2*len(radar.Stations)*len(radar.Frequencies), "every radar, polarisation and frequency"))
	r.Measure("worst echo against Mie", "dB", reduce.Largest(s.Echoes, scattering.SphereEcho.Decibels), EchoDecibels, Headline(), Reference(), pinnedAbsolute(10*fieldTolerance))
	r.Measure("share of an echo in the other polarisation", "", reduce.Largest(s.Echoes, scattering.SphereEcho.CrossPolarShare), EchoCrossPolar)
	r.Measure("best echo against Mie on flat triangles", "dB", s.Faceted, EchoDecibels.Missed("a faceted sphere must miss"))
}
