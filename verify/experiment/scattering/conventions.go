package scattering

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// OffCentre solves a sphere of radius 1 m that is not at the origin. The phase of each field
// then depends on the direction of its wave, and its sign on the polarisation, so a wrong
// convention shows.
type OffCentre struct {
	experiment.Illumination
	Centre r3.Vec
	Level  int // the sphere has 30ν² unknowns
	Radars int
}

// Conventions is the outcome of an [OffCentre]. Its errors are those of complex
// fields against the Mie series, in per cent.
type Conventions struct {
	// Far is for the bistatic field. Its controls reverse the wave's φ̂, and its azimuth.
	Far, PhiReversed, AzimuthReversed float64
	// Echoes is for the monostatic field. Its control puts each radar on the opposite side.
	Echoes, RadarsOpposite float64
	// Probes is on curved triangles, and Faceted, its control, on flat ones.
	Probes, Faceted Probed
}

// Probed is the current at probes all over a sphere, against the Mie current.
type Probed struct {
	Current []float64 // the parts of each phasor, in A/m
	// Error is that of the values, Gain that of their mean amplitude, and Normal
	// their part that leaves the sphere; all in per cent.
	Error, Gain, Normal float64
	// Height is the largest distance of a probe from the sphere, in metres.
	Height float64
}

// Perform solves the EFIE.
func (o OffCentre) Perform(ctx context.Context) (c Conventions, err error) {
	run, probed, err := o.solve(ctx, mesh.MaxOrder, o.Radars)
	if err != nil {
		return c, err
	}
	ball, wave := fixture.MieSphere{Centre: o.Centre}, fixture.Incident(o.Wave)
	mirrored := o.Wave
	mirrored.Direction.PhiDeg *= -1
	wave.Electric = r3.Scale(-1, wave.Electric)
	c.Far, c.AzimuthReversed = ball.Error(o.Wave, run), ball.Error(mirrored, run)
	c.PhiReversed = fixture.FarFieldError(run.RCS, ball.Rows(wave, run.RCS))
	// A sphere at −c looks from r̂ as one at c does from −r̂.
	c.Echoes, c.RadarsOpposite = echoError(ball, run), echoError(fixture.MieSphere{Centre: r3.Scale(-1, o.Centre)}, run)
	c.Probes = probed
	_, c.Faceted, err = o.solve(ctx, fixture.Flat, 0)
	return c, err
}

func echoError(ball fixture.MieSphere, run *solver.Result) float64 {
	var want []solver.Scattered
	for _, echo := range run.Monostatic {
		want = append(want, ball.Row(fixture.RadarWave(echo.Direction, echo.Polarization), echo.Scattered))
	}
	return fixture.FarFieldError(fixture.Echoes(run), want)
}

func (o OffCentre) solve(ctx context.Context, order, radars int) (run *solver.Result, p Probed, err error) {
	m, err := fixture.GeodesicSphere(o.Level, order)
	if err != nil {
		return nil, p, err
	}
	if m, err = fixture.Translate(m, o.Centre); err != nil {
		return nil, p, err
	}
	c := fixture.NewCase(o.Illumination, m, new(0.0))
	c.Monostatic = fixture.SpiralDirections(radars)
	for _, direction := range fixture.SpiralDirections(solver.MaxProbes) {
		radial, _, _ := fixture.SphericalBasis(direction)
		c.Probes = append(c.Probes, r3.Add(o.Centre, radial))
	}
	if run, err = fixture.SolveSettled(ctx, c, solver.Options{}); err != nil {
		return nil, p, err
	}
	var got, want []fixture.Phasor
	var normal []float64
	for i, probe := range run.Probes {
		j := fixture.FrequencyResponse(probe.Current, run.TimeStep, o.Hz, o.Wave, m.Nodes())
		got, want = append(got, j), append(want, fixture.MieSphere{Centre: o.Centre}.Current(o.Hz, fixture.Incident(o.Wave), c.Probes[i]))
		out := j.Along(r3.Unit(r3.Sub(probe.Position, o.Centre)))
		normal = append(normal, real(out), imag(out))
	}
	current, exact := fixture.Parts(got), fixture.Parts(want)
	return run, Probed{
		Current: current, Error: fixture.PercentError(current, exact),
		Gain:   100 * math.Abs(floats.Dot(current, exact)/floats.Dot(exact, exact)-1),
		Normal: 100 * floats.Norm(normal, 2) / floats.Norm(current, 2),
		Height: reduce.Largest(run.Probes, func(p solver.Probe) float64 { return math.Abs(r3.Norm(r3.Sub(p.Position, o.Centre)) - 1) }),
	}, nil
}
