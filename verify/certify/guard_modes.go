package certify

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/growth"
)

func isUndecidedMode(m solver.Mode) bool { return growth.VerdictOf(m.Finding) == growth.Undecided }

// modalCost is [cost] for a body that is marched by azimuthal modes. In each mode, the
// work for a pair of one sector's unknowns is in proportion to the number of sectors.
func modalCost(c solver.Case, steps int64) float64 {
	const (
		formingSteps  = 3000 // forming a mode's operator takes as long as this many steps
		workPerSecond = 2e11
	)
	sectors, modes := int64(c.Mesh.Sectors()), int64(len(c.MarchedModes()))
	n := int64(c.Mesh.Unknowns()) / sectors
	return float64(n*n*sectors) * float64(modes) * float64(formingSteps+steps) / workPerSecond
}

// recordModes holds each azimuthal mode to stability, since a weak one may grow
// unseen beneath the rest. Its error names one that is undecided.
func recordModes(r *check.Recorder, run *solver.Result) error {
	if len(run.Modes) == 0 {
		return nil
	}
	growing := slices.DeleteFunc(slices.Clone(run.Modes), func(m solver.Mode) bool { return !m.Finding.Unstable })
	r.Measure("azimuthal modes that grow", "", float64(len(growing)), check.Exactly(0, "a passive body's current cannot grow, in any mode"))
	r.Notef("%d azimuthal modes were marched, up to m = %d.", len(run.Modes), run.Modes[len(run.Modes)-1].M)
	if len(growing) > 0 {
		r.Notef("The first to grow is m = %d: %s.", growing[0].M, growing[0].Finding.Reason)
	}
	if i := slices.IndexFunc(run.Modes, isUndecidedMode); i >= 0 {
		return fmt.Errorf("the stability of mode %d is %w: %s", run.Modes[i].M, check.ErrUndecided, run.Modes[i].Finding.Reason)
	}
	return nil
}
