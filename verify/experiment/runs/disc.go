package runs

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
)

// Disc is a small flat disc in sectors, on which any kind of run is cheap. It is solved by the
// plain march or by azimuthal modes, to check what the solver reports besides the field.
type Disc struct {
	experiment.Illumination
	ByModes bool
}

// discSectors gives the modes 0 to 4.
const discSectors = 9

func discMesh(radius float64) (*mesh.Mesh, error) {
	profile, err := shape.NewProfile([][2]float64{{0, 0}, {radius, 0}})
	if err != nil {
		return nil, err
	}
	return profile.Sectored(shape.Sectoring{Sectors: discSectors, Size: 0.6, Order: 1})
}

func (d Disc) pose(ctx context.Context) (c solver.Case, options solver.Options, err error) {
	m, err := discMesh(1)
	if err != nil {
		return c, options, err
	}
	c = fixture.NewCase(d.Illumination, m, nil)
	c.Modes.Off = !d.ByModes
	// On one thread, the reports of progress are the same on every machine.
	options, err = solver.Assembled(ctx, c, solver.Options{Threads: 1, Judge: growth.Judge})
	return c, options, err
}
