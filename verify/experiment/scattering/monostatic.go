package scattering

import (
	"context"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/mie"
)

// Radar is a monostatic sweep, in both polarisations.
type Radar struct {
	Wave               field.Wave
	Frequencies        []float64
	Stations           []field.Direction
	Periods, PerPeriod int
	// SphereLevel gives the sphere 30ν² unknowns.
	SphereLevel int
}

// Sweep compares a monostatic sweep with a separate run for each of its waves.
type Sweep struct {
	RCS []float64 // of each echo, in m²
	// Differences are those of each station's complex echoes, in per cent.
	Differences []float64
	// Displaced is the control: the last station's, if it moves by 0.1° for its single runs.
	Displaced float64
}

func (r Radar) pose(m *mesh.Mesh, equation experiment.Equation) solver.Case {
	c := equation.Pose(m, r.Wave, r.PerPeriod, r.Periods)
	c.Frequencies, c.Monostatic = r.Frequencies, r.Stations
	return c
}

// AgainstSingleRuns solves the CFIE on a body with no symmetry.
func (r Radar) AgainstSingleRuns(ctx context.Context) (s Sweep, err error) {
	body, err := fixture.WarpedSphere()
	if err != nil {
		return s, err
	}
	c := r.pose(body, experiment.CFIE)
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return s, err
	}
	swept, err := fixture.SolveSettled(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return s, err
	}
	echoes := fixture.Echoes(swept)
	s.RCS, c.Monostatic = fixture.CrossSections(echoes), nil
	difference := func(station int, at field.Direction) (float64, error) {
		rows, err := fixture.BistaticField(ctx, c, op, at, at)
		single := slices.Concat(rows[:]...)
		return fixture.PercentError(fixture.FarFieldParts(echoes[station*len(single):][:len(single)]), fixture.FarFieldParts(single)), err
	}
	s.Differences = make([]float64, len(r.Stations))
	for i, station := range r.Stations {
		if s.Differences[i], err = difference(i, station); err != nil {
			return s, err
		}
	}
	const displacedDeg = 0.1
	last := len(r.Stations) - 1
	s.Displaced, err = difference(last, field.Direction{ThetaDeg: r.Stations[last].ThetaDeg + displacedDeg, PhiDeg: r.Stations[last].PhiDeg})
	return s, err
}

// SphereEcho is one echo of a sphere of radius 1 m.
type SphereEcho struct {
	solver.Echo
	Mie float64 // the exact backscatter, in m²
}

// Decibels returns the error of the co-polarised RCS.
func (e SphereEcho) Decibels() float64 { return fixture.DecibelError(e.CoPolarRCS(), e.Mie) }

// CrossPolarShare returns the share of the power that comes back in the other polarisation.
func (e SphereEcho) CrossPolarShare() float64 { return 1 - e.CoPolarRCS()/e.RCS() }

// SphereEchoes is a sweep round a sphere.
type SphereEchoes struct {
	Echoes []SphereEcho
	// Faceted is the control: the least error of any echo on flat triangles, in dB.
	Faceted float64
}

// OnSphere solves the EFIE on a sphere, which returns the same echo to every station.
func (r Radar) OnSphere(ctx context.Context) (SphereEchoes, error) {
	curved, err := r.sphereEchoes(ctx, mesh.MaxOrder)
	if err != nil {
		return SphereEchoes{}, err
	}
	flat, err := r.sphereEchoes(ctx, fixture.Flat)
	return SphereEchoes{Echoes: curved, Faceted: reduce.Least(flat, SphereEcho.Decibels)}, err
}

func (r Radar) sphereEchoes(ctx context.Context, order int) (echoes []SphereEcho, err error) {
	sphere, err := fixture.GeodesicSphere(r.SphereLevel, order)
	if err != nil {
		return nil, err
	}
	run, err := fixture.SolveSettled(ctx, r.pose(sphere, experiment.EFIE), solver.Options{})
	if err != nil {
		return nil, err
	}
	for _, echo := range run.Monostatic {
		exact, err := mie.New(1, echo.FrequencyHz)
		if err != nil {
			return nil, err
		}
		echoes = append(echoes, SphereEcho{Echo: echo, Mie: exact.RCS(180, 0)})
	}
	return echoes, nil
}
