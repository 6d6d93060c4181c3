package check

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/result"
)

const (
	// cavityHzPerKa converts ka to frequency for a radius of 1 m.
	cavityHzPerKa = field.SpeedOfLight / (2 * math.Pi)
	// The run, and the tail that is listened to, in periods of f_max. By the tail, the
	// exterior resonance, which decays as exp(−ct/2a), is down by 1e-13.
	cavityPeriods, cavityTail = 100, 45
)

// cavityWave is not centred on the mode, so that its own carrier cannot pass for it.
var cavityWave = field.Wave{CenterHz: 110e6, BandwidthHz: 70e6}

func resonanceCheck() Check {
	define := func(name string, tier Tier, cost float64, nu int) Case {
		return Case{
			Name: name, Tier: tier, Cost: cost, Inputs: fmt.Sprint("sphere", nu, cavityWave, cavityPeriods, cavityTail),
			Description: fmt.Sprintf("A sphere of radius 1 m and %d unknowns is lit from 40 to 180 MHz, and its current is heard long after the pulse.", 30*nu*nu),
			Run:         func(ctx context.Context, r *Recorder) error { return runCavity(ctx, r, nu) },
		}
	}
	return Check{
		ID:      "resonance",
		Title:   "Interior resonance",
		Claim:   "On a sphere, the EFIE rings at the lowest mode of the cavity inside, and the combined equation does not.",
		Formula: "[x j₁(x)]′ = 0 at x = ka = 2.744",
		Cases:   []Case{define("coarse", Quick, 0.5, 3), define("fine", Standard, 3, 6)},
	}
}

// cavityEcho is the tail of one run.
type cavityEcho struct {
	*solver.Result
	tail    []float64 // of the probe's change per step, under a Hann window
	ringing float64   // the largest ‖J_i − J_{i−1}‖ of the tail, over that of the run
}

func listenToCavity(ctx context.Context, equation formulation, nu int) (e cavityEcho, err error) {
	const perPeriod = 20
	m, err := geodesic(nu, 3)
	if err != nil {
		return e, err
	}
	c := equation.pose(m, cavityWave, perPeriod, cavityPeriods)
	c.Probes = []r3.Vec{{X: 0.1, Y: 0.2, Z: -1}}
	c.Frequencies, c.Directions = []float64{cavityKa * cavityHzPerKa}, []field.Direction{{}, {ThetaDeg: 90}, {ThetaDeg: 90, PhiDeg: 90}, {ThetaDeg: 180}}
	if e.Result, err = solver.Solve(ctx, c, solver.Options{}); err != nil {
		return e, err
	}
	if e.BlewUp {
		return e, fmt.Errorf("the %s blew up at step %d", equation, e.Steps)
	}
	start, probe := c.Steps-cavityTail*perPeriod, e.Probes[0].Current
	for i := start; i < c.Steps; i++ {
		e.tail = append(e.tail, probe[i].X-probe[i-1].X)
	}
	window.Hann(e.tail)
	e.ringing = slices.Max(e.Change[start:]) / slices.Max(e.Change)
	return e, nil
}

// amplitude returns the size of the tail's tone at ka, in A/m per step.
func (e cavityEcho) amplitude(ka float64) float64 {
	var sum complex128
	turn := cmplx.Rect(1, 2*math.Pi*ka*cavityHzPerKa*e.TimeStep)
	for _, x := range e.tail {
		sum = sum*turn + complex(x, 0)
	}
	return 4 * cmplx.Abs(sum) / float64(len(e.tail))
}

// spectrum samples the tail from ka = 1 to 5, some thirty times across a tone's lobe.
func (e cavityEcho) spectrum() (ka, amplitude []float64) {
	for i := 100; i <= 500; i++ {
		ka, amplitude = append(ka, float64(i)/100), append(amplitude, e.amplitude(float64(i)/100))
	}
	return ka, amplitude
}

// pitch returns the ka of the strongest tone, by a parabola through its logarithm.
func (e cavityEcho) pitch() float64 {
	ka, amplitude := e.spectrum()
	top := slices.Index(amplitude, slices.Max(amplitude))
	if top < 1 || top == len(ka)-1 {
		return math.NaN()
	}
	below, above := math.Log(amplitude[top-1]/amplitude[top]), math.Log(amplitude[top+1]/amplitude[top])
	return ka[top] + (ka[top+1]-ka[top])*(below-above)/(2*(below+above))
}

func runCavity(ctx context.Context, r *Recorder, nu int) error {
	efie, err := listenToCavity(ctx, electricEquation, nu)
	if err != nil {
		return err
	}
	cfie, err := listenToCavity(ctx, combinedEquation, nu)
	if err != nil {
		return err
	}
	const silent = 1e-8
	pitch := efie.pitch()
	r.Measure("ka at which the EFIE rings", "", pitch, Pinned(1e-7, 0))
	r.Measure("its distance from the cavity's mode", "%", 100*math.Abs(pitch/cavityKa-1), Reference(), Pinned(0, 1e-5),
		AtMost(0.5, "the scale of the error in time, (ωΔt)²/12, is 0.44%"))
	r.Measure("late current of the CFIE, over its peak", "", cfie.ringing, AtMost(silent, "less than the pulse's own start, at 6σ"))
	r.Measure("late current of the EFIE, over its peak", "", efie.ringing, Above(silent, "the EFIE must fail the test that the CFIE passes"), Control(), Pinned(0, 1e-9))
	exact, err := mieRCS(1, cfie.RCS)
	if err != nil {
		return err
	}
	r.Measure("the CFIE's RCS at the resonance, against Mie", "%", percentApart(crossSections(cfie.RCS), exact), Reference(), pinnedPercent(),
		linearError(cavityKa*cavityHzPerKa, nu))

	trace := result.Figure{
		ID: fmt.Sprint("trace-", nu), Title: fmt.Sprintf("After the pulse, %d unknowns", efie.Unknowns),
		X: result.Axis{Label: "Step"}, Y: result.Axis{Label: "‖J_i − J_{i−1}‖ (A/m)", Log: true},
		Curves: []result.Curve{result.Thin(nil, efie.Change, 600).Named("EFIE", ""), result.Thin(nil, cfie.Change, 600).Named("CFIE", "")},
	}
	tones := result.Figure{
		ID: fmt.Sprint("tones-", nu), Title: fmt.Sprintf("Spectrum of the late current, %d unknowns", efie.Unknowns),
		X: result.Axis{Label: "ka"}, Y: result.Axis{Label: "Change per step (A/m)", Log: true},
	}
	ka, loud := efie.spectrum()
	_, quiet := cfie.spectrum()
	tones.Curves = []result.Curve{
		result.Thin(ka, loud, len(ka)).Named("EFIE", ""), result.Thin(ka, quiet, len(ka)).Named("CFIE", ""),
		result.Thin([]float64{cavityKa, cavityKa}, []float64{slices.Min(quiet), slices.Max(loud)}, 2).Named("ka = 2.744", result.Guide),
	}
	r.Figure(trace)
	r.Figure(tones)
	return nil
}
