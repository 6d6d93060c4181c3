// Package march solves Σ_k Z_k P_{i−k} = V_i for one step after another.
//
// Done step by step, that streams the whole operator from memory each step. But a
// tap of lag k needs nothing from the last k − 1 steps, so it can be applied to k
// steps at once. The blocked kernels read most taps once in 16 to 32 steps.
// The long filters of an azimuthal mode are applied by FFT, over longer blocks.
package march

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver/internal/frontal"
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/partition"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/operator"
)

// Options tunes a march. The zero value is the fastest for one wave.
type Options struct {
	Kernel Kernel
	// Threads limits the goroutines; 0 is every core. It does not change the result.
	Threads int
	// Waves is the number of right-hand sides marched together; 0 is 1. Vectors
	// are then indexed [unknown·Waves + wave]. Multiples of 8 run best.
	Waves int
}

// Marcher holds the recent past of a march. Its memory does not grow with the
// steps. It is not safe for concurrent use.
type Marcher struct {
	history
	slot   []int // of each position in the solver's vectors
	past   convolver
	far    *partition.Convolver // the long lags of long filters, which past then leaves out
	solver *frontal.Solver
	team   *team.Team

	rhs, solution []float64
	strips        int
	// Method values made at each step would allocate.
	prepareTask, rememberTask func(strip int)
}

// history is the P of past steps, contiguous in time for each source.
type history struct {
	matrix *lagged.Matrix
	waves  int
	values []float64 // [position][Stride][wave], and a vector of slack
	step   int       // the next to be solved
	now    int       // its place in each source's row
}

// depth returns the number of past steps that are kept.
func (h *history) depth() int { return h.matrix.Lags + h.matrix.Ahead }

// at returns the waves of a position, some steps before the next.
func (h *history) at(position, ago int) []float64 {
	return h.values[(position*h.matrix.Stride+h.now-ago)*h.waves:][:h.waves]
}

// strip is the number of observers in one task.
const strip = 64

// convolver evaluates Σ_{k≥1} Z_k P_{i−k}.
type convolver interface {
	// sum returns it for the next step and one strip, indexed [observer][wave].
	sum(strip int) []float64
	// restart recomputes what was summed ahead, after the history is replaced.
	restart(strip int)
	work() Work
}

// tapsPerThread is the least work that repays a thread's synchronisation.
const tapsPerThread = 100_000

// New returns a marcher at rest before step 0. Close it when done.
func New(op *operator.Operator, options Options) (*Marcher, error) {
	kernel, err := options.Kernel, error(nil)
	if kernel == Auto {
		kernel, err = DefaultKernel()
	}
	if err != nil {
		return nil, err
	}
	if !slices.Contains(Kernels(), kernel) {
		return nil, fmt.Errorf("this processor cannot run the kernel %v", kernel)
	}
	matrix, factors := op.Storage()
	n, waves := op.Unknowns(), max(options.Waves, 1)
	m := &Marcher{
		history:  history{matrix: matrix, waves: waves, values: memory.Huge[float64]((n*matrix.Stride + simd.Lanes) * waves)},
		slot:     factors.Slot,
		team:     team.New(min(team.Size(options.Threads), 1+int(op.Stats().Taps)*waves/tapsPerThread)),
		solution: make([]float64, n*waves),
		strips:   (n + strip - 1) / strip,
	}
	m.now, m.prepareTask, m.rememberTask = m.depth(), m.prepare, m.remember
	m.solver = factors.NewSolver(waves, kernel.isa(), m.team)
	switch {
	case kernel == Stream:
		m.past = newStream(&m.history, m.strips, m.team)
	case partition.Pays(matrix):
		m.past = newBlocked(&m.history, m.strips, lagged.Level(partition.FirstLag), kernel.isa())
		m.far = partition.New(matrix, waves, kernel.isa(), m.team)
	default:
		m.past = newBlocked(&m.history, m.strips, len(lagged.Levels), kernel.isa())
	}
	return m, nil
}

// Close releases the marcher's goroutines.
func (m *Marcher) Close() { m.team.Close() }

// Step takes V_i, or nil for zero, and returns P_i, which is valid until the next
// call. It allocates nothing.
func (m *Marcher) Step(rhs []float64) []float64 {
	if rhs != nil && len(rhs) != len(m.solution) {
		panic("march: the right-hand side has the wrong length")
	}
	m.rhs = rhs
	if m.far != nil {
		m.far.Advance(m.values, m.step, m.now, false)
	}
	m.team.Run(m.strips, m.prepareTask)
	m.solver.Solve()
	m.team.Run(m.strips, m.rememberTask)
	for position, unknown := range m.matrix.Order {
		for wave, p := range m.solved(position) {
			m.solution[unknown*m.waves+wave] = p
		}
	}
	m.step++
	if m.now++; m.now == m.matrix.Stride {
		m.now = m.depth()
	}
	return m.solution
}

func (m *Marcher) solved(position int) []float64 {
	return m.solver.X[m.slot[position]*m.waves:][:m.waves]
}

// remember appends one strip of P_i to the history, and slides back the rows that it fills.
func (m *Marcher) remember(s int) {
	w, stride := m.waves, m.matrix.Stride
	for position := s * strip; position < min((s+1)*strip, len(m.slot)); position++ {
		row := m.values[position*stride*w:][:stride*w]
		for wave, p := range m.solved(position) {
			row[m.now*w+wave] = p
		}
		if m.now+1 == stride {
			copy(row, row[(stride-m.depth())*w:])
		}
	}
}

// prepare sets one strip of V_i − Σ_{k≥1} Z_k P_{i−k}.
func (m *Marcher) prepare(s int) {
	sum, w := m.past.sum(s), m.waves
	if m.far != nil {
		m.far.Add(sum, m.step, s*strip)
	}
	for o, unknown := range m.matrix.Order[s*strip : min((s+1)*strip, len(m.slot))] {
		y := m.solver.Y[m.slot[s*strip+o]*w:][:w]
		for wave := range y {
			y[wave] = -sum[o*w+wave]
			if m.rhs != nil {
				y[wave] += m.rhs[unknown*w+wave]
			}
		}
	}
}

// State is all that a march remembers.
type State struct {
	Step int // the number of steps taken
	// History holds the latest solutions one after another, newest first.
	History []float64
}

// State returns a copy of the state. It reaches some steps beyond the last lag,
// so that a restored march repeats the original to the bit.
func (m *Marcher) State() State {
	state := State{m.step, make([]float64, 0, m.depth()*len(m.solution))}
	for ago := 1; ago <= m.depth(); ago++ {
		for _, position := range m.matrix.Position {
			state.History = append(state.History, m.at(position, ago)...)
		}
	}
	return state
}

// Restore replaces the state. Steps older than those given are taken as zero.
func (m *Marcher) Restore(state State) error {
	size := len(m.solution)
	if state.Step < 0 || len(state.History)%size != 0 || len(state.History) > m.depth()*size {
		return fmt.Errorf("a history of %d values at step %d does not fit %d steps of %d values", len(state.History), state.Step, m.depth(), size)
	}
	clear(m.values)
	m.step, m.now = state.Step, m.depth()
	for k := range len(state.History) / size {
		for unknown, position := range m.matrix.Position {
			copy(m.at(position, k+1), state.History[k*size+unknown*m.waves:])
		}
	}
	m.team.Run(m.strips, m.past.restart)
	if m.far != nil {
		m.far.Advance(m.values, m.step, m.now, true)
	}
	return nil
}
