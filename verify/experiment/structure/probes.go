package structure

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Readings is the errors in reading a uniform current of 1 A/m on a plate, which
// RWG functions hold exactly away from the rim.
type Readings struct {
	Probe, Norm float64
	// OnRim is the control: a probe where no current can cross.
	OnRim float64
	// Tie is how far, in metres, a probe lies from the first of several nearest triangles.
	Tie float64
}

// ReadUniformCurrent sets the RWG coefficients of the current directly, with no solve, and
// reads it back.
func ReadUniformCurrent(context.Context) (Readings, error) {
	m, err := shape.Plate(1, 0.8, 0.15)
	if err != nil {
		return Readings{}, err
	}
	density := r3.Vec{X: 0.6, Y: -0.8}
	current := make([]float64, m.Unknowns())
	var squares float64
	for n, f := range m.Basis() {
		// A coefficient is the current that leaves the Plus triangle across the edge.
		corners := m.Patches()[f.Plus.Triangle].Nodes
		apex, tail, head := corners[f.Plus.Corner], corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]
		edge, out := r3.Sub(head, tail), r3.Sub(tail, apex)
		across := r3.Dot(density, r3.Unit(r3.Cross(r3.Cross(edge, out), edge)))
		current[n], squares = across*r3.Norm(edge), squares+across*across
	}
	surface := field.NewSurface(m)
	miss := func(at r3.Vec) float64 { return r3.Norm(r3.Sub(surface.Probe(at).Read(current), density)) }
	tie, err := tiedProbe()
	return Readings{
		Tie:   tie,
		Probe: max(miss(r3.Vec{}), miss(r3.Vec{X: 0.11, Y: -0.07}), miss(r3.Vec{X: -0.2, Y: 0.13, Z: 1})),
		Norm:  math.Abs(surface.Norm(current) - math.Sqrt(squares/float64(len(current)))),
		OnRim: miss(r3.Vec{X: 0.5, Y: 0.03}),
	}, err
}

// tiedProbe asks for the centre of a sphere of flat triangles. All twenty are equally near,
// so rounding must not choose between them.
func tiedProbe() (float64, error) {
	m, err := fixture.GeodesicSphere(1, fixture.Flat)
	if err != nil {
		return 0, err
	}
	first, _, _ := m.Patches()[0].At(1.0/3, 1.0/3)
	return r3.Norm(r3.Sub(field.NewSurface(m).Probe(r3.Vec{}).Position, first)), nil
}
