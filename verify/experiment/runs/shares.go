package runs

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Division is how the work of a run by modes is divided: into modes, columns and shares.
type Division struct {
	// Decisions are those that symmetry or the documentation settles.
	Decisions []Decision
	// Joined is the largest relative difference from one run, of shares that are joined from
	// the last to the first. With more shares than modes, the first to be joined is empty.
	Joined float64
	// Partial is the control: the least such difference from a run that lacks the highest mode.
	Partial float64
}

// Decision is a list that the solver chooses, and what it must be.
type Decision struct {
	Name      string
	Got, Want []int
}

// Right reports whether the solver chose as it must.
func (d Decision) Right() bool { return slices.Equal(d.Got, d.Want) }

// Divide solves the disc in shares, and under waves of several symmetries.
func (d Disc) Divide(ctx context.Context) (v Division, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return v, err
	}
	c.Modes.All, v.Partial = true, math.Inf(1)
	for _, division := range []struct {
		shares, steps int
		radars        []field.Direction
	}{{shares: 1, steps: 40}, {shares: 3, steps: 1}, {shares: 2, steps: 90, radars: []field.Direction{{ThetaDeg: 30}}}, {shares: 7, steps: 150}} {
		c.Steps, c.Monostatic = division.steps, division.radars
		if err := v.share(ctx, c, options, division.shares); err != nil {
			return v, err
		}
	}
	if err := v.modes(ctx, c); err != nil {
		return v, err
	}
	err = v.columns(ctx, c)
	return v, err
}

func (v *Division) decide(name string, got []int, want ...int) {
	v.Decisions = append(v.Decisions, Decision{Name: name, Got: got, Want: want})
}

func (v *Division) share(ctx context.Context, c solver.Case, options solver.Options, count int) (err error) {
	var joined, whole, partial watched
	joining, modes := joined.watch(options), c.MarchedModes()
	holders, want := make([]int, len(modes)), make([]int, len(modes))
	var all *solver.State
	for index := count; index > 0; index-- {
		state, err := solver.SolveShare(ctx, c, solver.Share{Index: index, Count: count}, joining)
		if err != nil {
			return err
		}
		for i, mode := range state.Modal.Modes {
			holders[i], want[i] = holders[i]+index*int(reduce.Count(mode.Step > 0)), i%count+1
		}
		state.Result.AssemblySeconds, state.Result.MarchingSeconds = 1, 2 // so that their sums need no clock
		if all == nil {
			all = state
		} else if err := all.Join(state); err != nil {
			return err
		}
	}
	v.decide(fmt.Sprintf("which of %d shares marches each mode", count), holders, want...)
	v.decide("the seconds of the shares together", []int{int(all.Result.AssemblySeconds), int(all.Result.MarchingSeconds)}, count, 2*count)
	v.decide("the values that are observed before joining", []int{len(joined.frames)}, 0)
	log := progressLog{}
	joining.Resume, joining.Sector, joining.Progress = all, nil, log.add
	if joined.Result, err = fixture.SolveBounded(ctx, c, joining); err != nil {
		return err
	}
	v.decide("the assemblies after joining, which only a sweep needs", []int{min(len(log[solver.Assembling]), 1)}, len(c.Monostatic))
	if whole.Result, err = fixture.SolveBounded(ctx, c, whole.watch(options)); err != nil {
		return err
	}
	c.Modes = solver.Modes{Only: modes[:len(modes)-1]}
	if partial.Result, err = fixture.SolveBounded(ctx, c, partial.watch(options)); err != nil {
		return err
	}
	v.Joined, v.Partial = max(v.Joined, joined.from(whole)), min(v.Partial, joined.from(partial))
	return nil
}

// modes asks which modes are marched. A wave along the axis varies as cos φ and sin φ only.
// Tilting it by θ adds the modes 1 ± j, with shares of order (ka θ)²ʲ.
func (v *Division) modes(ctx context.Context, c solver.Case) error {
	for _, ask := range []struct {
		name  string
		modes solver.Modes
		theta float64 // of the wave, in degrees
		want  []int
	}{
		{name: "the modes under a wave along the axis", want: []int{1}},
		{name: "the modes under a wave 0.1° off it", theta: 0.1, want: []int{0, 1, 2}},
		{name: "the modes if one is listed", modes: solver.Modes{Only: []int{3}}, want: []int{3}},
		{name: "the modes if two are listed", modes: solver.Modes{Only: []int{4, 0}}, want: []int{0, 4}},
		{name: "the modes of the plain march", modes: solver.Modes{Off: true}},
	} {
		c.Modes, c.Wave.Direction = ask.modes, field.Direction{ThetaDeg: ask.theta}
		modes, err := solver.DrivenModes(ctx, c)
		if err != nil {
			return err
		}
		v.decide(ask.name, modes, ask.want...)
	}
	// Only rounding drives a sheet that is lit edge-on with E along its normal, and least of all at first.
	c.Modes, c.Steps, c.Wave.Direction, c.Wave.Polarization = solver.Modes{}, 1, field.Direction{ThetaDeg: 90}, field.Theta
	modes, err := solver.DrivenModes(ctx, c)
	v.decide("the number of modes if none is driven", []int{len(modes)}, 1)
	return err
}

// columns asks which parts of each mode are marched: 0 for the even and 1 for the odd. A wave
// that travels in a mirror plane drives the even part if E lies in the plane, and else the odd.
func (v *Division) columns(ctx context.Context, c solver.Case) error {
	const mirrorDeg, halfSectorDeg = 11, 180.0 / discSectors
	var err error
	if c.Mesh, err = fixture.Cone(0.5, 1, shape.Sectoring{Sectors: discSectors, Size: 0.6, Order: 1, AzimuthDeg: mirrorDeg}); err != nil {
		return err
	}
	c.Quadrature.Classical, c.Steps, c.Modes = true, 3, solver.Modes{Only: []int{1}}
	options, err := solver.Assembled(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	for _, ask := range []struct {
		name         string
		halfSectors  float64
		polarization field.Polarization
		want         []int
	}{
		{name: "the parts under E in a mirror plane", halfSectors: 2, polarization: field.Theta, want: []int{0}},
		{name: "the parts under E across a mirror plane", halfSectors: 23, polarization: field.Phi, want: []int{1}},
		{name: "the parts under a wave between mirror planes", halfSectors: 0.3, want: []int{0, 1}},
	} {
		c.Wave.Direction.PhiDeg, c.Wave.Polarization = mirrorDeg+ask.halfSectors*halfSectorDeg, ask.polarization
		state, err := solver.SolveShare(ctx, c, solver.Share{Index: 1, Count: 1}, options)
		if err != nil {
			return err
		}
		var parts []int
		for _, column := range state.Modal.Columns {
			parts = append(parts, int(reduce.Count(column.Odd)))
		}
		v.decide(ask.name, parts, ask.want...)
	}
	return nil
}
