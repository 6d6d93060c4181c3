package certify

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

const (
	// guardTolerance lies between rounding, under 1e-9, and the 1e-3 by which a
	// change of quadrature or expansion order moves a result.
	guardTolerance = 1e-6
	// noCurrent, in A/m, is above what rounding leaves at a null or on a sheet lit
	// edge-on. The incident H is 2.7e-3 A/m.
	noCurrent = 1e-12

	// zeroRate, per step, is the absolute tolerance of a growth rate. A lossless
	// resonance has a rate of all but 0, which no relative tolerance would allow to move.
	zeroRate = 1e-12
	// nullRCS, times the body's diameter squared, is the absolute tolerance of an RCS.
	// It is for a null, such as a sheet lit edge-on.
	nullRCS = 1e-16

	// A march that is too short to judge is repeated longerBy times as long, at most
	// longerTries times.
	longerBy, longerTries = 3, 3

	// These keep a golden file small.
	maxProbes         = 8
	maxCuts           = 12 // more frequencies than this are pinned as one series
	maxCurrentSamples = 400
	maxRCSSamples     = 4000
)

// guard makes a regression check of a user's case.
func guard(id string, c solver.Case, notes []string) check.Check {
	config := c.Config()
	return check.Check{
		ID: id, Title: "Regression guard for " + id,
		Claim: "The march is stable, and its results are those that were blessed.",
		Cases: []check.Case{{
			Name: "solve", Cost: cost(c), Inputs: c.Fingerprint(),
			Description: fmt.Sprintf("%d unknowns, %.6g ± %.6g MHz, α = %g, Δt = %.4g s.",
				c.Mesh.Unknowns(), c.Wave.CenterHz/1e6, c.Wave.BandwidthHz/1e6, config.Alpha, config.TimeStep),
			Run: func(ctx context.Context, r *check.Recorder) error {
				for _, note := range notes {
					r.Notef("%s", note)
				}
				return solveAndRecord(ctx, c, r)
			},
		}},
	}
}

// cost estimates a case's time in seconds, to balance shards and set its time-out.
// Its sums are in integers, so that every platform makes the same shards.
func cost(c solver.Case) float64 {
	const (
		leastSteps         = 2000   // also stands for a run of no set length
		assemblySteps      = 20_000 // assembly takes as long as this many steps
		pairStepsPerSecond = 4e9    // pairs of unknowns, times steps
	)
	n, steps := int64(c.Mesh.Unknowns()), int64(max(c.Steps, leastSteps))*int64(1+len(c.Monostatic))
	if c.ByModes() {
		return modalCost(c, steps)
	}
	return float64(n*n) * float64(assemblySteps+steps) / pairStepsPerSecond
}

func solveAndRecord(ctx context.Context, c solver.Case, r *check.Recorder) error {
	options, err := solver.Assembled(ctx, c, solver.Options{Judge: growth.Judge})
	if err != nil {
		return err
	}
	solved, err := solver.Solve(ctx, c, options)
	if err != nil {
		return err
	}
	// A run of no set length ends when the far field settles, which may be too
	// soon to judge its growth. It is then marched again, for longer.
	marched, late := solved, growth.OfRun(solved)
	for try := 0; try < longerTries && c.Steps == 0 && (late.Verdict == growth.Undecided || slices.ContainsFunc(marched.Modes, isUndecidedMode)); try++ {
		longer := c
		longer.Steps, longer.Frequencies, longer.Directions, longer.Monostatic = min(longerBy*marched.Steps, solver.MaxSteps), nil, nil, nil
		if marched, err = solver.Solve(ctx, longer, options); err != nil {
			return err
		}
		late = growth.OfRun(marched)
	}
	r.Notef("Over %d steps the current shows %v: %s.", marched.Steps, late.Behavior, late.Reason)
	recordGrowth(r, marched, late)
	sweep, err := decideSweep(ctx, c, options, solved)
	if err != nil {
		return err
	}
	undecided := cmp.Or(recordModes(r, marched), recordSweep(r, sweep))
	if solved.BlewUp {
		return nil
	}
	recordCurrents(r, solved)
	if len(c.Frequencies) > 0 {
		r.Measure("change of the far field at the end", "", solved.Unsettled,
			check.AtMost(solver.MaxUnsettled, "the RCS holds only once the radiated field has died away: raise solver.steps"))
		recordRCS(r, c, solved)
	}
	if late.Verdict == growth.Undecided {
		return fmt.Errorf("its stability is %w: %s", check.ErrUndecided, late.Reason)
	}
	return undecided
}

// recordGrowth records whether the current grows at late time, and pins its rate.
func recordGrowth(r *check.Recorder, s *solver.Result, late growth.Result) {
	if late.Verdict != growth.Undecided {
		unstable := 0.0
		if late.Verdict == growth.Unstable {
			unstable = 1
		}
		r.Measure("late-time growth (1 if any)", "", unstable, check.Exactly(0, "a passive body's current cannot grow once the pulse has passed").OfStability(), check.Headline())
	}
	if late.Fitted && late.Peak > noCurrent {
		r.Measure("growth rate", "1/step", late.Rate, check.Pinned(guardTolerance, zeroRate))
	}
	const plottedPoints = 600
	curve := result.Thin(nil, s.Norm, plottedPoints).Named("‖J‖", "")
	r.Figure(result.Figure{
		ID: "current", Title: "Norm of the current", Curves: []result.Curve{curve},
		X: result.Axis{Label: "Time (steps)"}, Y: result.Axis{Label: "Current (A/m)", Log: true},
	})
}

// recordCurrents pins each probe while the pulse passes. One signed component is
// taken, along a direction that no symmetry of a body is likely to cancel.
func recordCurrents(r *check.Recorder, s *solver.Result) {
	along := r3.Vec{X: 2. / 7, Y: 3. / 7, Z: 6. / 7}
	for i, probe := range s.Probes[:min(len(s.Probes), maxProbes)] {
		early, stride := every(probe.Current[:min(len(probe.Current), s.PulseSteps)], maxCurrentSamples,
			func(j r3.Vec) float64 { return r3.Dot(j, along) })
		r.Waveform(fmt.Sprintf("early current at probe %d, along (2, 3, 6)", i+1), "A/m", early, stride, check.Pinned(guardTolerance, noCurrent))
	}
}

// every returns at most limit evenly spaced values of a list.
func every[T any](list []T, limit int, value func(T) float64) (values []float64, stride int) {
	stride = max(1, (len(list)+limit-1)/limit)
	for i := 0; i < len(list); i += stride {
		values = append(values, value(list[i]))
	}
	return values, stride
}

// recordRCS pins the bistatic and monostatic RCS, as one series for each frequency.
func recordRCS(r *check.Recorder, c solver.Case, s *solver.Result) {
	var names []string
	cuts := map[string][]float64{}
	add := func(kind string, hz, rcs float64) {
		if len(c.Frequencies) <= maxCuts {
			kind += fmt.Sprintf(" at %.10g MHz", hz/1e6)
		}
		if cuts[kind] == nil {
			names = append(names, kind)
		}
		cuts[kind] = append(cuts[kind], rcs)
	}
	for _, row := range s.RCS {
		add("bistatic RCS", row.FrequencyHz, row.RCS())
	}
	for _, echo := range s.Monostatic {
		kind := "monostatic θθ RCS"
		if echo.Polarization == field.Phi {
			kind = "monostatic φφ RCS"
		}
		add(kind, echo.FrequencyHz, echo.CoPolarRCS())
	}
	null := nullRCS * math.Pow(c.Mesh.Diameter(), 2)
	for _, name := range names {
		values, _ := every(cuts[name], maxRCSSamples, func(v float64) float64 { return v })
		r.Series(name, "m²", values, check.Pinned(guardTolerance, null))
	}
	plotRCS(r, s.RCS)
}

// plotRCS draws the first few cuts in θ.
func plotRCS(r *check.Recorder, rows []solver.Scattered) {
	const (
		mostCurves = 6
		lowestRCS  = 1e-12 // m², so that a null has a logarithm
	)
	var curves []result.Curve
	for _, row := range rows {
		name := fmt.Sprintf("%.6g MHz, φ = %g°", row.FrequencyHz/1e6, row.Direction.PhiDeg)
		i := slices.IndexFunc(curves, func(c result.Curve) bool { return c.Name == name })
		if i < 0 && len(curves) < mostCurves {
			i, curves = len(curves), append(curves, result.Curve{Name: name})
		}
		if i >= 0 && len(curves[i].X) < maxRCSSamples {
			curves[i].X = append(curves[i].X, result.Number(row.Direction.ThetaDeg))
			curves[i].Y = append(curves[i].Y, result.Number(10*math.Log10(max(row.RCS(), lowestRCS))))
		}
	}
	if len(curves) > 0 && len(curves[0].X) > 1 {
		r.Figure(result.Figure{
			ID: "rcs", Title: "Bistatic RCS", Curves: curves,
			X: result.Axis{Label: "θ (degrees)"}, Y: result.Axis{Label: "RCS (dBsm)"},
		})
	}
}
