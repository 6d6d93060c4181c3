package frontal

import (
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
)

// Solver solves for several right-hand sides at once, without allocating.
type Solver struct {
	// Y and X are indexed [Slot][right-hand side]. Solve overwrites Y.
	Y, X []float64

	factors *Factors
	work    []float64
	width   int
	isa     simd.ISA
	team    *team.Team
	current *stage
	task    func(int)
}

// NewSolver returns a solver for width right-hand sides.
func (f *Factors) NewSolver(width int, isa simd.ISA, t *team.Team) *Solver {
	s := &Solver{factors: f, work: make([]float64, f.workLength()*width), width: width, isa: isa, team: t}
	s.Y, s.X = s.work[:f.Length*width], s.work[f.Length*width:]
	s.task = s.apply
	return s
}

// Solve sets X from Y.
func (s *Solver) Solve() {
	clear(s.X)
	for i := range s.factors.stages {
		s.current = &s.factors.stages[i]
		s.team.Run(len(s.current.tasks)-1, s.task)
	}
}

func (s *Solver) apply(task int) {
	first, end := s.current.tasks[task], s.current.tasks[task+1]
	out := s.work[(s.current.first+simd.Group*first)*s.width:]
	s.isa.Accumulate(&s.current.rows, first, end, &simd.Product{Out: out, In: s.work, Scale: s.width, Width: s.width})
}
