package stability

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/spectrum"
)

// Trial tests the order rule on one body and time step, by the march's eigenvalues.
type Trial struct {
	Body         string
	Mesh         func() (*mesh.Mesh, error)
	StepsPerEdge float64 // that light takes to cross the mean edge
	Alpha        float64
	// FixedOrder is the N of the control, whose triangles are not cut into pieces.
	FixedOrder int
}

// Radii is the outcome of a [Trial]: the spectrum under the order rule, and under the fixed
// order.
type Radii struct {
	Unknowns    int
	Rule, Fixed *spectrum.Spectrum
}

// Perform finds the slowest mode under the rule, and under the fixed order.
func (t Trial) Perform(ctx context.Context) (Radii, error) {
	m, err := t.Mesh()
	if err != nil {
		return Radii{}, err
	}
	// The eigenvalues do not depend on the wave, which need only suit the mesh.
	hz := field.SpeedOfLight / (2 * EdgesPerWavelength * m.MeanEdge())
	c := solver.Case{
		Mesh: m, Wave: field.Wave{CenterHz: hz, BandwidthHz: hz}, Alpha: &t.Alpha,
		TimeStep: m.MeanEdge() / (t.StepsPerEdge * field.SpeedOfLight),
	}
	r := Radii{Unknowns: m.Unknowns()}
	if _, r.Rule, err = analyze(ctx, c, matrixFree); err != nil {
		return r, err
	}
	c.ExpansionOrder = t.FixedOrder
	_, r.Fixed, err = analyze(ctx, c, matrixFree)
	return r, err
}
