package scattering

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// ErrorBars makes the three-level study of tdie converge on a body whose RCS is known.
type ErrorBars struct {
	// Mesh meshes the body with edges of a size, which is Size at the first level.
	Mesh func(size float64) (*mesh.Mesh, error)
	Size float64
	Wave field.Wave
	// PerPeriod is the first level's steps in a period of f_max.
	PerPeriod int
	// Table is the reference, as in [Benchmark]. Without one it is the Mie series
	// for a radius of 1 m, at every degree of the principal cuts.
	Table string
	// Frequencies are those that are judged.
	Frequencies []float64
}

// BarPoint is one frequency and direction of a study, beside the truth. All is in m².
type BarPoint struct {
	Hz        float64
	Direction field.Direction
	Levels    [convergence.Levels]float64
	convergence.Bar
	// Truth is the reference. TruthUncertainty is its own uncertainty: twice its difference from a
	// coarser mesh's.
	Truth, TruthUncertainty float64
}

// Finest returns the RCS that the bar is about.
func (p BarPoint) Finest() float64 { return p.Levels[convergence.Levels-1] }

// BarTrial is the outcome of [ErrorBars].
type BarTrial struct {
	Study  *convergence.Study
	Points []BarPoint
}

// Perform solves the three levels, and looks up the truth at each row.
func (e ErrorBars) Perform(ctx context.Context) (t BarTrial, err error) {
	c := solver.Case{Wave: e.Wave, TimeStep: 1 / (float64(e.PerPeriod) * e.Wave.MaxHz()), Directions: fixture.PrincipalCuts(1)}
	var truth, coarser []float64
	if e.Table != "" {
		c.Directions = nil
		if truth, coarser, err = (Benchmark{Table: e.Table}).read(&c); err != nil {
			return t, err
		}
	}
	tabulated := c.Frequencies
	c.Frequencies = e.Frequencies
	if t.Study, err = e.solve(ctx, c); err != nil {
		return t, err
	}
	rows := t.Study.Finest().RCS
	if e.Table == "" {
		if truth, err = fixture.MieRCS(1, rows); err != nil {
			return t, err
		}
		tabulated, coarser = e.Frequencies, truth
	}
	// The plate has an exact null, at which there is no relative error.
	const nullDepth = 1e-12
	null := nullDepth * slices.Max(truth)
	for i, row := range rows {
		f := slices.Index(tabulated, row.FrequencyHz)
		if f < 0 {
			return t, fmt.Errorf("the reference has no values at %g Hz", row.FrequencyHz)
		}
		k := f*len(c.Directions) + i%len(c.Directions)
		p := BarPoint{Hz: row.FrequencyHz, Direction: row.Direction, Bar: t.Study.RCS[i], Truth: truth[k], TruthUncertainty: 2 * math.Abs(coarser[k]-truth[k])}
		for level, solved := range t.Study.Levels {
			p.Levels[level] = solved.Result.RCS[i].RCS()
		}
		if p.Truth > null {
			t.Points = append(t.Points, p)
		}
	}
	return t, nil
}

func (e ErrorBars) solve(ctx context.Context, c solver.Case) (study *convergence.Study, err error) {
	if c.Mesh, err = e.Mesh(e.Size); err != nil {
		return nil, err
	}
	ladder, err := convergence.Plan(ctx, c, convergence.Options{
		Mesher: func(_ context.Context, factor float64) (*mesh.Mesh, error) { return e.Mesh(e.Size / factor) },
	})
	if err != nil {
		return nil, err
	}
	if ladder.Given != 0 {
		return nil, fmt.Errorf("the study is %w, for it is not the one that was meant. %s", experiment.ErrUndecided, ladder.Reason)
	}
	if study, err = ladder.Solve(ctx); err == nil && study.Verdict != convergence.Converged {
		err = fmt.Errorf("the study is %v: %s", study.Verdict, study.Reason)
	}
	return study, err
}

// Estimate picks one of a point's values of the RCS.
type Estimate func(BarPoint) float64

// The estimates.
var (
	Coarsest     Estimate = func(p BarPoint) float64 { return p.Levels[0] }
	Finest       Estimate = BarPoint.Finest
	Extrapolated Estimate = func(p BarPoint) float64 { return p.Extrapolated }
)

// Coverage returns the percentage of the points at which the bar, centred on an estimate,
// contains the reference to within the reference's own uncertainty.
func (t BarTrial) Coverage(about Estimate) float64 {
	return 100 * t.mean(func(p BarPoint) float64 {
		return reduce.Count(math.Abs(about(p)-p.Truth) <= p.Uncertainty+p.TruthUncertainty)
	})
}

// StrictCoverage is the finest level's [BarTrial.Coverage] with the reference taken as exact.
func (t BarTrial) StrictCoverage() float64 {
	return 100 * t.mean(func(p BarPoint) float64 { return reduce.Count(math.Abs(p.Finest()-p.Truth) <= p.Uncertainty) })
}

// Width returns the mean bar over the mean error of an estimate, each relative to the truth.
func (t BarTrial) Width(over Estimate) float64 {
	return t.mean(func(p BarPoint) float64 { return p.Uncertainty / p.Truth }) /
		t.mean(func(p BarPoint) float64 { return math.Abs(over(p)/p.Truth - 1) })
}

// MeanError returns the mean of an estimate's errors, in dB.
func (t BarTrial) MeanError(of Estimate) float64 {
	return t.mean(func(p BarPoint) float64 { return fixture.DecibelError(of(p), p.Truth) })
}

// WorstError returns the largest of them.
func (t BarTrial) WorstError(of Estimate) float64 {
	return reduce.Largest(t.Points, func(p BarPoint) float64 { return fixture.DecibelError(of(p), p.Truth) })
}

// ErrorLeft returns an estimate's mean error over the finest level's.
func (t BarTrial) ErrorLeft(by Estimate) float64 { return t.MeanError(by) / t.MeanError(Finest) }

// Orders returns the observed order at each frequency.
func (t BarTrial) Orders() []float64 {
	return reduce.Map(t.Study.Fits, func(f convergence.Fit) float64 { return f.Order })
}

// Bars returns the uncertainty at each point, in m².
func (t BarTrial) Bars() []float64 {
	return reduce.Map(t.Points, func(p BarPoint) float64 { return p.Uncertainty })
}

func (t BarTrial) mean(of func(BarPoint) float64) float64 {
	return stat.Mean(reduce.Map(t.Points, of), nil)
}
