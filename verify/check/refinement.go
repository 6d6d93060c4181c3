package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/result"
)

// formulation is one of the three integral equations.
type formulation string

const (
	electricEquation formulation = "EFIE"
	combinedEquation formulation = "CFIE"
	magneticEquation formulation = "MFIE"
)

// pose returns the case of a body under this equation. It lasts the given number
// of periods of f_max, each of perPeriod steps.
func (f formulation) pose(m *mesh.Mesh, wave field.Wave, perPeriod, periods int) solver.Case {
	c := solver.Case{Mesh: m, Wave: wave, TimeStep: 1 / (float64(perPeriod) * wave.MaxHz()), Steps: perPeriod * periods}
	alpha := 0.0
	if f == combinedEquation {
		alpha = 0.5
	}
	if c.MagneticOnly = f == magneticEquation; !c.MagneticOnly {
		c.Alpha = &alpha
	}
	return c
}

// geodesic returns the sphere of radius 1 m that has 30ν² unknowns.
func geodesic(nu, order int) (*mesh.Mesh, error) { return shape.Sphere(1, 1.2/float64(nu), order) }

// linearError is the limit, in per cent, on the RCS of a geodesic sphere.
func linearError(hz float64, nu int) Option {
	kh := 2 * math.Pi * hz / field.SpeedOfLight * 1.2 / float64(nu)
	return AtMost(100*kh*kh/12, "(kh)²/12, the mean error of linear functions on a wave")
}

// settledSolve solves a case whose far field must have died away by its last step.
func settledSolve(ctx context.Context, c solver.Case, options solver.Options) (*solver.Result, error) {
	res, err := solver.Solve(ctx, c, options)
	switch {
	case err != nil:
		return nil, err
	case res.BlewUp:
		return nil, fmt.Errorf("the march of %d unknowns blew up at step %d", res.Unknowns, res.Steps)
	case !(res.Unsettled <= solver.MaxUnsettled):
		return nil, fmt.Errorf("the far field of %d unknowns was still changing by %.2g%% at step %d", res.Unknowns, 100*res.Unsettled, res.Steps)
	}
	return res, nil
}

// farParts returns the real and imaginary parts of both components of each row.
func farParts(rows []solver.Scattered) (parts []float64) {
	for _, row := range rows {
		parts = append(parts, real(row.Theta), imag(row.Theta), real(row.Phi), imag(row.Phi))
	}
	return parts
}

// percentApart returns 100 ‖got − want‖/‖want‖, or NaN if the lengths differ.
func percentApart(got, want []float64) float64 {
	if len(got) != len(want) {
		return math.NaN()
	}
	return 100 * relativeL2(got, want)
}

// pinnedPercent pins a difference between far fields that is given in per cent.
func pinnedPercent() Option { return Pinned(0, 100*fieldTolerance) }

// ladder is the errors of a refinement study in per cent, coarsest first.
type ladder []convergence.Level

func (l *ladder) add(step, percent float64) {
	*l = append(*l, convergence.Level{Step: step, Value: percent})
}

func (l ladder) finest() float64 { return l[len(l)-1].Value }

func (l ladder) values() (values []float64) {
	for _, level := range l {
		values = append(values, level.Value)
	}
	return values
}

// recordOrder pins the errors, and holds their order to the options. Errors that
// are too near rounding give no order, which fails.
func (l ladder) recordOrder(r *Recorder, name string, options ...Option) float64 {
	r.Series(name+" at each level", "%", l.values(), pinnedPercent())
	order, err := convergence.Order(l, 100*fieldTolerance)
	if err != nil {
		r.Notef("No order of the %s: %v.", name, err)
	}
	r.Measure("order of the "+name, "", order, options...)
	return order
}

func (l ladder) curve(name string) result.Curve {
	c := result.Curve{Name: name, Style: result.LinePoints}
	for _, level := range l {
		c.X, c.Y = append(c.X, result.Number(level.Step)), append(c.Y, result.Number(math.Abs(level.Value)))
	}
	return c
}

// slope returns a line of the given order that runs just under the ladder.
func (l ladder) slope(name string, order float64) result.Curve {
	line := slices.Clone(l)
	for i := range line {
		line[i].Value = 0.7 * l.finest() * math.Pow(l[i].Step/l[len(l)-1].Step, order)
	}
	return line.curve(name).Named(name, result.Guide)
}

func ladderFigure(id, title, step, miss string, curves ...result.Curve) result.Figure {
	return result.Figure{
		ID: id, Title: title, Curves: curves,
		X: result.Axis{Label: step, Log: true}, Y: result.Axis{Label: miss, Log: true},
	}
}
