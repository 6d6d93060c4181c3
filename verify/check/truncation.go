package check

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment/expansion"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of the truncation error.
var (
	SeriesMismatch  = AtMost(expansion.Rounding, "rounding in 31 Legendre terms; the bounds alone would pass a wrong expansion")
	TightBound      = AtMost(1, "the bound, where N + 1 ≥ max(a, b)")
	ClosedBound     = AtMost(1, "the bound, where q < 1")
	RelaxedBound    = AtMost(1, "the closed form relaxes the tight bound")
	OfferedOrder    = AtMost(1, "the N offered must meet its tolerance")
	WhereProven     = Exactly(0, "a bound may be given only where it is proven")
	MisprintCrossed = Above(1, "the misprinted bound must be crossed")
	MisprintGrowth  = AtLeast(0.9*math.E*math.E, "it tends to e², the factor that the theorem drops from q")
	PracticalRule   = Above(0, "the paper's rule, N > 2 min(a, b), at Nyquist")
	InBandBound     = AtMost(1, "Cauchy–Schwarz with the series, plus rounding")
)

var truncationGrid = expansion.Grid{0.1, 0.5, 1, 2, math.Pi, 5, 7.5, 10, 15, 20, 30}

// The cases of the truncation error.
var (
	TruncationGrid = Experiment[expansion.Truncation]{
		Case: Case{
			Name: "bounds", Cost: 0.1, Inputs: fmt.Sprint("N 1..", expansion.MaxOrder, "; a, b ", truncationGrid),
			Description: "N from 1 to 30 on a grid of a and b from 0.1 to 30. The error is measured by projecting e^{−iax} with the solver's own code; below the rounding floor the series stands in.",
		},
		Perform: truncationGrid.Perform, Record: recordTruncation,
	}
	Domains = Experiment[expansion.Domains]{
		Case: Case{
			Name: "domains", Cost: 0.01, Inputs: "N −1..3; a, b on each side of 0, N and N + 1",
			Description: "Each bound is asked for on both sides of every edge of the domain in which it is proven.",
		},
		Perform: expansion.MeasureDomains, Record: recordDomains,
	}
	PrintedTheorem = Experiment[expansion.Misprint]{
		Case: Case{
			Name: "printed theorem", Cost: 0.01, Inputs: "a = b = 2; N 4, 7, 10, 20",
			Description: "The theorem as the paper prints it, with K₁ = K₂ = 1, at a = b = 2. The error outgrows it without limit, so no constants can repair it.",
		},
		Perform: expansion.MeasureMisprint, Record: recordMisprint,
	}
	HatFunction = Experiment[expansion.Hat]{
		Case: Case{
			Name: "hat function", Cost: 0.1, Inputs: "hat on steps 0..2 of a window 0..3; flat bands to 1/20 and 1/2 per step; N 1..30",
			Description: "The paper's experiment: a band-limited signal convolved with the hat function, expanded on a window of 3 steps. The paper does not give its signal; ours is flat up to f_max = 1/20Δt, or up to Nyquist.",
		},
		Perform: expansion.ExpandHat, Record: recordHat,
	}
	SmallSphereWindows  = assembled(Case{Name: "small sphere", Cost: 1.2}, SmallSphere.Case, smallSphere.Pose)
	SmallNacelleWindows = assembled(Case{Name: "small nacelle", Cost: 0.3}, NacelleSmall.Case, smallNacelle.Pose)
	SphereWindows       = assembled(Case{Name: "sphere", Tier: Standard, Cost: 4}, PaperSphere.Case, paperSphere.Pose)
	NacelleWindows      = assembled(Case{Name: "nacelle", Tier: Standard, Cost: 1}, NacelleLongRun.Case, longNacelle.Pose)
)

func truncationCheck() Check {
	return Check{
		ID: "truncation", Title: "Truncation of the separable expansion", Featured: true,
		Cases:   cases(TruncationGrid, Domains, PrintedTheorem, HatFunction, SmallSphereWindows, SmallNacelleWindows, SphereWindows, NacelleWindows),
		Claim:   "The error of the solver's expansion equals the Bessel series, and lies below the paper's bounds as corrected.",
		Formula: "ε_N = |Σ_{l>N} (2l+1) j_l(a) j_l(b)| ≤ (π/2) Σ_{l>N} (2l+1) K(l, a) K(l, b) ≤ (π/2) q^{N+1} [(2N+3)/(1 − q) + 2q/(1 − q)²],  q = e²ab/4N²",
	}
}

func recordDomains(r *Recorder, d expansion.Domains) {
	r.Measure("points where a bound is wrongly given or withheld", "", float64(d.Misjudged), WhereProven)
	r.Measure("the same against wider domains", "", float64(d.Widened), WhereProven.Missed("another domain must show"))
	r.Measure("orders offered that are not the least", "", float64(d.NotLeast), NoneWrong)
}

func recordTruncation(r *Recorder, t expansion.Truncation) {
	type point = expansion.Point
	tight, closed := t.WithTightBound(), t.WithClosedBound()
	both := tight.WithClosedBound()
	r.Measure("largest |measured error − series|", "", t.Mismatch(), SeriesMismatch, Reference())
	r.Measure("largest error / tight bound", "", reduce.Largest(tight, point.OverTightBound), TightBound, Headline(), pinnedRelative(1e-9))
	r.Measure("largest tight bound / closed form", "", reduce.Largest(both, func(p point) float64 { return p.TightBound / p.ClosedBound }), RelaxedBound, pinnedRelative(1e-11))
	r.Measure("largest error / closed form", "", reduce.Largest(closed, point.OverClosedBound), ClosedBound, pinnedRelative(1e-7)) // rounding over an error near 1e-6
	r.Measure("points where both bounds apply", "", float64(len(both)), AtLeast(float64(len(t.Points)/2), "the comparison must cover most of the grid"))
	r.Series("Σ log₁₀ of each bound: tight, closed", "", []float64{
		floats.Sum(reduce.Map(tight, func(p point) float64 { return math.Log10(p.TightBound) })),
		floats.Sum(reduce.Map(closed, func(p point) float64 { return math.Log10(p.ClosedBound) })),
	}, pinnedRelative(1e-11))
	r.Measure("mismatch of an expansion one term short", "", t.OneTermShort.Mismatch(), SeriesMismatch.Missed("a wrong expansion must miss the series"))
	r.Series("measured error at a = b = 2, N = 1 to 8", "", reduce.Map(t.Example[:8], point.Epsilon), pinnedAbsolute(expansion.Rounding))
	r.Series("−log₁₀ of the series at a = b = 2, N = 1 to 30", "", reduce.Map(t.Example, func(p point) float64 { return -math.Log10(p.Series) }), pinnedAbsolute(1e-11))
	r.Measure("error / tolerance at the smallest N offered", "", reduce.Largest(t.Offers, func(o expansion.Offer) float64 { return o.Error / o.Tolerance }), OfferedOrder)
	r.Series("smallest N for 1e-2, 1e-4, 1e-8, 1e-16 at a = b = π", "", reduce.Map(t.Offers, func(o expansion.Offer) float64 { return float64(o.N) }), pinnedInteger)
	r.Notef("Of %d points, %d lie above the rounding floor; the tight bound applies at %d and the closed form at %d.",
		len(t.Points), len(reduce.Where(t.Points, point.Measurable)), len(tight), len(closed))
	r.Table(figure.TruncationTable(t.Example))
	r.Figure(figure.Truncation(t.Example))
}

func recordMisprint(r *Recorder, m expansion.Misprint) {
	for _, n := range []int{4, 7, 10, 20} {
		r.Measure(fmt.Sprintf("error / printed bound, N = %d", n), "", m[n], MisprintCrossed, Control(), pinnedRelative(1e-11))
	}
	r.Measure("growth of that ratio per order, N = 20 to 30", "", m.GrowthPerOrder(), MisprintGrowth, Control())
}

func recordHat(r *Recorder, hat expansion.Hat) {
	record := func(edge string, band expansion.Band) {
		r.Measure("largest error / bound, up to "+edge, "", band.OverBound(), InBandBound)
		r.Series("error up to "+edge+", N = 1 to 30", "", band.Errors(), pinnedAbsolute(expansion.Rounding))
	}
	record("f_max", hat.UpToMax)
	record("Nyquist", hat.UpToNyquist)
	r.Measure("error / bound if projected across the kinks", "", hat.AcrossKinks.OverBound(), InBandBound.Missed("inexact coefficients must cross the bound"))
	r.Figure(figure.HatSpectra(hat))
	r.Figure(figure.HatErrors(hat))
}

// assembled returns a case that measures every window and order in the operator of another
// check's case.
func assembled(c, of Case, pose func() (solver.Case, error)) Experiment[expansion.Assembled] {
	c.Inputs, c.Description = of.Inputs, "Every window and order that assembly takes on the "+c.Name+". "+of.Description
	perform := func(ctx context.Context) (expansion.Assembled, error) {
		posed, err := pose()
		if err != nil {
			return expansion.Assembled{}, err
		}
		return expansion.MeasureAssembled(ctx, posed)
	}
	return Experiment[expansion.Assembled]{Case: c, Perform: perform, Record: func(r *Recorder, a expansion.Assembled) {
		type used = expansion.Used
		r.Measure("largest |measured error − series|", "", reduce.Largest(a.Used, used.Mismatch), SeriesMismatch, Reference())
		r.Measure("largest error / tight bound", "", reduce.Largest(a.Used, used.OverBound), TightBound, pinnedRelative(1e-6))
		r.Measure("least N − 2 min(a, b)", "", reduce.Least(a.Used, used.RuleMargin), PracticalRule)
		r.Series("windows of each N", "", reduce.Map(a.ByOrder(), func(group []used) float64 { return float64(len(group)) }), pinnedInteger)
		r.Measure("mismatch of expansions one term short", "", a.OneTermShort, SeriesMismatch.Missed("a wrong expansion must miss the series"))
		r.Measure("least N − 2 min(a, b) if assembled with N = 2", "", a.FixedOrder, PracticalRule.Missed("too low an order must show"))
		r.Table(figure.AssembledTable(c.Name, a))
	}}
}
