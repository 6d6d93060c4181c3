package structure

import (
	"context"
	"math"
	"os"
	"runtime"

	"golang.org/x/sys/cpu"
	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Marching marches the EFIE after a random kick, with each vector kernel of this processor.
// Light takes 45 steps to cross its box, so every block length is used.
type Marching struct {
	Size         float64 // of an edge, in metres
	Steps, Waves int
}

// Marches is the outcome of a [Marching]. Differences are over the peak current.
type Marches struct {
	Unknowns int
	// Residual is the relative residual of the step-by-step march in Σ Z_k P_{i−k} = V_i,
	// summed directly from the taps.
	Residual float64
	Kernels  []KernelError
	// OtherStep is the control: the fastest kernel's Blocked, if its Δt is off by 1e-6.
	OtherStep float64
	// Untried counts the instruction sets that the processor has, and that no kernel used.
	Untried int
	// Narrower is set if the default kernel is not the widest, though TDIE_KERNEL names none.
	Narrower bool
}

// KernelError is one blocked kernel against the step-by-step march, and on three
// threads against one.
type KernelError struct {
	Kernel            march.Kernel
	Blocked, Threaded float64
}

// Perform marches with each kernel.
func (g Marching) Perform(ctx context.Context) (Marches, error) {
	m, err := shape.Box(2.9, 0.5, 0.6, g.Size)
	if err != nil {
		return Marches{}, err
	}
	const step = 0.067 / field.SpeedOfLight
	op, err := operator.Assemble(ctx, m, operator.Config{TimeStep: step})
	if err != nil {
		return Marches{}, err
	}
	stepByStep, err := g.history(op, march.Stream, 0)
	if err != nil {
		return Marches{}, err
	}
	out, size := Marches{Unknowns: op.Unknowns(), Residual: g.residual(op, stepByStep)}, op.Unknowns()*g.Waves
	for _, kernel := range march.Kernels()[1:] {
		var runs [2][]float64
		for i, threads := range []int{1, 3} {
			if runs[i], err = g.history(op, kernel, threads); err != nil {
				return out, err
			}
		}
		out.Kernels = append(out.Kernels, KernelError{
			Kernel: kernel, Blocked: currentsApart(runs[0], stepByStep, size), Threaded: currentsApart(runs[1], runs[0], size),
		})
	}
	widest := out.Kernels[len(out.Kernels)-1].Kernel
	chosen, err := march.DefaultKernel()
	if err != nil {
		return out, err
	}
	out.Untried, out.Narrower = blockedKernels()-len(out.Kernels), chosen != widest && os.Getenv("TDIE_KERNEL") == ""
	if op, err = operator.Assemble(ctx, m, operator.Config{TimeStep: step * (1 + 1e-6)}); err != nil {
		return out, err
	}
	other, err := g.history(op, widest, 1)
	if err != nil {
		return out, err
	}
	out.OtherStep = currentsApart(other, stepByStep, size)
	return out, nil
}

// blockedKernels returns how many there must be, by the processor's own flags: one in Go, and
// one for each instruction set.
func blockedKernels() int {
	x := &cpu.X86
	avx2 := runtime.GOARCH == "amd64" && x.HasAVX2 && x.HasFMA
	return 1 + int(reduce.Count(avx2)+reduce.Count(avx2 && x.HasAVX512F && x.HasAVX512VL && x.HasAVX512DQ))
}

// history returns P at every step.
func (g Marching) history(op *operator.Operator, kernel march.Kernel, threads int) (history []float64, err error) {
	err = fixture.Kick(op, march.Options{Kernel: kernel, Threads: threads, Waves: g.Waves}, g.Steps, func(_ int, p, _ []float64) bool {
		history = append(history, p...)
		return true
	})
	return history, err
}

// residual returns Σ Z_k P_{i−k} at a step after the kick, over the size of its terms.
func (g Marching) residual(op *operator.Operator, history []float64) float64 {
	at, size := min(g.Steps-1, 2*op.Lags()), op.Unknowns()*g.Waves
	sums, terms := make([]float64, op.Unknowns()), make([]float64, op.Unknowns())
	op.Each(func(m, n, lag int, z float64) {
		term := z * history[(at-lag)*size+n*g.Waves]
		sums[m], terms[m] = sums[m]+term, terms[m]+math.Abs(term)
	})
	return floats.Norm(sums, 2) / floats.Norm(terms, 2)
}

// currentsApart returns the largest difference of two histories' currents, over the peak current.
func currentsApart(got, want []float64, size int) float64 {
	var worst, peak float64
	for i := size; i < len(want); i++ {
		current := want[i] - want[i-size]
		worst, peak = max(worst, math.Abs(got[i]-got[i-size]-current)), max(peak, math.Abs(current))
	}
	return worst / peak
}
