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
	// AnyOrder limits the values of the pulse whose bits depend on the steps before.
	AnyOrder = Exactly(0, "a resumed run must repeat an unbroken one to the bit")
)

var (
	flakes    = structure.Flakes{Count: 60, Seed: 1, StepLength: 0.02}
	incidence = structure.Incidence{Wave: oblique.Wave, Apart: 80, StepLengths: []float64{1.7, 0.23}}
)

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
	Surfaces = Experiment[structure.Surfaces]{
		Case: Case{
			Name: "surfaces", Cost: 0.03, Inputs: "squares, clouds, a plate, a sphere, a torus and a Möbius band",
			Description: "Areas, extents, loops, folds and orientation of surfaces on which they are known.",
		},
		Perform: structure.MeasureSurfaces, Record: recordSurfaces,
	}
	Pulse = Experiment[structure.Tested]{
		Case: Case{
			Name: "pulse", Cost: 0.05, Inputs: fmt.Sprint(incidence),
			Description: "The right-hand side on two groups of tetrahedra 80 m apart, at a long and a short step, against the pulse's formula.",
		},
		Perform: incidence.Perform, Record: recordPulse,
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
		ID: "identities", Title: "Exact identities of the parts", Cases: cases(QuadratureRules, TimeBasis, Windows, Geometry, Surfaces, Factors, Pulse, Probes),
		Claim: "Quadrature rules integrate their polynomials, the expansion keeps the time basis's moments, " +
			"every delay lies in its window, a mesh's measures are its surface's, the factors invert Z₀, " +
			"the right-hand side is the pulse's, and probes read a uniform current as it is.",
		Formula: "∫ λ₁ᵃ λ₂ᵇ du dv = a! b!/(a + b + 2)!;  Σ_k B(k − ρ) = 1;  Σ_k k B(k − ρ) = ρ + ½",
	}
}

func recordRules(r *Recorder, rules structure.Rules) {
	r.Measure("Gauss rules of 1 to 64 points", "", slices.Max(rules.Gauss[:]), Identity, Reference())
	r.Measure("triangle rules to degree 20", "", slices.Max(rules.Triangle[:]), Identity, Headline(), Reference())
	r.Measure("singular rules on quadratics", "", slices.Max(rules.Singular[:]), Identity, Reference())
	r.Measure("rules for slivers on linear functions", "", rules.Slivers, Identity, Reference())
	r.Measure("∬ 1/R over a triangle", "", rules.SelfPotential, Identity, Reference())
	r.Measure("the rule of degree 4 on degree 5", "", rules.BeyondDegree, Identity.Missed("too low a degree must show"))
	r.Series("points of each rule", "", rules.Sizes, pinnedInteger)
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

func recordSurfaces(r *Recorder, s structure.Surfaces) {
	r.Measure("error of an area", "m²", s.Area, Identity, Reference())
	r.Measure("the same with straight sides", "m²", s.Chords, Identity.Missed("flat triangles must show"))
	r.Measure("error of a bound or a diameter", "m", s.Extent, Identity, Reference())
	r.Measure("error of a quantile of the area", "m", s.Quantile, Identity, Reference())
	wrong := reduce.Where(s.Counts, func(c structure.Count) bool { return c.Got != c.Want })
	r.Measure("loops, parts, folds and reversals that are miscounted", "", float64(len(wrong)), NoneWrong)
	for _, c := range wrong {
		r.Notef("The solver finds %d %s, not %d.", c.Got, c.Name, c.Want)
	}
}

func recordPulse(r *Recorder, t structure.Tested) {
	r.Measure("error of the right-hand side", "", t.Error, Identity, Reference())
	r.Measure("the same if it is 1e-6 of a step late", "", t.Late, Identity.Missed("another pulse must show"))
	r.Measure("values that depend on the order of the steps", "", float64(t.Reordered), AnyOrder)
	r.Series("steps: of the pulse, to its last value, to its stated end", "", t.Lengths, pinnedInteger)
}

func recordFactors(r *Recorder, f structure.Factors) {
	r.Measure("residual in Z₀", "", f.Residual, Identity, Reference())
	r.Measure("the same if α is off by 1e-9", "", f.OtherAlpha, Identity.Missed("the factors of another matrix must show"))
}

func recordReadings(r *Recorder, read structure.Readings) {
	r.Measure("error of a probe", "", read.Probe, Identity, Reference())
	r.Measure("error of ‖J‖", "", read.Norm, Identity, Reference())
	r.Measure("a tied probe's distance from the first triangle", "m", read.Tie, Identity)
	r.Measure("error of a probe on the rim", "", read.OnRim, Identity.Missed("no current can cross the rim"))
}
