package scattering

import (
	"context"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// ModalPatterns is the RCS of a body that was marched by modes, beside a reference.
type ModalPatterns struct {
	Mesh     *mesh.Mesh
	Result   *solver.Result
	Patterns Patterns
	// Truncated is the control: the lowest frequency, from the lowest three modes alone.
	Truncated Pattern
}

// byModes solves a case, and its control. The reference has a value for each row of the RCS.
func byModes(ctx context.Context, c solver.Case, reference []float64) (ModalPatterns, error) {
	options, err := solver.Assembled(ctx, c, solver.Options{})
	if err != nil {
		return ModalPatterns{}, err
	}
	whole, err := fixture.SolveBounded(ctx, c, options)
	if err != nil {
		return ModalPatterns{}, err
	}
	c.Modes.Only, c.Frequencies = []int{0, 1, 2}, c.Frequencies[:1]
	part, err := fixture.SolveBounded(ctx, c, options)
	if err != nil {
		return ModalPatterns{}, err
	}
	return ModalPatterns{Mesh: c.Mesh, Result: whole, Patterns: byFrequency(whole.RCS, reference), Truncated: byFrequency(part.RCS, reference)[0]}, nil
}

// NacelleBand is the RCS of a nacelle in sectors, at some frequencies of a table.
type NacelleBand struct {
	experiment.SectoredNacelle
	Steps       int
	Frequencies []float64
	Table       string // as in [Benchmark]
}

// Perform solves the nacelle once, for all the frequencies.
func (n NacelleBand) Perform(ctx context.Context) (ModalPatterns, error) {
	c, err := n.Pose(n.Steps)
	if err != nil {
		return ModalPatterns{}, err
	}
	tabulated, _, err := Benchmark{Table: n.Table}.read(&c)
	if err != nil {
		return ModalPatterns{}, err
	}
	var reference []float64
	for f, hz := range c.Frequencies {
		if slices.Contains(n.Frequencies, hz) {
			reference = append(reference, tabulated[f*len(c.Directions):][:len(c.Directions)]...)
		}
	}
	c.Frequencies = reduce.Where(c.Frequencies, func(hz float64) bool { return slices.Contains(n.Frequencies, hz) })
	return byModes(ctx, c, reference)
}

// SectoredSphere is a sphere of radius 1 m in sectors of cubic triangles. It is lit
// from the side, so that every mode up to ka has a part, and the poles carry current.
type SectoredSphere struct {
	Size                  float64 // of an edge, in metres
	Equation              experiment.Equation
	CenterHz, BandwidthHz float64 // f₀ and B
	PerPeriod, Periods    int
	Frequencies           []float64
}

// Perform solves the sphere. Its patterns' directions are those of the Mie series,
// for a wave along z: every degree of both principal planes.
func (s SectoredSphere) Perform(ctx context.Context) (ModalPatterns, error) {
	profile, err := shape.SphereProfile(1)
	if err != nil {
		return ModalPatterns{}, err
	}
	m, err := profile.Sectored(shape.Sectoring{Size: s.Size, Order: mesh.MaxOrder})
	if err != nil {
		return ModalPatterns{}, err
	}
	wave := field.Wave{CenterHz: s.CenterHz, BandwidthHz: s.BandwidthHz, Direction: field.Direction{ThetaDeg: 90}}
	c, cuts := s.Equation.Pose(m, wave, s.PerPeriod, s.Periods), fixture.PrincipalCuts(1)
	c.Frequencies = s.Frequencies
	for _, d := range cuts {
		c.Directions = append(c.Directions, fromTheSide(d))
	}
	var rows []solver.Scattered
	for _, hz := range s.Frequencies {
		for _, d := range cuts {
			rows = append(rows, solver.Scattered{FrequencyHz: hz, Direction: d})
		}
	}
	exact, err := fixture.MieRCS(1, rows)
	if err != nil {
		return ModalPatterns{}, err
	}
	run, err := byModes(ctx, c, exact)
	for _, p := range append(slices.Clone(run.Patterns), run.Truncated) {
		for i := range p.Rows {
			p.Rows[i].Direction = cuts[i]
		}
	}
	return run, err
}

// fromTheSide takes a direction in a principal plane of a wave along z, with E along
// x, to that of a wave along x with E along z.
func fromTheSide(d field.Direction) field.Direction {
	switch {
	case d.PhiDeg != 0:
		return field.Direction{ThetaDeg: 90, PhiDeg: d.ThetaDeg}
	case d.ThetaDeg > 90:
		return field.Direction{ThetaDeg: d.ThetaDeg - 90, PhiDeg: 180}
	}
	return field.Direction{ThetaDeg: math.Abs(90 - d.ThetaDeg)}
}
