package scattering

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Reciprocity has two antennas exchange places round a body with no symmetry.
type Reciprocity struct {
	Wave        field.Wave
	Frequencies []float64
	Antennas    [2]field.Direction
	Periods     int
	// Levels are the solid's meshes, each of 30ν² unknowns.
	Levels []int
}

// Exchange compares the scattering matrices from each antenna to the other.
type Exchange struct {
	// Forward is the scattering matrices from the first antenna to the second, as real and
	// imaginary parts. They are ordered by frequency, then the polarisation sent, then that
	// received.
	Forward []float64
	// Difference is that of the transposed matrices of the way back, in per cent.
	Difference float64
	// Displaced is the control: the same if the second antenna moves by 3° before it sends.
	Displaced float64
	// Refinement is the Difference on each mesh of the solid.
	Refinement experiment.Ladder
}

// OnSheet solves the EFIE on a warped plate.
func (r Reciprocity) OnSheet(ctx context.Context) (Exchange, error) {
	plate, err := shape.Plate(2, 1.6, 0.4)
	if err != nil {
		return Exchange{}, err
	}
	return r.exchange(ctx, plate, experiment.EFIE)
}

// OnSolid solves the CFIE on a warped sphere, and returns the finest level's exchange.
func (r Reciprocity) OnSolid(ctx context.Context) (x Exchange, err error) {
	var refinement experiment.Ladder
	for _, nu := range r.Levels {
		sphere, err := fixture.GeodesicSphere(nu, mesh.MaxOrder)
		if err != nil {
			return x, err
		}
		if x, err = r.exchange(ctx, sphere, experiment.CFIE); err != nil {
			return x, err
		}
		refinement.Add(sphere.MeanEdge(), x.Difference)
	}
	x.Refinement = refinement
	return x, nil
}

func (r Reciprocity) exchange(ctx context.Context, body *mesh.Mesh, equation experiment.Equation) (Exchange, error) {
	warped, err := body.Transform(fixture.Warp)
	if err != nil {
		return Exchange{}, err
	}
	const perPeriod, displacedDeg = 20, 3
	c := equation.Pose(warped, r.Wave, perPeriod, r.Periods)
	c.Frequencies = r.Frequencies
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return Exchange{}, err
	}
	first, second, displaced := r.Antennas[0], r.Antennas[1], r.Antennas[1]
	displaced.ThetaDeg += displacedDeg
	var parts [3][]float64
	for i, way := range [][2]field.Direction{{first, second}, {second, first}, {displaced, first}} {
		rows, err := fixture.BistaticField(ctx, c, op, way[0], way[1])
		if err != nil {
			return Exchange{}, err
		}
		for f := range c.Frequencies {
			theta, phi := rows[field.Theta][f], rows[field.Phi][f]
			if i > 0 { // the way back is transposed
				theta.Phi, phi.Theta = phi.Theta, theta.Phi
			}
			parts[i] = append(parts[i], fixture.FarFieldParts([]solver.Scattered{theta, phi})...)
		}
	}
	there := parts[0]
	return Exchange{Forward: there, Difference: fixture.PercentError(parts[1], there), Displaced: fixture.PercentError(parts[2], there)}, nil
}
