package runs

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Collocation solves the combined equation on a faceted sphere with the paper's
// comparator, which tests the field at a few points, and with the separable scheme.
type Collocation struct {
	experiment.Illumination
	Level int // the sphere has 30ν² unknowns
}

// Collocated is the outcome of a [Collocation]: differences of complex far fields, in per cent.
type Collocated struct {
	// Difference is that from the separable scheme, and Refined the same on more points.
	Difference, Refined float64
	// Round is the control: the difference from the Mie series, which is for a round sphere
	// and not this faceted one.
	Round float64
}

// Perform solves with each kernel.
func (k Collocation) Perform(ctx context.Context) (o Collocated, err error) {
	m, err := fixture.GeodesicSphere(k.Level, fixture.Flat)
	if err != nil {
		return o, err
	}
	c := fixture.NewCase(k.Illumination, m, nil)
	var runs [3]*solver.Result
	for i, scheme := range []operator.Config{{}, {Kernel: operator.Collocated}, {Kernel: operator.Collocated, Quadrature: operator.Quadrature{Refine: 2}}} {
		c.Kernel, c.Quadrature = scheme.Kernel, scheme.Quadrature
		if runs[i], err = fixture.SolveSettled(ctx, c, solver.Options{}); err != nil {
			return o, err
		}
	}
	return Collocated{
		Difference: fixture.FarFieldError(runs[1].RCS, runs[0].RCS), Refined: fixture.FarFieldError(runs[2].RCS, runs[0].RCS),
		Round: fixture.MieSphere{}.Error(k.Wave, runs[1]),
	}, nil
}
