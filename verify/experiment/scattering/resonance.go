package scattering

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// hzPerKa converts ka to frequency for a radius of 1 m.
const hzPerKa = field.SpeedOfLight / (2 * math.Pi)

// CavityHz is the frequency of the lowest mode inside a sphere of radius 1 m.
const CavityHz = experiment.CavityKa * hzPerKa

// Cavity lights a sphere of radius 1 m, and looks for its interior resonance in
// the current long after the pulse.
type Cavity struct {
	Level int // the sphere has 30ν² unknowns
	Wave  field.Wave
	// Periods is the length of the run, and Tail that of its end which is analysed,
	// in periods of f_max.
	Periods, Tail int
}

// Resonance is the outcome of a [Cavity].
type Resonance struct {
	Cavity
	EFIE, CFIE Ringing
}

// Ringing is the end of one run.
type Ringing struct {
	Result *solver.Result
	// Level is the largest ‖J_i − J_{i−1}‖ of the tail, over that of the run.
	Level float64
	// Amplitude is the spectrum of a probe's change, in A/m per step, at each Ka.
	Ka, Amplitude []float64
	// Pattern is the RCS at the resonance, against the Mie series.
	Pattern Pattern
}

// Perform solves both equations.
func (c Cavity) Perform(ctx context.Context) (r Resonance, err error) {
	r.Cavity = c
	if r.EFIE, err = c.ring(ctx, experiment.EFIE); err != nil {
		return r, err
	}
	r.CFIE, err = c.ring(ctx, experiment.CFIE)
	return r, err
}

func (c Cavity) ring(ctx context.Context, equation experiment.Equation) (r Ringing, err error) {
	const perPeriod = 20
	m, err := fixture.GeodesicSphere(c.Level, mesh.MaxOrder)
	if err != nil {
		return r, err
	}
	posed := equation.Pose(m, c.Wave, perPeriod, c.Periods)
	posed.Probes, posed.Frequencies = []r3.Vec{{X: 0.1, Y: 0.2, Z: -1}}, []float64{CavityHz}
	posed.Directions = []field.Direction{{}, {ThetaDeg: 90}, {ThetaDeg: 90, PhiDeg: 90}, {ThetaDeg: 180}}
	if r.Result, err = fixture.SolveBounded(ctx, posed, solver.Options{}); err != nil {
		return r, err
	}
	start, probe := posed.Steps-c.Tail*perPeriod, r.Result.Probes[0].Current
	var tail []float64
	for i := start; i < posed.Steps; i++ {
		tail = append(tail, probe[i].X-probe[i-1].X)
	}
	window.Hann(tail)
	const firstKa, lastKa, samplesPerKa = 1, 5, 100 // some thirty samples across a tone's main lobe
	for i := firstKa * samplesPerKa; i <= lastKa*samplesPerKa; i++ {
		ka := float64(i) / samplesPerKa
		r.Ka, r.Amplitude = append(r.Ka, ka), append(r.Amplitude, tone(tail, ka*hzPerKa*posed.TimeStep))
	}
	r.Level = slices.Max(r.Result.Change[start:]) / slices.Max(r.Result.Change)
	r.Pattern = Pattern{Hz: CavityHz, Rows: r.Result.RCS}
	r.Pattern.Reference, err = fixture.MieRCS(1, r.Result.RCS)
	return r, err
}

// tone returns the amplitude at f cycles per step of a signal under a Hann window.
func tone(windowed []float64, f float64) float64 {
	var sum complex128
	turn := cmplx.Rect(1, 2*math.Pi*f)
	for _, x := range windowed {
		sum = sum*turn + complex(x, 0)
	}
	return 4 * cmplx.Abs(sum) / float64(len(windowed))
}

// PeakKa returns the ka of the spectrum's peak, from a parabola through the logarithms of the
// three samples there. It is NaN if the peak is at an end of the range.
func (r Ringing) PeakKa() float64 {
	top := slices.Index(r.Amplitude, slices.Max(r.Amplitude))
	if top < 1 || top == len(r.Ka)-1 {
		return math.NaN()
	}
	below, above := math.Log(r.Amplitude[top-1]/r.Amplitude[top]), math.Log(r.Amplitude[top+1]/r.Amplitude[top])
	return r.Ka[top] + (r.Ka[top+1]-r.Ka[top])*(below-above)/(2*(below+above))
}

// Detuning returns the relative distance of the peak from the cavity's mode, in per cent.
func (r Ringing) Detuning() float64 { return 100 * math.Abs(r.PeakKa()/experiment.CavityKa-1) }
