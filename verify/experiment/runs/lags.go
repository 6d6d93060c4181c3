package runs

import (
	"context"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// DistantSpheres is two spheres of radius 1 m at a distance d, which light takes many hundreds of
// steps to cross. The pair's far field, less that of each alone, is the wave scattered by one
// and then by the other. To first order in 1/d that is the product of two Mie amplitudes and
// e^{−ikd}/d.
type DistantSpheres struct {
	experiment.Illumination
	Level  int    // each sphere has 30ν² unknowns
	Offset r3.Vec // of the second from the first, in metres
	Steps  int
}

// Exchange is the outcome of [DistantSpheres].
type Exchange struct {
	Lags int // of the operator
	// Error is that of the exchanged wave, in per cent.
	Error float64
	// Late is the control: the same, if the wave took one step longer.
	Late float64
}

// Perform solves the EFIE on the pair, and on each sphere.
func (d DistantSpheres) Perform(ctx context.Context) (e Exchange, err error) {
	first, err := fixture.GeodesicSphere(d.Level, mesh.MaxOrder)
	if err != nil {
		return e, err
	}
	second, err := fixture.Translate(first, d.Offset)
	if err != nil {
		return e, err
	}
	pair, err := fixture.Union(first, second)
	if err != nil {
		return e, err
	}
	c := fixture.NewCase(d.Illumination, pair, new(0.0))
	c.Steps = d.Steps
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return e, err
	}
	run, err := fixture.SolveBounded(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return e, err
	}
	for _, sphere := range []*mesh.Mesh{first, second} {
		alone, err := fixture.SolveSettled(ctx, fixture.NewCase(d.Illumination, sphere, new(0.0)), solver.Options{})
		if err != nil {
			return e, err
		}
		for i, row := range alone.RCS {
			run.RCS[i].Theta -= row.Theta
			run.RCS[i].Phi -= row.Phi
		}
	}
	return Exchange{
		Lags:  op.Lags(),
		Error: fixture.FarFieldError(run.RCS, d.exchanged(run.RCS, 0)),
		Late:  fixture.FarFieldError(run.RCS, d.exchanged(run.RCS, field.SpeedOfLight*run.TimeStep)),
	}, nil
}

// exchanged returns the exact doubly scattered field at each row, with the path between the
// spheres lengthened by detour metres.
func (d DistantSpheres) exchanged(rows []solver.Scattered, detour float64) (exact []solver.Scattered) {
	balls, distance := [2]fixture.MieSphere{{}, {Centre: d.Offset}}, r3.Norm(d.Offset)
	// Both amplitudes have their phases at the origin, which accounts for e^{−ikd}.
	spread := cmplx.Rect(1/distance, -fixture.Wavenumber(d.Hz)*detour)
	for _, row := range rows {
		var sum fixture.Phasor
		radial, _, _ := fixture.SphericalBasis(row.Direction)
		for i, from := range balls {
			to := balls[1-i]
			along := r3.Unit(r3.Sub(to.Centre, from.Centre))
			sent := from.Far(d.Hz, fixture.Incident(d.Wave), along)
			u := r3.Unit(r3.Cross(along, r3.Vec{Z: 1}))
			for _, electric := range []r3.Vec{u, r3.Cross(along, u)} {
				sum = sum.Plus(to.Far(d.Hz, fixture.PlaneWave{Travel: along, Electric: electric}, radial).Times(spread * sent.Along(electric)))
			}
		}
		exact = append(exact, fixture.WithAmplitude(row, sum))
	}
	return exact
}
