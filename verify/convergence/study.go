package convergence

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/growth"
)

// Verdict is the outcome of a study. The zero value is NotConverged.
type Verdict int

// The verdicts.
const (
	NotConverged Verdict = iota
	Converged
	Unstable
)

func (v Verdict) String() string { return [...]string{"not converged", "converged", "unstable"}[v] }

// Solved is one level of a study.
type Solved struct {
	Case   solver.Case
	Result *solver.Result
	// Stability is the worst finding on any current of the run.
	Stability solver.Finding
}

// Size returns h, the side of an equilateral triangle of the mesh's mean area.
func (s Solved) Size() float64 { return meshSize(s.Case.Mesh) }

// Study is a case solved at three levels, with an error bar on its RCS.
type Study struct {
	Verdict Verdict
	Reason  string // the evidence, as a clause
	Levels  [Levels]Solved
	// Fits has an entry for each frequency, and RCS and Monostatic one for each row
	// of the finest level's tables. All are empty if a level is unstable.
	Fits            []Fit
	RCS, Monostatic []Bar
	// Unseen lists the errors that refinement cannot show, and the bars leave out.
	Unseen []string
}

// Finest returns the result that the bars are about.
func (s *Study) Finest() *solver.Result { return s.Levels[Levels-1].Result }

// fitDirections is the number of directions, spread over the sphere, from which the order
// is observed. They are fixed, so that a bar does not depend on which angles were asked for.
const fitDirections = 200

// withFitDirections appends them to a case's directions, as a Fibonacci lattice.
func withFitDirections(c solver.Case) solver.Case {
	c.Directions = slices.Clip(c.Directions)
	for i := range fitDirections {
		c.Directions = append(c.Directions, field.Direction{
			ThetaDeg: math.Acos(1-(2*float64(i)+1)/fitDirections) * 180 / math.Pi,
			PhiDeg:   math.Mod(360*float64(i)/math.Phi, 360),
		})
	}
	return c
}

// Solve solves the levels and estimates the error of the finest. Levels that are
// unstable or do not converge are no error: see [Study.Verdict].
func (l *Ladder) Solve(ctx context.Context) (*Study, error) {
	s := &Study{Unseen: l.unseen()}
	var patterns [Levels][]solver.Scattered
	for i := range l.Cases {
		var err error
		if s.Levels[i], patterns[i], err = l.solveLevel(ctx, i); err != nil {
			return nil, err
		}
	}
	for i, level := range s.Levels {
		if level.Stability.Unstable {
			s.Verdict = Unstable
			s.Reason = fmt.Sprintf("at level %d %s. The likely cause is %s", i+1, level.Stability.Reason, level.Case.LikelyCause())
			return s, nil
		}
	}
	s.estimate(patterns)
	s.conclude()
	return s, nil
}

// solveLevel solves level i. It returns the far field in the fitDirections apart,
// and leaves in the result only the rows that the case asks for.
func (l *Ladder) solveLevel(ctx context.Context, i int) (level Solved, pattern []solver.Scattered, err error) {
	c, options := l.Cases[i], solver.Options{Threads: l.options.Threads, Judge: growth.Judge}
	if l.options.Progress != nil {
		options.Progress = func(p solver.Progress) { l.options.Progress(i, p) }
	}
	run, err := solver.Solve(ctx, withFitDirections(c), options)
	if err != nil {
		return Solved{}, nil, fmt.Errorf("level %d of %d: %w", i+1, Levels, err)
	}
	if !run.BlewUp && len(run.RCS) == 0 {
		return Solved{}, nil, fmt.Errorf("level %d of %d gives no RCS", i+1, Levels)
	}
	var asked []solver.Scattered
	for rows := range slices.Chunk(run.RCS, len(c.Directions)+fitDirections) {
		asked, pattern = append(asked, rows[:len(c.Directions)]...), append(pattern, rows[len(c.Directions):]...)
	}
	run.RCS = asked
	return Solved{Case: c, Result: run, Stability: growth.Overall(growth.OfRun(run), run)}, pattern, nil
}

// estimate fits each frequency and sets the bars. patterns holds each level's far field in
// the fitDirections, by frequency and then by direction.
func (s *Study) estimate(patterns [Levels][]solver.Scattered) {
	gather := func(amplitude func(level int) field.Amplitude) (v farFields) {
		for i := range v {
			v[i] = newFarField(amplitude(i))
		}
		return v
	}
	echo := func(row int) farFields {
		return gather(func(i int) field.Amplitude { return s.Levels[i].Result.Monostatic[row].Amplitude })
	}
	var steps [Levels]float64
	for i, level := range s.Levels {
		steps[i] = 1 / finerBy(s.Levels[0].Case.Mesh, level.Case.Mesh)
	}
	c, finest := s.Levels[Levels-1].Case, s.Finest()
	// A sheet lit edge-on scatters nothing but rounding.
	const rounding = 1e-12 // in √σ, over the diameter
	noise := rounding * c.Mesh.Diameter()
	sheet := c.Mesh.Summary().BoundaryEdges > 0
	for f, hz := range c.Frequencies {
		var pattern []farFields
		for k := range fitDirections {
			pattern = append(pattern, gather(func(i int) field.Amplitude { return patterns[i][f*fitDirections+k].Amplitude }))
		}
		for row := f; row < len(finest.Monostatic); row += len(c.Frequencies) {
			pattern = append(pattern, echo(row))
		}
		s.Fits = append(s.Fits, newFit(hz, steps, pattern, noise, sheet))
	}
	for row := range finest.RCS {
		fit := s.Fits[row/len(c.Directions)]
		s.RCS = append(s.RCS, fit.bar(gather(func(i int) field.Amplitude { return s.Levels[i].Result.RCS[row].Amplitude })))
	}
	for row := range finest.Monostatic {
		s.Monostatic = append(s.Monostatic, s.Fits[row%len(c.Frequencies)].bar(echo(row)))
	}
}

// conclude sets the verdict and the reason of a study in which no level is unstable.
func (s *Study) conclude() {
	for i, level := range s.Levels {
		if !level.Stability.Stable {
			s.Unseen = append(s.Unseen, fmt.Sprintf("Whether level %d is stable: %s.", i+1, level.Stability.Reason))
		}
	}
	for i, level := range s.Levels {
		if unsettled := level.Result.Unsettled; !(unsettled <= solver.MaxUnsettled) {
			s.Reason = fmt.Sprintf("level %d ended while its far field was still changing by %.3g%%, an error that refining does not shrink: raise solver.steps, or leave it out",
				i+1, 100*min(unsettled, 1))
			s.withdrawBars()
			return
		}
	}
	failed := slices.DeleteFunc(slices.Clone(s.Fits), func(f Fit) bool { return f.Trend.Converges() })
	if len(failed) == 0 {
		s.Verdict, s.Reason = Converged, "at every frequency the changes from level to level shrink, or are under 0.03 dB"
		return
	}
	f, fault := failed[0], "the changes do not shrink"
	if f.Trend == Remote {
		fault = "the finest level is still over 10% from the limit"
	}
	s.Reason = fmt.Sprintf("at %.6g MHz the far field changes by %.2g%% and then by %.2g%%, so %s; %d of %d frequencies have no error bar. Start from a finer mesh",
		f.FrequencyHz/1e6, 100*f.Changes[0], 100*f.Changes[1], fault, len(failed), len(s.Fits))
}

func (s *Study) withdrawBars() {
	for _, bars := range [][]Bar{s.RCS, s.Monostatic} {
		for i := range bars {
			bars[i] = noBar()
		}
	}
}
