package runs

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// ModeChoice is the solver's choice of azimuthal modes for a wave near the axis.
type ModeChoice struct {
	// Modes are those that are marched by default, and Shares is each mode's part of the wave.
	Modes  []int
	Shares []float64
	// LeftOut is the share of the others together.
	LeftOut float64
	// OneFewer is the control: the same if the weakest marched mode is left out too.
	OneFewer float64
}

// Choose lights the disc 3° off its axis, so that each higher mode is much weaker.
func (d Disc) Choose(ctx context.Context) (choice ModeChoice, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return choice, err
	}
	const offAxisDeg = 3
	c.Wave.Direction.ThetaDeg = offAxisDeg
	if choice.Modes, err = solver.DrivenModes(ctx, c); err != nil {
		return choice, err
	}
	c.Modes.All = true
	all, err := fixture.SolveSettled(ctx, c, options)
	if err != nil {
		return choice, err
	}
	var marched []float64
	for _, mode := range all.Modes {
		choice.Shares = append(choice.Shares, mode.Share)
		if slices.Contains(choice.Modes, mode.M) {
			marched = append(marched, mode.Share)
		} else {
			choice.LeftOut += mode.Share
		}
	}
	choice.OneFewer = choice.LeftOut + floats.Min(marched)
	return choice, nil
}
