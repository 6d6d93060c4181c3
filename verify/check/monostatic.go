package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/mie"
)

var (
	radarWave        = field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}
	radarFrequencies = []float64{25e6, 50e6}
	// radarStations are more than one batch of the march, and include a pole.
	radarStations = []field.Direction{
		{}, {ThetaDeg: 37, PhiDeg: 20}, {ThetaDeg: 80, PhiDeg: 125}, {ThetaDeg: 110, PhiDeg: 230}, {ThetaDeg: 155, PhiDeg: 310},
	}
)

const radarPeriods = 25

func monostaticCheck() Check {
	inputs := fmt.Sprint(radarWave, radarFrequencies, radarStations, radarPeriods)
	return Check{
		ID:      "monostatic",
		Title:   "Monostatic sweeps",
		Claim:   "Many incidences marched together, from one assembly, each give the backscatter of a run of their own.",
		Formula: "F(r̂; k̂ = −r̂), in both polarisations",
		Cases: []Case{{
			Name: "together", Cost: 0.3, Inputs: "warped sphere" + inputs, Run: runRadarTogether,
			Description: "The CFIE on a body with no symmetry: five radars in both polarisations, as one sweep and as ten runs.",
		}, {
			Name: "sphere", Cost: 0.2, Inputs: "sphere" + inputs, Run: runRadarSphere,
			Description: "The EFIE on a sphere of radius 1 m and 270 unknowns, which must return the same echo to every radar.",
		}},
	}
}

func runRadarTogether(ctx context.Context, r *Recorder) error {
	sphere, err := shape.Sphere(1, 0.6, 2)
	if err != nil {
		return err
	}
	body, err := sphere.Transform(warp)
	if err != nil {
		return err
	}
	single := combinedEquation.pose(body, radarWave, 20, radarPeriods)
	single.Frequencies = radarFrequencies
	op, err := solver.Assemble(ctx, single, solver.Options{})
	if err != nil {
		return err
	}
	sweep := single
	sweep.Monostatic = radarStations
	swept, err := settledSolve(ctx, sweep, solver.Options{Operator: op})
	if err != nil {
		return err
	}
	var together, apart []solver.Scattered
	for _, echo := range swept.Monostatic {
		together = append(together, echo.Scattered)
	}
	for _, radar := range radarStations {
		rows, err := sentFrom(ctx, single, op, radar, radar)
		if err != nil {
			return err
		}
		apart = slices.Concat(apart, rows[0], rows[1])
	}
	const limit = 1e-4
	r.Series("RCS of the sweep", "m²", crossSections(together), Pinned(fieldTolerance, 0))
	r.Measure("complex echoes against single runs", "%", percentApart(farParts(together), farParts(apart)),
		AtMost(limit, "the same march; only the fading of its last steps differs, and the field is below 1e-6 by then"))
	perRadar := 2 * len(radarFrequencies)
	r.Measure("the same, with each echo given to the next radar", "%", percentApart(farParts(together), farParts(slices.Concat(apart[perRadar:], apart[:perRadar]))),
		Above(limit, "waves that are mixed up must show"), Control())
	return nil
}

func runRadarSphere(ctx context.Context, r *Recorder) error {
	sphere, err := geodesic(3, 3)
	if err != nil {
		return err
	}
	c := electricEquation.pose(sphere, radarWave, 20, radarPeriods)
	c.Frequencies, c.Monostatic = radarFrequencies, radarStations
	res, err := settledSolve(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	var worst, crossPolar float64
	nearestForward := math.Inf(1)
	for _, echo := range res.Monostatic {
		exact, err := mie.New(1, echo.FrequencyHz)
		if err != nil {
			return err
		}
		worst = max(worst, decibelsApart(echo.CoPolarRCS(), exact.RCS(180, 0)))
		nearestForward = min(nearestForward, decibelsApart(echo.CoPolarRCS(), exact.RCS(0, 0)))
		crossPolar = max(crossPolar, 1-echo.CoPolarRCS()/echo.RCS())
	}
	const limit = 0.05
	r.Measure("echoes", "", float64(len(res.Monostatic)), Exactly(2*len(radarStations)*len(radarFrequencies), "every radar, polarisation and frequency"))
	r.Measure("worst echo against Mie", "dB", worst, AtMost(limit, "the limit for spheres in the Austin benchmarks' check"), Reference(), Pinned(0, 10*fieldTolerance))
	r.Measure("share of an echo in the other polarisation", "", crossPolar, AtMost(3e-5, "a sphere returns none; an error of 0.05 dB in amplitude has this power"))
	r.Measure("nearest echo to Mie's forward scatter", "dB", nearestForward, Above(limit, "a radar that looked the wrong way must miss"), Control())
	return nil
}
