// Package march is marching on in time: it solves Σ_k Z_k P_{i−k} = V_i for one step i
// after another. Each step subtracts the sum over past steps, k ≥ 1, from V_i, and then
// solves with Z₀.
//
// Done plainly, that reads the whole operator from memory at every step. But a tap (an
// entry of Z_k) of lag k needs nothing from the last k − 1 steps, so it can be applied
// to a block of k steps at once. The blocked kernels therefore sort the taps into
// levels by their lag, and read most of them once in 16 to 32 steps. The long filters
// of an azimuthal mode are applied by FFT, over longer blocks.
//
// An observer is a row of Z_k and a source is a column. A strip is the observers that
// one thread takes at a time. docs/method.md shows how the taps are stored.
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
	slot   []int // the index of each position in the solver's vectors
	direct convolver
	byFFT  *partition.Convolver // the lags that direct leaves out; nil unless the filters are long
	solver *frontal.Solver
	team   *team.Team

	rhs, solution []float64
	strips        int
	// These are prepare and remember. Method values made at each step would allocate.
	prepareTask, rememberTask func(s int)
}

// history is the P of past steps. Each source has a row of matrix.Stride steps, oldest
// first. When the rows are full, their latest steps are moved back to the front.
type history struct {
	matrix *lagged.Matrix
	waves  int
	values []float64 // [position][Stride][wave], and spare values that a vector load may overrun into
	step   int       // the next to be solved
	now    int       // its index in each row
}

// depth returns the number of past steps that are kept.
func (h *history) depth() int { return h.matrix.Lags + h.matrix.Ahead }

// at returns the waves of a position, some steps before the next.
func (h *history) at(position, ago int) []float64 {
	return h.values[(position*h.matrix.Stride+h.now-ago)*h.waves:][:h.waves]
}

// stripSize is the number of observers in a strip, and must divide [lagged.Tile]. Each strip
// is summed in a fixed order, so the result does not depend on the number of threads.
const stripSize = 64

// convolver evaluates Σ_{k≥1} Z_k P_{i−k}.
type convolver interface {
	// sum returns it for the next step and strip s, indexed [observer][wave].
	sum(s int) []float64
	// restart recomputes what was summed ahead for strip s, after the history is replaced.
	restart(s int)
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
		strips:   simd.Cover(n, stripSize),
	}
	m.now, m.prepareTask, m.rememberTask = m.depth(), m.prepare, m.remember
	m.solver = factors.NewSolver(waves, kernel.isa(), m.team)
	switch {
	case kernel == Stream:
		m.direct = newStream(&m.history, m.strips, m.team)
	case partition.Worthwhile(matrix):
		m.direct = newBlocked(&m.history, m.strips, lagged.Level(partition.FirstLag), kernel.isa())
		m.byFFT = partition.New(matrix, waves, kernel.isa(), m.team)
	default:
		m.direct = newBlocked(&m.history, m.strips, len(lagged.Levels), kernel.isa())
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
	if m.byFFT != nil {
		m.byFFT.Advance(m.values, m.step, m.now, false)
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

// solved returns the P_i of each wave at a position.
func (m *Marcher) solved(position int) []float64 {
	return m.solver.X[m.slot[position]*m.waves:][:m.waves]
}

// remember appends one strip of P_i to the history, and moves back the rows that it
// fills.
func (m *Marcher) remember(s int) {
	w, stride := m.waves, m.matrix.Stride
	for position := s * stripSize; position < min((s+1)*stripSize, len(m.slot)); position++ {
		row := m.values[position*stride*w:][:stride*w]
		for wave, p := range m.solved(position) {
			row[m.now*w+wave] = p
		}
		if m.now+1 == stride {
			copy(row, row[(stride-m.depth())*w:])
		}
	}
}

// prepare sets one strip of the solver's right-hand side, V_i − Σ_{k≥1} Z_k P_{i−k}.
func (m *Marcher) prepare(s int) {
	sum, w := m.direct.sum(s), m.waves
	if m.byFFT != nil {
		m.byFFT.Add(sum, m.step, s*stripSize)
	}
	for o, unknown := range m.matrix.Order[s*stripSize : min((s+1)*stripSize, len(m.slot))] {
		y := m.solver.Y[m.slot[s*stripSize+o]*w:][:w]
		for wave := range y {
			y[wave] = -sum[o*w+wave]
			if m.rhs != nil {
				y[wave] += m.rhs[unknown*w+wave]
			}
		}
	}
}
