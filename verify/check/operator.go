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

// wideCone has so many rows that a mode's unknowns fill more than one tile.
var wideCone = structure.ConeModes{SectoredCone: structure.SectoredCone{Radius: 0.2, Height: 5.3, Size: 0.14, Sectors: 7}, StepLength: 0.13, Alpha: 0.5}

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
	ModesOfTheWhole = Experiment[structure.Unitary]{
		Case: Case{
			Name: "modes", Cost: 0.3, Inputs: fmt.Sprint(wideCone),
			Description: "The operators of a cone's azimuthal modes, each of several tiles, against that of its whole surface; α = 0.5.",
		},
		Perform: wideCone.AgainstWhole, Record: recordUnitary,
	}
)

func operatorCheck() Check {
	return Check{
		ID: "operator", Title: "Structure of the operator", Cases: cases(ElectricOperator, Invariance, Assemblies, ModesOfTheWhole),
		Claim: "The EFIE's matrices are symmetric, a static loop current excites nothing, " +
			"and no matrix depends on where the body is, how it is numbered, or which instructions computed it. " +
			"Every rule of the assembly gives the static field, and the azimuthal modes make up the whole.",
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

func recordUnitary(r *Recorder, u structure.Unitary) {
	r.Measure("traces and norms, summed over the modes", "", u.Error, TapRounding)
	r.Measure("the same without the modes −m", "", u.Once, TapRounding.Missed("a lost mode must show"))
	r.Measure("progress short of its end, or past it", "", u.Done-1, Complete)
	r.Measure("bytes of the sector's rows", "", float64(u.SectorBytes), pinnedCount)
	r.Notef("A mode has %d unknowns.", u.ModeUnknowns)
}

func recordFilters(r *Recorder, filters []structure.Filter) {
	for _, f := range filters {
		r.Series(fmt.Sprint("taps of unknowns 0 and ", f.Source), "1/m", f.Taps, pinnedTaps)
	}
}
