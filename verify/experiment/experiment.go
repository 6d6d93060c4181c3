package experiment

import (
	"errors"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
)

// ErrUndecided is wrapped by an experiment that ran, and cannot give an answer.
var ErrUndecided = errors.New("undecided")

// Equation is one of the three integral equations.
type Equation string

// The equations.
const (
	EFIE Equation = "EFIE"
	CFIE Equation = "CFIE" // EFIE + α MFIE, with the paper's α
	MFIE Equation = "MFIE"
)

// PaperAlpha is the paper's weight of the MFIE in the combined equation.
const PaperAlpha = 0.5

// Pose returns the solver's case for a body under this equation. The run lasts the given
// number of periods of f_max, the top of the pulse's band, with perPeriod steps in each.
func (e Equation) Pose(m *mesh.Mesh, wave field.Wave, perPeriod, periods int) solver.Case {
	c := solver.Case{Mesh: m, Wave: wave, TimeStep: 1 / (float64(perPeriod) * wave.MaxHz()), Steps: perPeriod * periods}
	switch e {
	case EFIE:
		c.Alpha = new(0.0)
	case CFIE:
		c.Alpha = new(PaperAlpha)
	case MFIE:
		c.MagneticOnly = true
	}
	return c
}

// CavityKa is the lowest mode of a spherical cavity, TM₁: the first zero of [x j₁(x)]′.
const CavityKa = 2.743707269992269

// GeodesicEdge returns the edge length, in metres, at which a sphere of radius 1 m is meshed
// by cutting each side of an icosahedron into ν parts. That mesh has 30ν² unknowns.
func GeodesicEdge(nu int) float64 { return 1.2 / float64(nu) }

// SphereWave returns the paper's pulse on the sphere.
func SphereWave() field.Wave { return field.Wave{CenterHz: 150e6, BandwidthHz: 149.9e6} }

// NacelleWave returns the paper's pulse on the nacelle, scaled to a centre frequency.
func NacelleWave(centerHz float64) field.Wave {
	return field.Wave{CenterHz: centerHz, BandwidthHz: 0.99 * centerHz, Direction: field.Direction{ThetaDeg: 90, PhiDeg: 5}}
}
