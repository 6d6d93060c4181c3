package structure

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/exact"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// SolidStep is cΔt on the three solids, in metres: light takes about three steps
// to cross a triangle.
const SolidStep = 0.37

// SolidCorners returns an octahedron and two tetrahedra, with no symmetry to hide a mistake.
func SolidCorners() []r3.Vec {
	return []r3.Vec{
		{X: 0.7, Y: 0.05}, {X: -0.6, Z: 0.1}, {X: 0.1, Y: 0.65}, {Y: -0.75, Z: -0.05}, {Y: 0.1, Z: 0.6}, {X: -0.1, Z: -0.7},
		{X: 0.6, Y: 0.5, Z: 0.5}, {X: 1.5, Y: 0.6, Z: 0.4}, {X: 0.8, Y: 1.3, Z: 0.6}, {X: 0.9, Y: 0.7, Z: 1.3},
		{X: -3, Y: 1, Z: 2}, {X: -2.2, Y: 1.1, Z: 2.1}, {X: -2.8, Y: 1.9, Z: 1.9}, {X: -2.7, Y: 1.2, Z: 2.8},
	}
}

func threeSolids() (*mesh.Mesh, error) {
	return mesh.New(1, SolidCorners(), [][]int{
		{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5},
		{6, 8, 7}, {6, 7, 9}, {7, 8, 9}, {8, 6, 9},
		{10, 12, 11}, {10, 11, 13}, {11, 12, 13}, {12, 10, 13},
	})
}

// BruteForce holds one column of the exact kernel's matrices, on the three solids,
// against integration of their definitions.
type BruteForce struct {
	Points int // each way, of the brute force
	Refine int // of the exact kernel's outer rules
}

// ColumnError is the relative error of the taps from unknown 0, which is on the
// octahedron, to those on it, on the near tetrahedron and on the far one.
type ColumnError struct{ Touching, Near, Far float64 }

// Largest returns the worst of the three.
func (e ColumnError) Largest() float64 { return max(e.Touching, e.Near, e.Far) }

// Column is the outcome of a [BruteForce].
type Column struct {
	BruteForce
	EFIE, MFIE, CFIE ColumnError
	// Direct is the control: the CFIE by direct quadrature on the same rules.
	Direct ColumnError
	// SelfTaps is the CFIE's Z_k[0, 0].
	SelfTaps []float64
}

// Perform compares each equation.
func (b BruteForce) Perform(ctx context.Context) (Column, error) {
	m, err := threeSolids()
	if err != nil {
		return Column{}, err
	}
	reference, err := exact.Column(ctx, m, 0, SolidStep, b.Points)
	if err != nil {
		return Column{}, err
	}
	c := Column{BruteForce: b}
	for _, scheme := range []struct {
		miss   *ColumnError
		config operator.Config
	}{
		{miss: &c.EFIE, config: operator.Config{Kernel: operator.Exact}},
		{miss: &c.MFIE, config: operator.Config{Kernel: operator.Exact, MagneticOnly: true}},
		{miss: &c.CFIE, config: operator.Config{Kernel: operator.Exact, Alpha: experiment.PaperAlpha}},
		{miss: &c.Direct, config: operator.Config{Kernel: operator.Direct, Alpha: experiment.PaperAlpha}},
	} {
		config := scheme.config
		config.TimeStep, config.Quadrature.Refine = SolidStep/field.SpeedOfLight, b.Refine
		op, err := operator.Assemble(ctx, m, config)
		if err != nil {
			return c, err
		}
		electric, magnetic := config.Weights()
		miss := func(from, to int) float64 {
			var got, want []float64
			for n := from; n < to; n++ {
				taps := padded(reference[n].Electric)
				floats.Scale(electric, taps)
				floats.AddScaled(taps, magnetic, padded(reference[n].Magnetic))
				got, want = append(got, padded(op.Taps(n, 0))...), append(want, taps...)
			}
			return fixture.RelativeError(got, want)
		}
		const near, far = 12, 18 // the first unknown of each tetrahedron
		*scheme.miss = ColumnError{Touching: miss(0, near), Near: miss(near, far), Far: miss(far, m.Unknowns())}
		if scheme.miss == &c.CFIE {
			c.SelfTaps = op.Taps(0, 0)
		}
	}
	return c, nil
}

// padded returns a copy of a filter of the solids, at a length that they all fit.
func padded(taps []float64) []float64 {
	const lags = 32
	return slices.Concat(taps, make([]float64, lags))[:lags]
}
