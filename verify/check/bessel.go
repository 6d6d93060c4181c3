package check

import (
	_ "embed"
	"math"

	"github.com/tdie/tdie/verify/experiment/expansion"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/result"
)

//go:embed data/bessel.csv
var besselTable string

// The limits of the Bessel functions.
var (
	BesselBound     = AtMost(1, "the bound")
	BesselTightness = AtLeast(0.5, "Stirling's formula gives 1/√π as z → 0; less means a loose bound or a lost j_l")
	BesselAccuracy  = AtMost(1e-12, "300 steps of a stable recurrence, each rounded to 1e-16, with a margin near zeros")
)

// The cases of the Bessel functions.
var (
	BesselGrid = Experiment[expansion.BesselGrid]{
		Case: Case{
			Name: "bound", Cost: 0.1, Inputs: "l 1..300; z 1e-3..l, 30 geometric and 20 even",
			Description: "Every l from 1 to 300, at 50 values of z from 0.001 to l, compared in logarithms. The paper states the bound for l < z − 1, where its root is imaginary.",
		},
		Perform: expansion.SampleBessel, Record: recordBesselGrid,
	}
	BesselValues = Experiment[[]expansion.BesselError]{
		Case: Case{
			Name: "values", Cost: 0.01, Inputs: besselTable,
			Description: "j_l and y_l against mpmath at 50 digits, for l up to 300 and z from 0.001 to 300.",
		},
		Perform: expansion.BesselTable(besselTable).Perform, Record: recordBesselValues,
	}
)

func besselCheck() Check {
	return Check{
		ID: "bessel", Title: "Bessel bound", Featured: true, Cases: cases(BesselGrid, BesselValues),
		Claim:   "The spherical Bessel function lies below the paper's bound, on the corrected range l ≥ z.",
		Formula: "|j_l(z)| ≤ √(π/2) K(l, z),  K(l, z) = (z/(l + √(l² − z²)))^l exp √(l² − z²)",
	}
}

func recordBesselGrid(r *Recorder, grid expansion.BesselGrid) {
	type point = expansion.BesselPoint
	finite := reduce.Where(grid, func(p point) bool { return result.Number(p.LogJ - p.LogBound).Finite() })
	r.Measure("points with a finite ratio", "", float64(len(finite)), Exactly(expansion.MaxBesselOrder*expansion.BesselArguments, "no point may pass by underflow"))
	r.Measure("largest |j_l| / bound", "", reduce.Largest(grid, point.OverBound), BesselBound, Headline(), pinnedRelative(1e-12))
	r.Measure("least (2l+1) |j_l| / bound", "", reduce.Least(grid, point.Tightness), BesselTightness, pinnedRelative(1e-10))
	r.Measure("largest |j_l| / bound without its exponential", "decades", math.Log10(reduce.Largest(grid, point.OverWrongBound)),
		Above(0, "a wrong bound must be crossed"), Control())
	r.Notef("At %d of the points j_l is too small for float64.", len(reduce.Where(grid, point.Underflows)))
	r.Table(figure.BesselTable(grid))
	r.Figure(figure.Bessel())
}

func recordBesselValues(r *Recorder, rows []expansion.BesselError) {
	type row = expansion.BesselError
	r.Measure("reference points", "", float64(len(rows)), Exactly(72, "the whole table"))
	r.Measure("relative error of j_l", "", reduce.Largest(rows, func(e row) float64 { return e.J }), BesselAccuracy, Reference())
	r.Measure("relative error of y_l", "", reduce.Largest(rows, func(e row) float64 { return e.Y }), BesselAccuracy, Reference())
	r.Measure("relative error of ln|j_l| and ln|y_l|", "", reduce.Largest(rows, func(e row) float64 { return e.Log }), BesselAccuracy, Reference())
	r.Measure("relative error of j_l's leading term alone", "", reduce.Largest(rows, func(e row) float64 { return e.LeadingTerm }),
		BesselAccuracy.Missed("a wrong function must miss the table"))
}
