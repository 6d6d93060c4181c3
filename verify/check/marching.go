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
	EveryKernel        = Exactly(0, "a vector kernel that the processor has must not go untested")
	ThreadsTaken       = AtMost(float64(longFilters.Threads), "the number that the march is allowed")
)

// Marches are the cases of the marching kernels.
var Marches = Experiments[structure.Marches]{
	marchingCase(Case{Name: "small", Cost: 2}, structure.Marching{Size: 0.29, Steps: 203, Waves: 3}),
	marchingCase(Case{Name: "long", Tier: Standard, Cost: 12}, structure.Marching{Size: 0.42, Steps: 20_003, Waves: 1}),
}

// longFilters has filters from too short for an FFT to over a thousand lags, and one mode
// whose unknowns fill several tiles.
var longFilters = structure.LongFilters{Steps: []int{0, 1777}, Waves: 2, Threads: 3, Cones: []structure.ConeModes{
	{SectoredCone: stubbyCone, StepLength: 0.17}, {SectoredCone: stubbyCone, StepLength: 0.11, Alpha: 0.5}, {SectoredCone: stubbyCone, StepLength: 0.047},
	{SectoredCone: stubbyCone, StepLength: 0.019}, {SectoredCone: stubbyCone, StepLength: 0.0037}, wideCone,
}}

var stubbyCone = structure.SectoredCone{Radius: 1.1, Height: 4.3, Size: 1.3, Sectors: 7}

// LongFilters is the case of the march by FFT.
var LongFilters = Experiment[[]structure.Filtered]{
	Case: Case{
		Name: "long filters", Cost: 0.3, Inputs: fmt.Sprint(longFilters),
		Description: "One azimuthal mode of six cones, stepped from a random past. Their lags run from 29 to 1,200, and all but the first's are applied by FFT.",
	},
	Perform: longFilters.Perform, Record: recordLongFilters,
}

func marchingCheck() Check {
	return Check{
		ID: "marching", Title: "Marching kernels", Cases: cases(Marches, LongFilters),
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

func recordLongFilters(r *Recorder, cones []structure.Filtered) {
	type cone = structure.Filtered
	r.Measure("residual of the recurrence", "", reduce.Largest(cones, func(f cone) float64 { return f.Residual }), RecurrenceResidual)
	r.Measure("the same if one past step is forgotten", "", reduce.Least(cones, func(f cone) float64 { return f.Forgotten }), RecurrenceResidual.Missed("a lost lag must show"))
	r.Measure("most threads taken", "", reduce.Largest(cones, func(f cone) float64 { return float64(f.Work.Threads) }), ThreadsTaken)
	for _, f := range cones {
		r.Series(fmt.Sprintf("%d unknowns, %d lags: bytes and multiply-adds in a step, bytes and steps kept, threads", f.Unknowns, f.Lags), "",
			[]float64{f.Work.Bytes, f.Work.MultiplyAdds, float64(f.Work.HeldBytes), float64(f.History), float64(f.Work.Threads)}, pinnedCount)
	}
}

func recordMarches(r *Recorder, m structure.Marches) {
	r.Measure("residual of the recurrence", "", m.Residual, RecurrenceResidual)
	r.Measure("blocked against step by step", "", reduce.Largest(m.Kernels, func(k structure.KernelError) float64 { return k.Blocked }), KernelDifference, Headline())
	r.Measure("three threads against one", "", reduce.Largest(m.Kernels, func(k structure.KernelError) float64 { return k.Threaded }), SameBits)
	r.Measure("blocked, if Δt is off by 1e-6", "", m.OtherStep, KernelDifference.Missed("another recurrence must show"))
	r.Measure("instruction sets that were not tried", "", float64(m.Untried), EveryKernel)
	r.Measure("the default kernel is not the widest", "", reduce.Count(m.Narrower), NoneWrong)
	r.Notef("%d unknowns. Kernels on this processor: %v.", m.Unknowns, march.Kernels())
}
