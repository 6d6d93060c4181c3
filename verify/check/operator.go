package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment/structure"
)

// The limits of the operator's structure, relative to its largest tap.
var (
	TapRounding       = AtMost(1e-12, "rounding in sums of some thousand points")
	LaggedTapRounding = AtMost(structure.TorusLags*TapRounding.Bound(), "rounding in sums of some thousand points, times the lag")
)

const warpedTorus = "A torus of cubic triangles, stretched out of all symmetry"

// The cases of the operator's structure.
var (
	ElectricOperator = Experiment[structure.EFIEStructure]{
		Case:    Case{Name: "EFIE", Cost: 0.05, Inputs: "warped torus, EFIE", Description: warpedTorus + "; α = 0."},
		Perform: structure.MeasureElectric, Record: recordElectric,
	}
	Invariance = Experiment[structure.Invariance]{
		Case:    Case{Name: "invariance", Cost: 0.7, Inputs: "warped torus, α = 0.5", Description: warpedTorus + "; α = 0.5."},
		Perform: structure.MeasureInvariance, Record: recordInvariance,
	}
)

func operatorCheck() Check {
	return Check{
		ID: "operator", Title: "Structure of the operator", Cases: cases(ElectricOperator, Invariance),
		Claim: "The EFIE's matrices are symmetric, a static loop current excites nothing, " +
			"and no matrix depends on where the body is, how it is numbered, or which instructions computed it.",
		Formula: "Z_k = Z_kᵀ;  Σ_k Z_k L = Σ_k k Z_k L = 0 for ∇·L = 0",
	}
}

func recordElectric(r *Recorder, e structure.EFIEStructure) {
	r.Measure("asymmetry", "", e.Asymmetry, TapRounding)
	r.Measure("field of a loop's constant P", "", e.LoopCharge, TapRounding)
	r.Measure("field of a loop's constant current", "", e.LoopCurrent, LaggedTapRounding)
	r.Measure("field of a loop that leaks 1e-6", "", e.LeakingLoop, TapRounding.Missed("a charge must show"))
	recordFilters(r, e.Filters)
}

func recordInvariance(r *Recorder, v structure.Invariance) {
	r.Measure("change when moved, scaled and renumbered", "", v.Moved, TapRounding, Headline())
	r.Measure("the same if also stretched by 1e-9", "", v.Stretched, TapRounding.Missed("another body must show"))
	r.Measure("change in pure Go", "", v.PureGo, TapRounding)
	r.Measure("asymmetry with α = 0.5", "", v.Asymmetry, TapRounding.Missed("the MFIE is not symmetric, and must show it"))
	recordFilters(r, v.Filters)
}

func recordFilters(r *Recorder, filters []structure.Filter) {
	for _, f := range filters {
		r.Series(fmt.Sprint("taps of unknowns 0 and ", f.Source), "1/m", f.Taps, pinnedTaps)
	}
}
