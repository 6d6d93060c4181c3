package check

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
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

// cavityKa is the lowest mode of a spherical cavity, TM₁: the first zero of [x j₁(x)]′.
const cavityKa = 2.743707269992269

// nacelleWave is the paper's pulse on the nacelle, at another centre frequency.
func nacelleWave(centerHz float64) field.Wave {
	return field.Wave{CenterHz: centerHz, BandwidthHz: 0.99 * centerHz, Direction: field.Direction{ThetaDeg: 90, PhiDeg: 5}}
}

// warp leaves a body no mirror or axis, by which it could pass a check on symmetry alone.
func warp(r r3.Vec) r3.Vec {
	return r3.Vec{X: r.X + 0.2*r.Y*r.Y, Y: 0.8*r.Y + 0.2*r.Z, Z: 0.6*r.Z + 0.3*r.X*r.X + 0.2*r.X*r.Y}
}

// principalCuts returns θ from 0 to 180° in the planes φ = 0 and φ = 90°.
func principalCuts(stepDeg int) (directions []field.Direction) {
	for _, phi := range []float64{0, 90} {
		for theta := 0; theta <= 180; theta += stepDeg {
			directions = append(directions, field.Direction{ThetaDeg: float64(theta), PhiDeg: phi})
		}
	}
	return directions
}

// frontLead is how many σ ahead of its peak the pulse begins.
const frontLead = 6

// frontArrival returns when the pulse begins at a point, in seconds. The clock
// starts as it touches the body.
func frontArrival(m *mesh.Mesh, wave field.Wave) func(r3.Vec) float64 {
	travel, _ := wave.Axes()
	first := math.Inf(1)
	for _, node := range m.Nodes() {
		first = min(first, r3.Dot(travel, node))
	}
	return func(r r3.Vec) float64 { return (r3.Dot(travel, r) - first) / field.SpeedOfLight }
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

// sentFrom returns a settled run's far field at one receiver, for each polarisation
// that an antenna sends. A wave's φ̂ is its antenna's reversed, which is undone here.
func sentFrom(ctx context.Context, c solver.Case, op *operator.Operator, antenna, receiver field.Direction) (rows [2][]solver.Scattered, err error) {
	c.Wave.Direction, c.Directions = antenna.Opposite(), []field.Direction{receiver}
	for sent, sign := range []complex128{1, -1} {
		c.Wave.Polarization = field.Polarization(sent)
		res, err := settledSolve(ctx, c, solver.Options{Operator: op})
		if err != nil {
			return rows, err
		}
		for _, row := range res.RCS {
			row.Theta, row.Phi = sign*row.Theta, sign*row.Phi
			rows[sent] = append(rows[sent], row)
		}
	}
	return rows, nil
}
