package suites

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/check"
)

// austinProblem is one problem of the Austin RCS Benchmark Suite. Its frequency and angles are
// read from its files.
type austinProblem struct {
	id, body string
	mesh     func() (*mesh.Mesh, error)
	centreHz float64 // of the pulse, whose band is from 0 to twice this
	alpha    float64
	steps    int
	// intervals is the number of equal steps in φ between the incidences that a monostatic
	// sweep marches. It is 0 for a bistatic problem.
	intervals int
	measured  bool    // the benchmark also has a measured RCS
	limit     float64 // of the score, in dB
	reason    string
}

const (
	inch         = 0.0254
	sphereReason = "the reference is exact, and the triangles are curved"
	sweepReason  = "the reference is itself computed, and the current is singular at a rim or a tip"
)

func austinSphere() (*mesh.Mesh, error) { return shape.Sphere(0.3, 0.06, 3) }

// The 10 MHz cases take a pulse far wider than they need, for the sake of its time
// step. If light crosses a whole body within one, the scheme is only of first order.
var austinProblems = []austinProblem{
	{id: "I.A.s2.f1", body: "sphere, 10 MHz", mesh: austinSphere, centreHz: 150e6, steps: 500, limit: 0.05, reason: sphereReason},
	{id: "I.A.s2.f6", body: "sphere, 320 MHz", mesh: austinSphere, centreHz: 200e6, steps: 800, limit: 0.05, reason: sphereReason},
	{
		id: "II.A.s1.f1", body: "sheet, 10 MHz", centreHz: 250e6, steps: 400, intervals: 4, limit: 0.5, reason: sweepReason,
		mesh: func() (*mesh.Mesh, error) { return shape.GradedPlate(7*inch, 4*inch, 0.5*inch, 10) },
	},
	{
		id: "II.A.sx1.f9", body: "sheet, 2.56 GHz", centreHz: 2e9, steps: 1000, intervals: 14, limit: 0.5, reason: sweepReason,
		mesh: func() (*mesh.Mesh, error) {
			m, err := shape.GradedPlate(10.5*inch, 6*inch, 0.5*inch, 8)
			if err != nil {
				return nil, err
			}
			return m.Transform(func(r r3.Vec) r3.Vec { return r3.Vec{X: r.Z, Y: r.X, Z: r.Y} })
		},
	},
	{
		// The EFIE rings inside the almond near 3.5 GHz. A little of the less accurate MFIE stops that.
		id: "III.A.s1.fx1", body: "almond, 3.5 GHz", centreHz: 2.4e9, alpha: 0.1, steps: 1100, intervals: 36, measured: true, limit: 0.5, reason: sweepReason,
		mesh: func() (*mesh.Mesh, error) { return shape.Almond(9.936*inch, 0.012, 2) },
	},
}

// austinPattern gives the RCS at φ, in dBsm.
type austinPattern func(phiDeg float64) float64

func decibels(amplitude complex128) float64 {
	return 10*math.Log10(4*math.Pi) + 20*math.Log10(cmplx.Abs(amplitude))
}

func coPolar(a field.Amplitude, p field.Polarization) complex128 {
	return [2]complex128{a.Theta, a.Phi}[p]
}

// solve returns the V and H patterns along a cut, at the default time step.
func (p austinProblem) solve(ctx context.Context, r *check.Recorder, m *mesh.Mesh, cut austinCut) (patterns [2]austinPattern, err error) {
	c := solver.Case{
		Mesh: m, Alpha: &p.alpha, Steps: p.steps, Frequencies: []float64{cut.hz},
		Wave: field.Wave{CenterHz: p.centreHz, BandwidthHz: p.centreHz, Direction: field.Direction{ThetaDeg: cut.thetaDeg}.Opposite()},
	}
	if p.intervals > 0 {
		return p.sweep(ctx, r, c, cut)
	}
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return patterns, err
	}
	for i := range patterns {
		c.Wave.Polarization = field.Polarization(i)
		res, err := solveSettled(ctx, c, solver.Options{Operator: op})
		if err != nil {
			return patterns, err
		}
		radiator := field.NewSurface(m).Radiator(res.Currents[0], cut.hz)
		patterns[i] = func(phiDeg float64) float64 {
			return decibels(coPolar(radiator.Far(field.Direction{ThetaDeg: cut.thetaDeg, PhiDeg: phiDeg}), field.Polarization(i)))
		}
	}
	return patterns, nil
}

func solveSettled(ctx context.Context, c solver.Case, options solver.Options) (*solver.Result, error) {
	res, err := solver.Solve(ctx, c, options)
	if err == nil && (res.BlewUp || !(res.Unsettled <= solver.MaxUnsettled)) {
		err = fmt.Errorf("the far field had not died away at step %d: it was changing by %.2g%%", res.Steps, 100*res.Unsettled)
	}
	return res, err
}

// sweep marches evenly spaced incidences, and interpolates the complex echo between
// them. Both ends of a cut are mirror planes of its body, and the echo of a body of
// radius a has few harmonics in φ beyond 2ka, so it is a short cosine series.
// Three more incidences, midway between others, are marched to test that.
func (p austinProblem) sweep(ctx context.Context, r *check.Recorder, c solver.Case, cut austinCut) (patterns [2]austinPattern, err error) {
	span, n := slices.Max(cut.phiDeg), p.intervals
	station := func(i float64) {
		c.Monostatic = append(c.Monostatic, field.Direction{ThetaDeg: cut.thetaDeg, PhiDeg: span * i / float64(n)})
	}
	for i := range n + 1 {
		station(float64(i))
	}
	for _, i := range []int{0, n / 2, n - 1} {
		station(float64(i) + 0.5)
	}
	res, err := solveSettled(ctx, c, solver.Options{})
	if err != nil {
		return patterns, err
	}
	r.Notef("%d incidences were marched, and the complex echo interpolated to the suite's %d.", n+1, len(cut.phiDeg))
	var echoes [2][]complex128
	for _, echo := range res.Monostatic {
		echoes[echo.Polarization] = append(echoes[echo.Polarization], coPolar(echo.Amplitude, echo.Polarization))
	}
	var worst float64
	for i, marched := range echoes {
		patterns[i] = func(phiDeg float64) float64 { return decibels(cosineSeries(marched[:n+1], phiDeg/span)) }
		for j := n + 1; j < len(marched); j++ {
			worst = max(worst, math.Abs(patterns[i](c.Monostatic[j].PhiDeg)-decibels(marched[j])))
		}
	}
	r.Measure("worst error of interpolation", "dB", worst, check.AtMost(p.limit/10, "a tenth of the score's limit, at incidences that were held out"))
	return patterns, nil
}

// cosineSeries interpolates Σ a_k cos(kπx) through samples spaced evenly from x = 0
// to 1. It is a polynomial in cos πx, evaluated by the barycentric formula.
func cosineSeries(samples []complex128, x float64) complex128 {
	var above, below complex128
	n := len(samples) - 1
	for j, sample := range samples {
		gap := math.Cos(math.Pi*x) - math.Cos(math.Pi*float64(j)/float64(n))
		if gap == 0 {
			return sample
		}
		weight := complex(float64(1-2*(j%2))/gap, 0)
		if j == 0 || j == n {
			weight /= 2
		}
		above, below = above+weight*sample, below+weight
	}
	return above / below
}
