package certify

import (
	"context"
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/growth"
)

func isUndecided(w solver.SweptWave) bool { return growth.VerdictOf(w.Finding) == growth.Undecided }

// decideSweep returns the findings on a sweep's waves. Those that ended too soon
// to be judged are marched again for longer, which changes no golden.
func decideSweep(ctx context.Context, c solver.Case, options solver.Options, solved *solver.Result) ([]solver.SweptWave, error) {
	sweep := slices.Clone(solved.Sweep)
	for try := 0; try < longerTries && !solved.BlewUp && slices.ContainsFunc(sweep, isUndecided); try++ {
		longer := c
		longer.Steps, longer.Frequencies, longer.Directions, longer.Monostatic = 0, []float64{c.Wave.CenterHz}, nil, nil
		var places []int                     // in sweep, of the longer run's waves
		for i := 0; i < len(sweep); i += 2 { // each direction has two polarizations
			if slices.ContainsFunc(sweep[i:i+2], isUndecided) {
				longer.Monostatic, places = append(longer.Monostatic, sweep[i].Radar), append(places, i, i+1)
				longer.Steps = max(longer.Steps, min(longerBy*sweep[i].Steps, solver.MaxSteps))
			}
		}
		var err error
		if solved, err = solver.Solve(ctx, longer, options); err != nil {
			return nil, err
		}
		for i, wave := range solved.Sweep {
			if !sweep[places[i]].Unstable {
				sweep[places[i]] = wave
			}
		}
	}
	return sweep, nil
}

// recordSweep holds each wave of a sweep to stability. Its error names one that is undecided.
func recordSweep(r *check.Recorder, sweep []solver.SweptWave) error {
	if len(sweep) == 0 {
		return nil
	}
	growing := slices.DeleteFunc(slices.Clone(sweep), func(w solver.SweptWave) bool { return !w.Unstable })
	r.Measure("waves of the sweep that grow", "", float64(len(growing)), check.Exactly(0, "a passive body's current cannot grow, however it is lit"))
	if len(growing) > 0 {
		r.Notef("The first to grow is %v: %s.", growing[0], growing[0].Reason)
	}
	if i := slices.IndexFunc(sweep, isUndecided); i >= 0 {
		return fmt.Errorf("the stability of %v is %w: %s", sweep[i], check.ErrUndecided, sweep[i].Reason)
	}
	return nil
}
