package check

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of the identities.
var (
	// Identity limits the error of anything that is exact but for rounding.
	Identity = AtMost(1e-12, "exact, but for rounding and tables of 15 digits")
	// OrderRuleError limits the error of cos ax + sin ax, expanded to the order rule's N.
	OrderRuleError = AtMost(0.0774, "for N ≥ max(2a, 2), the tail Σ aˡ/(2l − 1)!! of cos ax + sin ax is largest at a = 1, N = 2")
	// OutsideWindow limits how far, in steps, a delay R/c lies outside its window.
	OutsideWindow = AtMost(1e-6, "none, but for a delay that rounds to a window's end")
)

var flakes = structure.Flakes{Count: 60, Seed: 1, StepLength: 0.02}

// The cases of the identities.
var (
	QuadratureRules = Experiment[structure.Rules]{
		Case: Case{
			Name: "quadrature", Cost: 0.05, Inputs: "monomials; 1/R on a 4, 5, 6 triangle",
			Description: "Gauss, triangle and Sauter–Schwab rules on monomials, and ∬ 1/R over a triangle against its closed form.",
		},
		Perform: structure.MeasureRules, Record: recordRules,
	}
	TimeBasis = Experiment[structure.TimeBasis]{
		Case: Case{
			Name: "expansion", Cost: 0.02, Inputs: "windows to 6 steps, N = 7",
			Description: "The projected time basis, summed over lags, on every window up to 6 steps wide, with N = 7; " +
				"and the fastest wave that the order rule is to follow on each.",
		},
		Perform: structure.MeasureTimeBasis, Record: recordTimeBasis,
	}
	Windows = Experiment[structure.Windows]{
		Case: Case{
			Name: "windows", Cost: 0.1, Inputs: fmt.Sprint("torus 1, 0.45, 0.9", structure.WindowStep),
			Description: "The lags of each pair of functions on a flat and a cubic torus, against the delays between their triangles' nodes.",
		},
		Perform: structure.MeasureWindows, Record: recordWindows,
	}
	Geometry = Experiment[structure.Distances]{
		Case: Case{
			Name: "distances", Cost: 0.25, Inputs: fmt.Sprint(flakes),
			Description: "Diameters, probes' positions and windows on 60 bent quadrangles that are placed at random, against brute force.",
		},
		Perform: flakes.Perform, Record: recordFlakes,
	}
	Factors = Experiment[structure.Factors]{
		Case: Case{
			Name: "factors", Cost: 0.2, Inputs: "warped torus, α = 0.5",
			Description: "The first step of a march on a torus with α = 0.5, where Z₀ is not symmetric, put back into Z₀.",
		},
		Perform: structure.MeasureFactors, Record: recordFactors,
	}
	Probes = Experiment[structure.Readings]{
		Case: Case{
			Name: "probes", Cost: 0.01, Inputs: "plate 1 × 0.8, uniform current",
			Description: "A uniform current on a plate, which RWG functions hold exactly away from the rim.",
		},
		Perform: structure.ReadUniformCurrent, Record: recordReadings,
	}
)

func identitiesCheck() Check {
	return Check{
		ID: "identities", Title: "Exact identities of the parts", Cases: cases(QuadratureRules, TimeBasis, Windows, Geometry, Factors, Probes),
		Claim: "Quadrature rules integrate their polynomials, the expansion keeps the time basis's moments, " +
			"every delay lies in its window, the factors invert Z₀, and probes read a uniform current as it is.",
		Formula: "∫ λ₁ᵃ λ₂ᵇ du dv = a! b!/(a + b + 2)!;  Σ_k B(k − ρ) = 1;  Σ_k k B(k − ρ) = ρ + ½",
	}
}

func recordRules(r *Recorder, rules structure.Rules) {
	r.Measure("Gauss rules of 1 to 64 points", "", slices.Max(rules.Gauss[:]), Identity, Reference())
	r.Measure("triangle rules to degree 20", "", slices.Max(rules.Triangle[:]), Identity, Headline(), Reference())
	r.Measure("singular rules on quadratics", "", slices.Max(rules.Singular[:]), Identity, Reference())
	r.Measure("∬ 1/R over a triangle", "", rules.SelfPotential, Identity, Reference())
	r.Measure("the rule of degree 4 on degree 5", "", rules.BeyondDegree, Identity.Missed("too low a degree must show"))
}

func recordTimeBasis(r *Recorder, t structure.TimeBasis) {
	miss := func(e structure.WindowError) float64 { return e.Error }
	r.Measure("moments of B, B′ and B″", "", reduce.Largest(t.Moments, miss), Identity, Reference())
	r.Measure("the same without the last lag", "", t.LostLag, Identity.Missed("a lost lag must show"))
	r.Measure("error of a wave at the rule's N", "", reduce.Largest(t.Waves, miss), OrderRuleError)
	r.Measure("the same at a = π with N = 4", "", t.LowOrder, OrderRuleError.Missed("too low an order must show"))
}

func recordWindows(r *Recorder, w structure.Windows) {
	r.Measure("farthest that a delay lies outside, order 1", "steps", w.Flat, OutsideWindow)
	r.Measure("the same if light is 1% too fast", "steps", w.FastLight, OutsideWindow.Missed("a window that ends too soon must show"))
	r.Measure("farthest that a delay lies outside, order 3", "steps", w.Cubic, OutsideWindow)
}

func recordFlakes(r *Recorder, d structure.Distances) {
	const shrunk = "a smaller body must show"
	r.Measure("error of a diameter", "m", d.Diameter, Identity, Reference())
	r.Measure("error of a probe's distance", "m", d.Probe, Identity, Reference())
	r.Measure("farthest that a delay lies outside", "steps", d.Outside, OutsideWindow)
	r.Measure("error of a diameter, 2% smaller", "m", d.Shrunk.Diameter, Identity.Missed(shrunk))
	r.Measure("error of a probe's distance, 2% smaller", "m", d.Shrunk.Probe, Identity.Missed(shrunk))
	r.Measure("farthest that a delay lies outside, 2% smaller", "steps", d.Shrunk.Outside, OutsideWindow.Missed(shrunk))
	r.Measure("taps", "", float64(d.Taps), pinnedCount)
}

func recordFactors(r *Recorder, f structure.Factors) {
	r.Measure("residual in Z₀", "", f.Residual, Identity, Reference())
	r.Measure("the same if α is off by 1e-9", "", f.OtherAlpha, Identity.Missed("the factors of another matrix must show"))
}

func recordReadings(r *Recorder, read structure.Readings) {
	r.Measure("error of a probe", "", read.Probe, Identity, Reference())
	r.Measure("error of ‖J‖", "", read.Norm, Identity, Reference())
	r.Measure("error of a probe on the rim", "", read.OnRim, Identity.Missed("no current can cross the rim"))
}
