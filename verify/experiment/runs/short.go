package runs

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// ShortRuns is runs that end within the pulse or just after it, where there is little or
// nothing to judge the far field by.
type ShortRuns struct {
	// Prefix is the largest relative difference of a run's currents from the start of a long run's.
	Prefix float64
	// Shifted is the control: the least such difference from the long run, one step on.
	Shifted float64
	// Silent counts the runs that end within the pulse, and give no warning.
	Silent int
	// Room is the memory of the traces of the longest of these runs, over what its steps need.
	// LongRoom is the control: that of the long run's traces, over the same.
	Room, LongRoom float64
	// Unsettled is [solver.Result.Unsettled] of each run, and RCS its first cross-section, in m².
	Unsettled, RCS []float64
	// Shares holds each mode's share of the steps that were driven, run by run.
	Shares []float64
}

// CutShort ends the disc's run at each of several steps.
func (d Disc) CutShort(ctx context.Context) (s ShortRuns, err error) {
	c, options, err := d.pose(ctx)
	if err != nil {
		return s, err
	}
	c.Modes.All = d.ByModes
	solve := func(steps int) (run watched, err error) {
		c.Steps, options.Observe = steps, func(_ int, current []float64) { run.frames = append(run.frames, current...) }
		run.Result, err = fixture.SolveBounded(ctx, c, options)
		return run, err
	}
	first, err := solve(1)
	if err != nil {
		return s, err
	}
	pulse, n := first.PulseSteps, first.Unknowns
	long, err := solve(2 * pulse)
	if err != nil {
		return s, err
	}
	s.Shifted = math.Inf(1)
	for _, steps := range []int{1, 2, pulse / 2, pulse, pulse + 2, pulse + 3, pulse + 5, pulse + 6, pulse + pulse/2} {
		run, err := solve(steps)
		if err != nil {
			return s, err
		}
		s.Prefix = max(s.Prefix, fixture.RelativeError(run.frames, long.frames[:steps*n]))
		s.Shifted = min(s.Shifted, fixture.RelativeError(run.frames, long.frames[n:][:steps*n]))
		s.Silent += int(reduce.Count(steps <= pulse && warningsOfRun(c, run.Result) == 0))
		s.Unsettled, s.RCS = append(s.Unsettled, run.Unsettled), append(s.RCS, run.RCS[0].RCS())
		s.Shares = append(s.Shares, reduce.Map(run.Modes, func(m solver.Mode) float64 { return m.Share })...)
		s.Room, s.LongRoom = room(run.Result, steps), room(long.Result, steps)
	}
	return s, nil
}

// room returns the largest capacity of a run's traces, over that of one that is made for so many steps.
func room(run *solver.Result, steps int) float64 {
	most := max(cap(run.Norm), cap(run.Change))
	for _, mode := range run.Modes {
		most = max(most, cap(mode.Trace.Norm), cap(mode.Trace.Change))
	}
	return max(float64(most)/float64(cap(slices.Grow([]float64(nil), steps))),
		float64(cap(run.Probes[0].Current))/float64(cap(slices.Grow([]r3.Vec(nil), steps))))
}
