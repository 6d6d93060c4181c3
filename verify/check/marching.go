package check

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

func marchingCheck() Check {
	return Check{
		ID:      "marching",
		Title:   "Marching kernels",
		Claim:   "Every kernel solves the same recurrence as the step-by-step march, and gives the same bits on any number of threads.",
		Formula: "Σ_k Z_k P_{i−k} = V_i",
		Cases: []Case{
			marchingCase("small", Quick, 1, 0.29, 203, 3),
			marchingCase("long", Standard, 12, 0.42, 20_003, 1),
		},
	}
}

func marchingCase(name string, tier Tier, cost, size float64, steps, waves int) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost,
		Description: fmt.Sprintf("The EFIE on a box of 2.9 × 0.5 × 0.6 m, 45 steps long, so that every block length is used; "+
			"random right-hand sides, %d at a time, for %d steps.", waves, steps),
		Inputs: fmt.Sprint(size, steps, waves),
		Run: func(ctx context.Context, r *Recorder) error {
			m, err := shape.Box(2.9, 0.5, 0.6, size)
			if err != nil {
				return err
			}
			op, err := operator.Assemble(ctx, m, operator.Config{TimeStep: 0.067 / field.SpeedOfLight})
			if err != nil {
				return err
			}
			return compareKernels(r, op, steps, waves)
		},
	}
}

// kick returns a march's P and V, step by step, when V is random at first and sums
// to zero, so that it leaves no static current.
func kick(op *operator.Operator, options march.Options, steps int, visit func(step int, p, v []float64) bool) error {
	marcher, err := march.New(op, options)
	if err != nil {
		return err
	}
	defer marcher.Close()
	random, v := rand.New(rand.NewPCG(1, 2)), make([]float64, op.Unknowns()*max(options.Waves, 1))
	for i := range v {
		v[i] = random.Float64() - 0.5
	}
	for step := 0; step < steps && visit(step, marcher.Step(v), v); step++ {
		if floats.Scale(-1, v); step == 1 {
			clear(v)
		}
	}
	return nil
}

// kicked returns the whole history of P.
func kicked(op *operator.Operator, options march.Options, steps int) (history []float64, err error) {
	err = kick(op, options, steps, func(_ int, p, _ []float64) bool {
		history = append(history, p...)
		return true
	})
	return history, err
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

func compareKernels(r *Recorder, op *operator.Operator, steps, waves int) error {
	size := op.Unknowns() * waves
	oracle, err := kicked(op, march.Options{Kernel: march.Stream, Waves: waves}, steps)
	if err != nil {
		return err
	}
	var worst, threaded float64
	for _, kernel := range march.Kernels()[1:] {
		var runs [2][]float64
		for i, threads := range []int{1, 3} {
			if runs[i], err = kicked(op, march.Options{Kernel: kernel, Threads: threads, Waves: waves}, steps); err != nil {
				return err
			}
		}
		worst, threaded = max(worst, currentsApart(runs[0], oracle, size)), max(threaded, currentsApart(runs[1], runs[0], size))
	}
	// The residual at one step, straight from the taps, owes nothing to any kernel.
	at := min(steps-1, 2*op.Lags())
	residual, terms := make([]float64, op.Unknowns()), make([]float64, op.Unknowns())
	op.Each(func(m, n, lag int, z float64) {
		term := z * oracle[(at-lag)*size+n*waves]
		residual[m], terms[m] = residual[m]+term, terms[m]+math.Abs(term)
	})
	const limit, reason = 1e-10, "rounding, summed by the static modes"
	r.Measure("residual of the recurrence", "", floats.Norm(residual, 2)/floats.Norm(terms, 2), AtMost(1e-13, "rounding in the sum and in the sparse solve"))
	r.Measure("blocked against step by step", "", worst, AtMost(limit, reason))
	r.Measure("three threads against one", "", threaded, Exactly(0, "each sum is taken in a fixed order"))
	r.Measure("step by step, a step late", "", currentsApart(oracle[size:], oracle[:len(oracle)-size], size), Above(limit, "a wrong lag must show"), Control())
	r.Notef("%d unknowns. Kernels on this processor: %v.", op.Unknowns(), march.Kernels())
	return nil
}
