package check

import (
	"context"
	_ "embed"
	"math"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/bessel"
	"github.com/tdie/tdie/verify/result"
)

//go:embed data/bessel.csv
var besselTable string

func besselCheck() Check {
	return Check{
		ID:      "bessel",
		Title:   "Bessel bound",
		Claim:   "The spherical Bessel function lies below the paper's bound, on the corrected range l ≥ z.",
		Formula: "|j_l(z)| ≤ √(π/2) K(l, z),  K(l, z) = (z/(l + √(l² − z²)))^l exp √(l² − z²)",
		Cases: []Case{{
			Name:        "bound",
			Description: "Every l from 1 to 300, at 50 values of z from 0.001 to l, compared in logarithms. The paper states the bound for l < z − 1, where its root is imaginary.",
			Cost:        0.1,
			Inputs:      "l 1..300; z 1e-3..l, 30 geometric and 20 even",
			Run:         runBesselBound,
		}, {
			Name:        "values",
			Description: "j_l and y_l against mpmath at 50 digits, for l up to 300 and z from 0.001 to 300.",
			Cost:        0.01,
			Inputs:      besselTable,
			Run:         runBesselValues,
		}},
	}
}

// logSmallestNormal is the logarithm of the least float64 that has every digit.
const logSmallestNormal = -1022 * math.Ln2

func runBesselBound(_ context.Context, r *Recorder) error {
	const geometric, even = 30, 20
	points, underflows := 0, 0
	highest, lowest, withoutExp := math.Inf(-1), math.Inf(1), math.Inf(-1)
	for l := 1; l <= 300; l++ {
		order := float64(l)
		for i := range geometric + even {
			z := 1e-3 * math.Pow(order/1e-3, float64(i)/geometric)
			if i >= geometric {
				z = order * float64(i-geometric+1) / even
			}
			logJ := bessel.LogJ(l, z)[l]
			logRatio := logJ - separable.LogBesselBound(l, z)
			if result.Number(logRatio).Finite() {
				points++
			}
			if logJ < logSmallestNormal {
				underflows++
			}
			highest, lowest = max(highest, logRatio), min(lowest, logRatio+math.Log(2*order+1))
			withoutExp = max(withoutExp, logRatio+math.Sqrt(order*order-z*z))
		}
	}
	r.Measure("points with a finite ratio", "", float64(points), Exactly(300*(geometric+even), "no point may pass by underflow"))
	r.Measure("largest |j_l| / bound", "", math.Exp(highest), AtMost(1, "the bound"), Pinned(1e-12, 0))
	r.Measure("least (2l+1) |j_l| / bound", "", math.Exp(lowest),
		AtLeast(0.5, "Stirling's formula gives 1/√π as z → 0; less means a loose bound or a lost j_l"), Pinned(1e-10, 0))
	r.Measure("largest |j_l| / bound without its exponential", "decades", withoutExp/math.Ln10,
		Above(0, "a wrong bound must be crossed"), Control())
	r.Notef("At %d of the points j_l is too small for float64.", underflows)
	r.Figure(besselFigure())
	return nil
}

func besselFigure() result.Figure {
	const z = 10
	function, bound := result.Curve{Name: "|j_l(10)|", Style: result.LinePoints}, result.Curve{Name: "Bound, l ≥ z", Style: result.Guide}
	for l, j := range bessel.J(40, z) {
		addPoint(&function, float64(l), math.Abs(j))
		if l >= z {
			addPoint(&bound, float64(l), math.Exp(separable.LogBesselBound(l, z)))
		}
	}
	return result.Figure{
		ID: "bessel-bound", Title: "The spherical Bessel function and its bound at z = 10",
		Caption: "The bound exists from l = z on, and then falls as fast as the function.",
		X:       result.Axis{Label: "Order l"}, Y: result.Axis{Label: "Magnitude (dimensionless)", Log: true},
		Curves: []result.Curve{function, bound},
	}
}

func runBesselValues(_ context.Context, r *Recorder) error {
	rows, err := readTabulated(besselTable, "l,z,j,y")
	if err != nil {
		return err
	}
	// worst returns the largest relative error of a function where float64 holds
	// its value, and that of its logarithm everywhere.
	worst := func(column int, f, logF func(int, float64) []float64) (value, log float64) {
		for _, row := range rows {
			l, z, want := int(row[0].value), row[1].value, row[column]
			if math.Abs(want.log) < -logSmallestNormal {
				value = max(value, math.Abs(f(l, z)[l]/want.value-1))
			}
			log = max(log, math.Abs(logF(l, z)[l]-want.log)/max(1, math.Abs(want.log)))
		}
		return value, log
	}
	const limit, reason = 1e-12, "300 steps of a stable recurrence, each rounded to 1e-16, with a margin near zeros"
	errorJ, errorLogJ := worst(2, bessel.J, bessel.LogJ)
	errorY, errorLogY := worst(3, bessel.Y, bessel.LogY)
	leadingTerm, _ := worst(2, besselLeadingTerm, bessel.LogJ)
	r.Measure("reference points", "", float64(len(rows)), Exactly(72, "the whole table"))
	r.Measure("relative error of j_l", "", errorJ, AtMost(limit, reason), Reference())
	r.Measure("relative error of y_l", "", errorY, AtMost(limit, reason), Reference())
	r.Measure("relative error of ln|j_l| and ln|y_l|", "", max(errorLogJ, errorLogY), AtMost(limit, reason), Reference())
	r.Measure("relative error of j_l's leading term alone", "", leadingTerm, Above(limit, "a wrong function must miss the table"), Control())
	return nil
}

// besselLeadingTerm is z^l/(2l+1)!!, which is j_l only as z → 0.
func besselLeadingTerm(n int, z float64) []float64 {
	j := []float64{1}
	for l := 1; l <= n; l++ {
		j = append(j, j[l-1]*z/float64(2*l+1))
	}
	return j
}
