package experiment

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
)

// SectoredNacelle is the paper's second experiment on a mesh of equal sectors, in
// flat triangles: the EFIE, with the wave in a mirror plane.
type SectoredNacelle struct {
	Sectors   int
	RowHeight float64 // of a row of triangles along the profile, in metres
	CenterHz  float64
	// StepLength is cΔt, in metres.
	StepLength float64
}

// PaperSteps is the length of the paper's run.
const PaperSteps = 100_000

// PaperNacelle returns the nacelle in the paper's band, on 177,954 unknowns. Its edges are a
// quarter of the shortest wavelength. Its step makes [PaperSteps] last as long as the paper's
// run: 753 transits of the 3 m body.
func PaperNacelle() SectoredNacelle {
	const transits, length = 753, 3.0
	return SectoredNacelle{Sectors: 266, RowHeight: 0.0377, CenterHz: 1e9, StepLength: transits * length / PaperSteps}
}

// QuarterNacelle is [PaperNacelle] at a quarter of the frequency, on 11,628 unknowns.
func QuarterNacelle() SectoredNacelle {
	return SectoredNacelle{Sectors: 68, RowHeight: 0.15, CenterHz: 250e6, StepLength: 4 * PaperNacelle().StepLength}
}

// NacelleProbe returns where the current is recorded: on the outer wall, on the lit side.
func NacelleProbe() r3.Vec { return r3.Vec{X: -1.55, Y: -0.4, Z: 1.3} }

// Pose returns the case, for so many steps.
func (n SectoredNacelle) Pose(steps int) (solver.Case, error) {
	wave := NacelleWave(n.CenterHz)
	m, err := shape.NacelleProfile().Sectored(shape.Sectoring{
		Sectors: n.Sectors, Size: n.RowHeight * 2 / math.Sqrt(3), Order: 1, AzimuthDeg: wave.Direction.PhiDeg,
	})
	return solver.Case{
		Mesh: m, Wave: wave, Alpha: new(0.0), Steps: steps, TimeStep: n.StepLength / field.SpeedOfLight, Probes: []r3.Vec{NacelleProbe()},
	}, err
}
