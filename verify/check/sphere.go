package check

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/result"
)

func sphereCheck() Check {
	return Check{
		ID:      "sphere",
		Title:   "Sphere against Mie",
		Claim:   "One run on the paper's sphere gives its RCS across the band, and its current does not grow.",
		Formula: "error = |10 log₁₀(σ/σ_Mie)|, at every 5° of θ in the planes φ = 0 and φ = 90°",
		Cases: []Case{
			sphereRun{size: 0.3, alpha: 0.5, steps: 2000}.define("small", Quick, 0.5),
			sphereRun{size: 0.3, alpha: 0, steps: 3000}.define("small, EFIE", Quick, 0.5),
			sphereRun{size: paperSphereSize, alpha: 0.5, steps: 20_000}.define("paper", Standard, 20),
		},
	}
}

// paperSphereSize gives 1,920 unknowns.
const paperSphereSize = 0.15

var paperSphereWave = field.Wave{CenterHz: 150e6, BandwidthHz: 149.9e6}

type sphereRun struct {
	size, alpha float64
	steps       int
}

// sphereCutDeg is the step of θ at which the limits hold. The error is also
// recorded at every degree, where its worst lies at the bottom of a null.
const sphereCutDeg = 5

func (s sphereRun) define(name string, tier Tier, cost float64) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: s.run,
		Description: fmt.Sprintf("Radius 1 m in cubic triangles of %g m; 150 ± 149.9 MHz; α = %g; %d steps.", s.size, s.alpha, s.steps),
		Inputs:      fmt.Sprint(s, paperSphereWave, sphereCutDeg),
	}
}

func (s sphereRun) solve(ctx context.Context, order int) (solver.Case, *solver.Result, error) {
	m, err := shape.Sphere(1, s.size, order)
	if err != nil {
		return solver.Case{}, nil, err
	}
	c := solver.Case{
		Mesh: m, Wave: paperSphereWave, Alpha: &s.alpha, Steps: s.steps,
		Frequencies: []float64{50e6, 150e6, 250e6}, Directions: principalCuts(1),
	}
	run, err := solver.Solve(ctx, c, solver.Options{})
	return c, run, err
}

// limits returns the mean and worst error allowed, in dB.
func (s sphereRun) limits(hz float64) (mean, worst float64, reason string) {
	kh := s.size / paperSphereSize * hz / 250e6 // relative to that case
	scale := kh * kh
	if s.size == paperSphereSize {
		return 0.1, 0.3, "what a plot cannot show: 2% of σ on average, and 7% in a null"
	}
	return 0.1 * scale, 0.3 * scale, "the paper case's limit at 250 MHz, scaled as the error is, by (kh)²"
}

func (s sphereRun) run(ctx context.Context, r *Recorder) error {
	c, run, err := s.solve(ctx, 3)
	if err != nil {
		return err
	}
	g := recordLateTime(r, run, s.steps)
	if run.BlewUp {
		return errors.New("the run blew up, so there is no RCS")
	}
	for f, hz := range c.Frequencies {
		rows := run.RCS[f*len(c.Directions):][:len(c.Directions)]
		exact, _, finest, err := againstMie(rows)
		if err != nil {
			return err
		}
		_, mean, worst, err := againstMie(thinned(rows, sphereCutDeg))
		if err != nil {
			return err
		}
		meanLimit, worstLimit, reason := s.limits(hz)
		at := fmt.Sprintf(" at %g MHz", hz/1e6)
		r.Measure("mean error"+at, "dB", mean, AtMost(meanLimit, reason), Reference(), Pinned(0, 10*fieldTolerance))
		r.Measure("worst error"+at, "dB", worst, AtMost(worstLimit, reason), Reference(), Pinned(0, 100*fieldTolerance))
		r.Measure("worst error"+at+", every 1°", "dB", finest, Reference(), Pinned(0, 100*fieldTolerance))
		if finest > worstLimit {
			r.Notef("At %g MHz the worst error exceeds %.2g dB between the samples, at the bottom of a null: it reaches %.2f dB.", hz/1e6, worstLimit, finest)
		}
		r.Series("RCS"+at, "m²", crossSections(thinned(rows, 15)), Pinned(fieldTolerance, 0))
		if s.size == paperSphereSize {
			r.Figure(mieFigure(hz, rows, exact))
		}
	}
	const stride = 8
	r.Waveform("early ‖J‖", "A/m", everyNth(run.Norm[:2*run.PulseSteps], stride), stride, Pinned(fieldTolerance, 0))
	if s.size == paperSphereSize {
		r.Measure("unknowns", "", float64(run.Unknowns), AtMost(2000, "the accuracy is claimed at this size"))
		r.Figure(lateTimeFigure("sphere-current", "Current on the sphere", run, g))
		r.Figure(meshFigure("sphere-mesh", "The sphere", c.Mesh))
	}
	if s.size == paperSphereSize || s.alpha == 0 {
		return nil
	}
	return s.flatControl(ctx, r)
}

func (s sphereRun) flatControl(ctx context.Context, r *Recorder) error {
	c, flat, err := s.solve(ctx, 1)
	if err != nil || flat.BlewUp {
		return errors.Join(err, errors.New("the flat sphere gave no RCS"))
	}
	_, mean, _, err := againstMie(thinned(flat.RCS[:len(c.Directions)], sphereCutDeg))
	meanLimit, _, _ := s.limits(c.Frequencies[0])
	r.Measure("mean error at 50 MHz on flat triangles", "dB", mean, Above(meanLimit, "a faceted sphere must miss the limit"), Control())
	return err
}

// thinned keeps the rows whose θ is a multiple of so many degrees.
func thinned(rows []solver.Scattered, degrees int) []solver.Scattered {
	return slices.DeleteFunc(slices.Clone(rows), func(row solver.Scattered) bool { return int(row.Direction.ThetaDeg)%degrees != 0 })
}

// againstMie compares rows with a sphere of radius 1 m, in dB.
func againstMie(rows []solver.Scattered) (exact []float64, mean, worst float64, err error) {
	if exact, err = mieRCS(1, rows); err != nil {
		return nil, 0, 0, err
	}
	for i, row := range rows {
		miss := decibelsApart(row.RCS(), exact[i])
		mean, worst = mean+miss/float64(len(rows)), max(worst, miss)
	}
	return exact, mean, worst, nil
}

func mieFigure(hz float64, rows []solver.Scattered, exact []float64) result.Figure {
	figure := result.Figure{
		ID: fmt.Sprintf("sphere-rcs-%g", hz/1e6), Title: fmt.Sprintf("RCS of the sphere at %g MHz", hz/1e6),
		Caption: "θ = 180° is backscatter.",
		X:       result.Axis{Label: "θ (degrees)"}, Y: result.Axis{Label: "RCS (dBsm)"},
	}
	per := len(rows) / 2
	for cut, plane := range []string{"E-plane", "H-plane"} {
		series, solved := result.Curve{Name: "Mie, " + plane}, result.Curve{Name: "Solver, " + plane, Style: result.Points}
		for i, row := range rows[cut*per:][:per] {
			addPoint(&series, row.Direction.ThetaDeg, 10*math.Log10(exact[cut*per+i]))
			if i%sphereCutDeg == 0 {
				addPoint(&solved, row.Direction.ThetaDeg, 10*math.Log10(row.RCS()))
			}
		}
		figure.Curves = append(figure.Curves, series, solved)
	}
	return figure
}
