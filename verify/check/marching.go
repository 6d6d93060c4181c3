package check

import (
	"fmt"

	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of the marching kernels.
var (
	RecurrenceResidual = AtMost(1e-13, "rounding in the sum and in the sparse solve")
	KernelDifference   = AtMost(1e-10, "rounding, summed by the static modes")
	SameBits           = Exactly(0, "each sum is taken in a fixed order")
)

// Marches are the cases of the marching kernels.
var Marches = Experiments[structure.Marches]{
	marchingCase(Case{Name: "small", Cost: 2}, structure.Marching{Size: 0.29, Steps: 203, Waves: 3}),
	marchingCase(Case{Name: "long", Tier: Standard, Cost: 12}, structure.Marching{Size: 0.42, Steps: 20_003, Waves: 1}),
}

func marchingCheck() Check {
	return Check{
		ID: "marching", Title: "Marching kernels", Cases: cases(Marches),
		Claim:   "Every kernel solves the same recurrence as the step-by-step march, and gives the same bits on any number of threads.",
		Formula: "Σ_k Z_k P_{i−k} = V_i",
	}
}

func marchingCase(c Case, m structure.Marching) Experiment[structure.Marches] {
	c.Inputs = fmt.Sprint(m.Size, m.Steps, m.Waves)
	c.Description = fmt.Sprintf("The EFIE on a box of 2.9 × 0.5 × 0.6 m, 45 steps long, so that every block length is used; "+
		"random right-hand sides, %d at a time, for %d steps.", m.Waves, m.Steps)
	return Experiment[structure.Marches]{Case: c, Perform: m.Perform, Record: recordMarches}
}

func recordMarches(r *Recorder, m structure.Marches) {
	r.Measure("residual of the recurrence", "", m.Residual, RecurrenceResidual)
	r.Measure("blocked against step by step", "", reduce.Largest(m.Kernels, func(k structure.KernelError) float64 { return k.Blocked }), KernelDifference, Headline())
	r.Measure("three threads against one", "", reduce.Largest(m.Kernels, func(k structure.KernelError) float64 { return k.Threaded }), SameBits)
	r.Measure("blocked, if Δt is off by 1e-6", "", m.OtherStep, KernelDifference.Missed("another recurrence must show"))
	r.Notef("%d unknowns. Kernels on this processor: %v.", m.Unknowns, march.Kernels())
}
