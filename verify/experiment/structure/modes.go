package structure

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// ModalSum marches a cone in sectors twice: by azimuthal modes, and by the plain march. The
// cone is slender, so it has slivers at its tip, and enough lags for the modes' taps to be
// applied by FFT.
type ModalSum struct {
	Sectoring          shape.Sectoring
	Equation           experiment.Equation
	Wave               field.Wave
	PerPeriod, Periods int
}

// MarchDifference is the relative difference between two marches, in each of their outputs.
type MarchDifference struct {
	Current  float64 // every unknown at every step
	Probe    float64
	Norm     float64
	FarField float64
}

// Largest returns the largest of them, or NaN if one is.
func (d MarchDifference) Largest() float64 { return max(d.Current, d.Probe, d.Norm, d.FarField) }

// ModalSumRun is the outcome of a [ModalSum].
type ModalSumRun struct {
	Unknowns, Modes int
	// All is the difference of all the modes from the plain march. Short is the
	// control, which leaves out the highest.
	All, Short MarchDifference
	RCS        []float64 // by modes, in m²
}

// outputs is a march's results as flat lists.
type outputs struct {
	*solver.Result
	current, probe []float64
}

func (o outputs) from(plain outputs) MarchDifference {
	return MarchDifference{
		Current: fixture.RelativeError(o.current, plain.current), Probe: fixture.RelativeError(o.probe, plain.probe),
		Norm: fixture.RelativeError(o.Norm, plain.Norm), FarField: fixture.RelativeError(fixture.FarFieldParts(o.RCS), fixture.FarFieldParts(plain.RCS)),
	}
}

// Perform makes both marches, and the control.
func (s ModalSum) Perform(ctx context.Context) (ModalSumRun, error) {
	const radius, height = 0.5, 4
	m, err := fixture.Cone(radius, height, s.Sectoring)
	if err != nil {
		return ModalSumRun{}, err
	}
	c := s.Equation.Pose(m, s.Wave, s.PerPeriod, s.Periods)
	c.Probes, c.Frequencies, c.Directions = []r3.Vec{{X: 0.3, Y: 0.2, Z: 1}}, []float64{s.Wave.CenterHz}, fixture.PrincipalCuts(30)
	all := c.MarchedModes()
	options, err := solver.Assembled(ctx, c, solver.Options{})
	if err != nil {
		return ModalSumRun{}, err
	}
	var marches [3]outputs
	for i, modes := range []solver.Modes{{Off: true}, {All: true}, {Only: all[:len(all)-1]}} {
		o := &marches[i]
		c.Modes = modes
		options.Observe = func(_ int, current []float64) { o.current = append(o.current, current...) }
		if o.Result, err = fixture.SolveBounded(ctx, c, options); err != nil {
			return ModalSumRun{}, err
		}
		o.probe = fixture.Components(o.Probes[0].Current)
	}
	plain, modal, short := marches[0], marches[1], marches[2]
	return ModalSumRun{
		Unknowns: m.Unknowns(), Modes: len(modal.Modes), All: modal.from(plain), Short: short.from(plain), RCS: fixture.CrossSections(modal.RCS),
	}, nil
}
