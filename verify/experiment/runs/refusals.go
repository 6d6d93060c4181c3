package runs

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Refusals gives the solver what it cannot solve: bad meshes, damaged states, and work that
// fails part-way. Each must end in an error, and not in numbers.
func (d Disc) Refusals(ctx context.Context) ([]MixUp, error) {
	var list mixUps
	list.meshes()
	if err := list.assemblies(ctx); err != nil {
		return nil, err
	}
	for _, d.ByModes = range []bool{false, true} {
		c, options, err := d.pose(ctx)
		if err != nil {
			return nil, err
		}
		c.Steps = 3000 // which is several slices of a run by modes
		list.failures(ctx, c, options)
		if err := list.states(ctx, c, options); err != nil {
			return nil, err
		}
	}
	return list, ctx.Err()
}

func (list *mixUps) meshes() {
	build := func(last r3.Vec, triangle ...int) error {
		_, err := mesh.New(fixture.Flat, []r3.Vec{{}, {X: 1}, last}, [][]int{triangle})
		return err
	}
	list.right("a triangle of aspect 1e7", build(r3.Vec{Y: 1e-7}, 0, 1, 2))
	list.wrong("a triangle of aspect 1e9", build(r3.Vec{Y: 1e-9}, 0, 1, 2))
	list.wrong("a triangle with a node too few", build(r3.Vec{Y: 1}, 0, 1))
	list.wrong("a node before the first", build(r3.Vec{Y: 1}, 0, 1, -1))
	list.wrong("a node past the last", build(r3.Vec{Y: 1}, 0, 1, 3))
	// The corners alone give the aspect, so the bad node is on a side.
	for _, x := range []float64{math.NaN(), math.Inf(-1)} {
		_, err := mesh.New(fixture.Quadratic, []r3.Vec{{}, {X: 2}, {Y: 2}, {X: x}, {X: 1, Y: 1}, {Y: 1}}, [][]int{{0, 1, 2, 3, 4, 5}})
		list.wrong(fmt.Sprint("a node at ", x), err)
	}
}

func (list *mixUps) assemblies(ctx context.Context) error {
	sheet, noSheet := discMesh(1)
	curved, noSphere := fixture.GeodesicSphere(1, fixture.Quadratic)
	if err := errors.Join(noSheet, noSphere); err != nil {
		return err
	}
	doubled, err := fixture.Union(sheet, sheet)
	if err != nil {
		return err
	}
	assemble := func(m *mesh.Mesh, config operator.Config) error {
		config.TimeStep, config.Quadrature = 1e-9, operator.Classical()
		_, err := operator.Assemble(ctx, m, config)
		return err
	}
	list.right("a sheet", assemble(sheet, operator.Config{}))
	list.wrong("the MFIE on a sheet", assemble(sheet, operator.Config{Alpha: 0.5}))
	list.wrong("exact integration of curved triangles", assemble(curved, operator.Config{Kernel: operator.Exact}))
	list.wrong("collocation on curved triangles", assemble(curved, operator.Config{Kernel: operator.Collocated}))
	// The factors of such a sheet fail too, but could not name the place.
	list.wrong("two sheets in one place", mentioning(assemble(doubled, operator.Config{}), "overlap"))
	list.wrong("a panic on a thread of the assembly", panicOf(func() { _ = assemble(sheet, operator.Config{Progress: func(float64) { panic("broken") }}) }))
	return nil
}

// panicOf returns an error if a function panics.
func panicOf(f func()) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("it panicked")
		}
	}()
	f()
	return nil
}

func (list *mixUps) failures(ctx context.Context, c solver.Case, options solver.Options) {
	solve := func(ctx context.Context, change func(*solver.Options)) error {
		changed := options
		change(&changed)
		_, err := solver.Solve(ctx, c, changed)
		return err
	}
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	list.wrong(byModes(c, "a run that is cancelled"), solve(cancelled, func(*solver.Options) {}))
	list.wrong(byModes(c, "a kernel that does not exist"), solve(ctx, func(o *solver.Options) { o.Kernel = march.AVX512 + 1 }))
	list.wrong(byModes(c, "a checkpoint that cannot be written"), solve(ctx, func(o *solver.Options) {
		o.CheckpointEvery, o.Checkpoint = 1, func(*solver.State) error { return errors.New("the disk is full") }
		o.Progress = func(solver.Progress) { awaitTick() }
	}))
	list.wrong(byModes(c, "a panic in the march"), panicOf(func() {
		_ = solve(ctx, func(o *solver.Options) {
			o.Observe, o.Observed = func(int, []float64) {}, func(int) bool { panic("broken") }
		})
	}))
}

// awaitTick returns once the clock has moved, so that a checkpoint is due however coarse it is.
func awaitTick() {
	for start := time.Now(); time.Since(start) == 0; {
		runtime.Gosched()
	}
}

func byModes(c solver.Case, name string) string {
	if c.ByModes() {
		return name + ", by modes"
	}
	return name
}

// states stops a run at its first report of progress, damages its state, and resumes it.
func (list *mixUps) states(ctx context.Context, c solver.Case, options solver.Options) error {
	type parts struct {
		*march.State
		*solver.Transform
	}
	for _, damage := range []struct {
		name  string
		apply func(parts)
	}{
		{name: "a state that is whole"},
		{name: "a state with a Fourier sum too few", apply: func(p parts) { p.Sum = p.Sum[1:] }},
		{name: "a state with a tapered sum too few", apply: func(p parts) { p.Faded = p.Faded[1:] }},
		{name: "a state with a value of its history too few", apply: func(p parts) { p.History = p.History[1:] }},
		{name: "a state with too long a history", apply: func(p parts) { p.History = slices.Repeat(p.History, 2) }},
		{name: "a state with no history", apply: func(p parts) { p.History = nil }},
	} {
		state, err := stoppedEarly(ctx, c, options)
		if err != nil {
			return err
		}
		note, p := list.right, parts{State: &state.March, Transform: &state.Transform}
		if state.Modal != nil {
			p = parts{State: &state.Modal.Modes[0].March, Transform: &state.Modal.Modes[0].Transform}
		}
		if damage.apply != nil {
			note = list.wrong
			damage.apply(p)
		}
		resuming := options
		resuming.Resume = state
		_, err = solver.Solve(ctx, c, resuming)
		note(byModes(c, damage.name), err)
	}
	return nil
}

// stoppedEarly returns the state of a run that is cancelled at its first report of progress.
func stoppedEarly(ctx context.Context, c solver.Case, options solver.Options) (state *solver.State, err error) {
	leg, cancel := context.WithCancel(ctx)
	defer cancel()
	options.Progress = func(solver.Progress) { cancel() }
	options.Checkpoint = func(s *solver.State) error {
		state, err = copyOf(s)
		return err
	}
	if _, stop := solver.Solve(leg, c, options); state == nil {
		return nil, errors.Join(errors.New("the run left no state"), stop)
	}
	return state, nil
}

// copyOf returns a state that outlives the call to Options.Checkpoint.
func copyOf(state *solver.State) (*solver.State, error) {
	var stored bytes.Buffer
	if err := gob.NewEncoder(&stored).Encode(state); err != nil {
		return nil, err
	}
	var twin solver.State
	return &twin, gob.NewDecoder(&stored).Decode(&twin)
}

// mentioning returns an error only if it has a text in it.
func mentioning(err error, text string) error {
	if err != nil && strings.Contains(err.Error(), text) {
		return err
	}
	return nil
}
