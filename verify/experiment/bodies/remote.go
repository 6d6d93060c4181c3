package bodies

import (
	"context"
	"math/cmplx"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Remote is a body far from the origin, like a part that was drawn in the coordinates of its
// site.
type Remote struct {
	experiment.Illumination
	Offset r3.Vec // in metres
}

// Translated is the outcome of a [Remote]: its differences from the same body at
// the origin, in per cent.
type Translated struct {
	// Far is that of the complex far field, after the phase e^{ik(r̂ − k̂)·offset}.
	Far float64
	// Probe is that of the current at a probe, at every step.
	Probe float64
	// Misplaced is the control: Far, if the body is out of place by one part in 10⁹.
	Misplaced float64
}

// Perform solves the combined equation in both places.
func (r Remote) Perform(ctx context.Context) (t Translated, err error) {
	near, err := r.solveAt(ctx, r3.Vec{})
	if err != nil {
		return t, err
	}
	far, err := r.solveAt(ctx, r.Offset)
	if err != nil {
		return t, err
	}
	misplaced, err := r.solveAt(ctx, r3.Scale(1+1e-9, r.Offset))
	if err != nil {
		return t, err
	}
	difference := func(run *solver.Result) float64 {
		var moved []solver.Scattered
		for _, row := range near.RCS {
			radial, _, _ := fixture.SphericalBasis(row.Direction)
			turn := cmplx.Rect(1, fixture.Wavenumber(r.Hz)*r3.Dot(r3.Sub(radial, fixture.Incident(r.Wave).Travel), r.Offset))
			row.Theta, row.Phi = turn*row.Theta, turn*row.Phi
			moved = append(moved, row)
		}
		return fixture.FarFieldError(run.RCS, moved)
	}
	return Translated{
		Far: difference(far), Misplaced: difference(misplaced),
		Probe: fixture.PercentError(fixture.Components(far.Probes[0].Current), fixture.Components(near.Probes[0].Current)),
	}, nil
}

func (r Remote) solveAt(ctx context.Context, offset r3.Vec) (*solver.Result, error) {
	m, err := fixture.WarpedSphere()
	if err != nil {
		return nil, err
	}
	if m, err = fixture.Translate(m, offset); err != nil {
		return nil, err
	}
	if m, err = fixture.ThroughGmsh(m); err != nil {
		return nil, err
	}
	return fixture.SolveSettled(ctx, fixture.NewCase(r.Illumination, m, nil), solver.Options{})
}
