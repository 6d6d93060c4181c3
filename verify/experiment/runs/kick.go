package runs

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Kicks is the traces of modes that are driven by noise.
type Kicks struct {
	// Unstable is the disc with N = 1, at a step that is too short for it. Stable is the
	// control, with the order rule's N.
	Unstable, Stable solver.Trace
	// Long is a cone that light takes longer to cross than the shortest kick lasts.
	Long solver.Trace
	// Steps is the length that Unstable and Stable are asked for.
	Steps int
	// Unfinished is how far Stable's last report of progress is from complete.
	Unfinished float64
}

// Kick kicks the mode m = 1 of each.
func (d Disc) Kick(ctx context.Context) (k Kicks, err error) {
	m, err := discMesh(1)
	if err != nil {
		return k, err
	}
	const mode, seed = 1, 9
	c, log := fixture.NewCase(d.Illumination, m, new(0.0)), progressLog{}
	c.TimeStep, c.Steps, k.Steps = blowUpStep/field.SpeedOfLight, blowUpSteps, blowUpSteps
	if k.Stable, err = solver.Kick(ctx, c, mode, seed, solver.Options{Progress: log.add}); err != nil {
		return k, err
	}
	k.Unfinished = log.unfinished(solver.Marching)
	c.ExpansionOrder = 1
	if k.Unstable, err = solver.Kick(ctx, c, mode, seed, solver.Options{}); err != nil {
		return k, err
	}
	if c.Mesh, err = longCone(discSectors); err != nil {
		return k, err
	}
	// Only the length of the noise is wanted, so the cheapest rules and one step will do.
	c.Quadrature, c.TimeStep, c.Steps = operator.Classical(), 0.08/field.SpeedOfLight, 1
	k.Long, err = solver.Kick(ctx, c, mode, seed, solver.Options{})
	return k, err
}
