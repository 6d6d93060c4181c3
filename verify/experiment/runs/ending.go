package runs

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// TwinStrips is two parallel strips along x, 1 m long. They resonate as a half-wave transmission
// line, so the far field settles late at that frequency and early at the others. It tests the
// solver's choice of the last step.
type TwinStrips struct {
	Width, Gap float64 // in metres
	// Each of Waves puts the resonance at a different one of the frequencies that the solver
	// monitors.
	Waves []Request
	// TimeStep is in seconds, and Long is the steps of a run that has rung out.
	TimeStep float64
	Long     int
}

// Request is a pulse, and the frequencies at which the case asks for its RCS.
type Request struct {
	Name        string
	Wave        field.Wave
	Frequencies []float64
	Radars      []field.Direction
}

// Ending is a run whose length the solver chose. Its errors are those of the complex far field
// against a much longer run, in per cent, at the worst frequency.
type Ending struct {
	Name  string
	Steps int // of its longest march
	// Listed is Steps if the case also asks for f₀ and f₀ ± B/2. The solver always monitors
	// those three, but reports their fields only if they are listed.
	Listed int
	Error  float64
	// Early is the control: the error of a run half as long. Unsettled is that run's
	// [solver.Result.Unsettled].
	Early, Unsettled float64
}

// Perform lets each wave's run end by itself.
func (l TwinStrips) Perform(ctx context.Context) (endings []Ending, err error) {
	m, err := l.mesh()
	if err != nil {
		return nil, err
	}
	c := solver.Case{Mesh: m, Wave: l.Waves[0].Wave, TimeStep: l.TimeStep}
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return nil, err
	}
	for _, w := range l.Waves {
		ending, err := l.end(ctx, c, w, solver.Options{Operator: op})
		if err != nil {
			return nil, err
		}
		endings = append(endings, ending)
	}
	return endings, nil
}

func (l TwinStrips) mesh() (*mesh.Mesh, error) {
	const size = 0.25
	strip, err := shape.Plate(1, l.Width, size)
	if err != nil {
		return nil, err
	}
	return fixture.Pair(strip, r3.Vec{Z: l.Gap})
}

func (l TwinStrips) end(ctx context.Context, c solver.Case, w Request, options solver.Options) (Ending, error) {
	const directions = 6
	c.Wave, c.Frequencies, c.Monostatic = w.Wave, w.Frequencies, w.Radars
	options.Judge = growth.Judge // for the lengths of the radars' marches
	own, err := fixture.SolveSettled(ctx, c, options)
	if err != nil {
		return Ending{}, err
	}
	f0, half := w.Wave.CenterHz, w.Wave.BandwidthHz/2
	c.Frequencies, c.Directions = slices.Concat(w.Frequencies, []float64{f0 - half, f0, f0 + half}), fixture.SpiralDirections(directions)
	var runs [3]*solver.Result
	for i, steps := range []int{0, longestMarch(own) / 2, l.Long} {
		c.Steps = steps
		if runs[i], err = fixture.SolveBounded(ctx, c, options); err != nil {
			return Ending{}, err
		}
	}
	listed, early, long := runs[0], runs[1], runs[2]
	miss := func(run *solver.Result) float64 {
		return reduce.Largest(c.Frequencies, func(hz float64) float64 { return fixture.FarFieldError(rowsAt(run, hz), rowsAt(long, hz)) })
	}
	return Ending{
		Name: w.Name, Steps: longestMarch(own), Listed: longestMarch(listed),
		Error: miss(listed), Early: miss(early), Unsettled: early.Unsettled,
	}, nil
}

func longestMarch(run *solver.Result) int {
	steps := run.Steps
	for _, wave := range run.Sweep {
		steps = max(steps, wave.Steps)
	}
	return steps
}

// rowsAt returns the bistatic field and the echoes of one frequency.
func rowsAt(run *solver.Result, hz float64) []solver.Scattered {
	return reduce.Where(slices.Concat(run.RCS, fixture.Echoes(run)), func(row solver.Scattered) bool { return row.FrequencyHz == hz })
}
