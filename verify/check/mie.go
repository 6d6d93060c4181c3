package check

import (
	_ "embed"

	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/reduce"
)

//go:embed data/mie.csv
var mieTable string

// MieAccuracy limits the relative error of the Mie series.
var MieAccuracy = AtMost(1e-10, "rounding, magnified 1e4 times in the null of a small sphere at θ = 60°")

// MieValues is the case of the Mie series.
var MieValues = Experiment[scattering.MieComparison]{
	Case: Case{
		Name: "values", Cost: 0.01, Inputs: mieTable,
		Description: "σ/πa² in both principal planes against mpmath, for ka from 0.01 to 100 and θ from pole to pole.",
	},
	Perform: scattering.MieTable(mieTable).Perform, Record: recordMie,
}

func mieCheck() Check {
	return Check{
		ID: "mie", Title: "Mie series", Cases: cases(MieValues),
		Claim:   "The Mie series, by which spheres are judged, matches an independent computation.",
		Formula: "σ = (4π/k²)(|S₂(θ)|² cos²φ + |S₁(θ)|² sin²φ)",
	}
}

func recordMie(r *Recorder, c scattering.MieComparison) {
	miss := func(e scattering.MieError) float64 { return e.Error }
	r.Measure("reference values", "", float64(len(c.Poles)+len(c.Between)), Exactly(112, "the whole table"))
	r.Measure("relative error at the poles", "", reduce.Largest(c.Poles, miss), MieAccuracy, Reference())
	r.Measure("relative error between the poles", "", reduce.Largest(c.Between, miss), MieAccuracy, Reference())
	r.Measure("relative error with ka off by 1e-9", "", c.Detuned(), MieAccuracy.Missed("a wrong sphere must miss the table"))
	r.Series("RCS at φ = 30°, radius 1 m, 150 MHz", "m²", c.Cut, pinnedRelative(1e-12))
}
