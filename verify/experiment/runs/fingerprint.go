package runs

import (
	"context"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Fingerprints is how a case's fingerprint follows the case. It ties a checkpoint to its
// case, so it must change with the case, and with nothing else.
type Fingerprints struct {
	// Edits are changes to one thing. Each is Refused if it changes the fingerprint. The
	// controls change only rounding, or spell out a default.
	Edits []MixUp
	// Leading is the first 32 bits of the fingerprints of the disc, and of a body with no sectors.
	Leading []float64
}

// Fingerprints edits the disc's case in each way.
func (d Disc) Fingerprints(context.Context) (f Fingerprints, err error) {
	m, err := discMesh(1)
	if err != nil {
		return f, err
	}
	c := fixture.NewCase(d.Illumination, m, nil)
	if f.Edits, err = editsOf(c); err != nil {
		return f, err
	}
	sphere, err := fixture.WarpedSphere()
	if err != nil {
		return f, err
	}
	for _, c.Mesh = range []*mesh.Mesh{m, sphere} {
		const digits = 8
		bits, err := strconv.ParseUint(c.Fingerprint()[:digits], 16, 64)
		if err != nil {
			return f, err
		}
		f.Leading = append(f.Leading, float64(bits))
	}
	return f, nil
}

func editsOf(c solver.Case) (edits []MixUp, err error) {
	edit := func(name string, harmless bool, change func(*solver.Case)) {
		edited := c
		if change(&edited); err == nil {
			edits = append(edits, MixUp{Name: name, Refused: edited.Fingerprint() != c.Fingerprint(), Control: harmless})
		}
	}
	move := func(name string, harmless bool, f func(r3.Vec) r3.Vec) {
		edit(name, harmless, func(c *solver.Case) {
			if err == nil {
				c.Mesh, err = c.Mesh.Transform(f)
			}
			if err == nil {
				c.Mesh, err = c.Mesh.InSectors(discSectors)
			}
		})
	}
	const nudge = 1 + 1e-6
	edit("another centre frequency", false, func(c *solver.Case) { c.Wave.CenterHz *= nudge })
	edit("another bandwidth", false, func(c *solver.Case) { c.Wave.BandwidthHz *= nudge })
	edit("another direction", false, func(c *solver.Case) { c.Wave.Direction.PhiDeg *= nudge })
	edit("the other polarisation", false, func(c *solver.Case) { c.Wave.Polarization = 1 - c.Wave.Polarization })
	edit("another step", false, func(c *solver.Case) { c.TimeStep = nudge * c.Config().TimeStep })
	edit("another α", false, func(c *solver.Case) { c.Alpha = new(0.1) })
	edit("the MFIE alone", false, func(c *solver.Case) { c.MagneticOnly = true })
	edit("another length", false, func(c *solver.Case) { c.Steps++ })
	edit("another kernel", false, func(c *solver.Case) { c.Kernel = operator.Direct })
	edit("another N", false, func(c *solver.Case) { c.ExpansionOrder++ })
	edit("finer quadrature", false, func(c *solver.Case) { c.Quadrature.Refine++ })
	edit("classical quadrature", false, func(c *solver.Case) { c.Quadrature.Classical = true })
	edit("a probe", false, func(c *solver.Case) { c.Probes = []r3.Vec{{}} })
	edit("another frequency", false, func(c *solver.Case) { c.Frequencies = []float64{nudge * c.Frequencies[0]} })
	edit("a direction fewer", false, func(c *solver.Case) { c.Directions = c.Directions[1:] })
	edit("a radar", false, func(c *solver.Case) { c.Monostatic = []field.Direction{{}} })
	edit("all the modes", false, func(c *solver.Case) { c.Modes.All = true })
	edit("one mode", false, func(c *solver.Case) { c.Modes.Only = []int{1} })
	edit("the plain march", false, func(c *solver.Case) { c.Modes.Off = true })
	move("a body that is larger by 1e-5", false, func(r r3.Vec) r3.Vec { return r3.Scale(1+1e-5, r) })
	move("a body that is raised by 1e-4 m", false, func(r r3.Vec) r3.Vec { return r3.Add(r, r3.Vec{Z: 1e-4}) })
	move("a body that is lowered by rounding", true, func(r r3.Vec) r3.Vec { return r3.Sub(r, r3.Vec{Z: 1e-15}) })
	edit("the default step, spelt out", true, func(c *solver.Case) { c.TimeStep = c.Config().TimeStep })
	return edits, err
}
