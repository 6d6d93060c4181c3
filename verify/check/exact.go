package check

import (
	"fmt"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/figure"
)

// The limits of exact integration.
var (
	GrazingJump    = AtMost(100*structure.StepPerturbation, "the taps are finite, and Lipschitz in Δt")
	DefaultRules   = AtMost(0.04, "1/n² for some 5 points each way")
	RefinedRules   = AtMost(0.5, "the points each way have risen by half or more, and the error goes as 1/n²")
	InBandCurrent  = AtMost(0.01, "in the band the truncation is negligible, and 1% is left for the quadrature")
	OperatorHalves = AtMost(0.5, "N has doubled")
	DirectCurrent  = AtMost(0.1, "it solves the same equation, on points that miss the jumps")
	DiesAway       = Below(1, "the body is passive")
)

// BruteForceError limits the taps' relative error against brute-force integration with the
// given number of Gauss points in each direction.
func BruteForceError(points int) Option {
	return AtMost(1/float64(points*points), "1/n², the error of n Gauss points across the kink that a light sphere leaves")
}

// OperatorDistance limits the relative difference of the separable operator of order N from
// the exact one.
func OperatorDistance(order int) Option {
	return AtMost(1/float64(order), "1/N: B″ jumps, and so does the density of R between parallel faces")
}

// CurrentFalls limits the currents' error at one order, over that at a lower one.
func CurrentFalls(lower, order int) Option {
	return AtMost(float64(lower)/float64(order), "it falls at least as 1/N, though not at every level")
}

const solids = "an irregular octahedron with one tetrahedron near it and one far off, 24 unknowns"

var (
	solidWave      = field.Wave{CenterHz: 25e6, BandwidthHz: 24e6, Direction: field.Direction{ThetaDeg: 70, PhiDeg: 20}}
	approachOrders = []structure.Level{{Order: 7}, {Order: 15, Refine: 1}, {Order: 31, Refine: 2}}
	exactNacelle   = structure.Approach{Levels: approachOrders[:2], Refine: 1, Wave: experiment.NacelleWave(30e6), Steps: 3000, NacelleSize: 0.8}
)

// The cases of exact integration.
var (
	BruteForces = Experiments[structure.Column]{
		bruteForce(Case{Name: "brute force", Cost: 0.8}, structure.BruteForce{Points: 14, Refine: 3}),
		bruteForce(Case{Name: "brute force, refined", Tier: Standard, Cost: 3}, structure.BruteForce{Points: 28, Refine: operator.MaxRefine}),
	}
	GrazingSpheres = Experiment[structure.Grazing]{
		Case: Case{
			Name: "grazing spheres", Cost: 0.1, Inputs: "cube of side 3 m, 12 triangles; cΔt = 1, √2, √5 m; α = 0.5",
			Description: "A cube whose time steps put light spheres through corners, and tangent to edges and faces.",
		},
		Perform: structure.MeasureGrazing, Record: recordGrazing,
	}
	Approaches = Experiments[[]structure.Approached]{
		approach(Case{Name: "convergence", Cost: 0.7}, structure.Approach{Levels: approachOrders[:2], Refine: 4, Wave: solidWave, Steps: 250}),
		approach(Case{Name: "convergence to N = 31", Tier: Standard, Cost: 4},
			structure.Approach{Levels: approachOrders, Refine: operator.MaxRefine, Wave: solidWave, Steps: 250}),
	}
	ExactNacelle = Experiment[structure.Kernels]{
		Case: Case{
			Name: "nacelle", Tier: Standard, Cost: 10, Inputs: fmt.Sprint(exactNacelle.NacelleSize, exactNacelle.Wave, exactNacelle.Steps),
			Description: "Separable, exact and direct currents on a nacelle of flat triangles with edges of 0.8 m, EFIE, at 30 MHz in place of the paper's 1 GHz.",
		},
		Perform: exactNacelle.OnNacelle, Record: recordKernels,
	}
)

func exactCheck() Check {
	return Check{
		ID: "exact", Title: "Exact integration",
		Claim: "Integration over the arcs cut by each light sphere matches brute force, and the separable " +
			"operator and its currents converge to it.",
		Formula: "Z_k(N, quadrature) → Z_k(exact)",
		Cases:   cases(BruteForces, GrazingSpheres, Approaches, ExactNacelle),
	}
}

func bruteForce(c Case, b structure.BruteForce) Experiment[structure.Column] {
	c.Description = fmt.Sprintf("One column of E_k and of M_k against integration of their definitions with %d points each way, on %s.", b.Points, solids)
	c.Inputs = fmt.Sprint(structure.SolidCorners(), structure.SolidStep, experiment.PaperAlpha)
	return Experiment[structure.Column]{Case: c, Perform: b.Perform, Record: func(r *Recorder, column structure.Column) {
		limit := BruteForceError(b.Points)
		record := func(equation string, e structure.ColumnError) {
			options := []Option{limit, Reference(), pinnedAbsolute(1e-9)}
			r.Measure(equation+", touching pairs: relative error", "", e.Touching, options...)
			r.Measure(equation+", near pairs: relative error", "", e.Near, options...)
			r.Measure(equation+", far pairs: relative error", "", e.Far, options...)
		}
		record("EFIE", column.EFIE)
		record("MFIE", column.MFIE)
		record("α = 0.5", column.CFIE)
		r.Series("α = 0.5: taps of unknown 0 on itself", "1/m", column.SelfTaps, pinnedTaps)
		r.Measure("α = 0.5, direct quadrature: relative error", "", column.Direct.Largest(), limit.Missed("fixed points cannot follow the kernel's jumps"))
	}}
}

func recordGrazing(r *Recorder, g structure.Grazing) {
	r.Measure("exact kernel: change of the taps when Δt moves by 1e-9", "", g.Exact, GrazingJump)
	r.Measure("direct kernel: change of the taps when Δt moves by 1e-9", "", g.Direct, GrazingJump.Missed("a sphere through a point makes it jump"))
	r.Measure("direct kernel: change of their sum over the lags", "", g.DirectStatic, Identity)
}

func approach(c Case, a structure.Approach) Experiment[[]structure.Approached] {
	c.Description = "The separable operator and its currents against the exact ones as N and the quadrature rise, on " + solids + "."
	c.Inputs = fmt.Sprint(structure.SolidCorners(), structure.SolidStep, experiment.PaperAlpha, a.Wave, a.Steps)
	return Experiment[[]structure.Approached]{Case: c, Perform: a.OnSolids, Record: func(r *Recorder, equations []structure.Approached) {
		for _, e := range equations {
			label := fmt.Sprintf("α = %g", e.Alpha)
			r.Measure(label+", exact kernel: operator error of the default rules", "", e.Unrefined, DefaultRules, pinnedAbsolute(1e-9))
			r.Measure(label+", exact kernel: error half refined over that unrefined", "", e.HalfRefined/e.Unrefined, RefinedRules)
			recordDistances(r, label, e.Distances)
			r.Figure(figure.Approach(c.Name, label, e.Distances))
		}
	}}
}

func recordDistances(r *Recorder, equation string, distances []structure.Distance) {
	for i, d := range distances {
		name := fmt.Sprintf("%s, %v: ", equation, d.Level)
		r.Measure(name+"operator error", "", d.Operator, OperatorDistance(d.Order), Reference(), pinnedAbsolute(1e-9))
		r.Measure(name+"current error", "", d.Current, InBandCurrent, Headline(), Reference(), pinnedAbsolute(1e-8))
		if first := distances[0]; i > 0 {
			r.Measure(name+"operator error over the level before", "", d.Operator/distances[i-1].Operator, OperatorHalves)
			r.Measure(name+"current error over the first level", "", d.Current/first.Current, CurrentFalls(first.Order, d.Order))
		}
	}
}

func recordKernels(r *Recorder, k structure.Kernels) {
	recordDistances(r, "EFIE", k.Distances)
	r.Measure("default scheme: current error", "", k.SeparableError, InBandCurrent, Reference(), pinnedAbsolute(1e-8))
	r.Measure("direct quadrature: current error up to the pulse's peak", "", k.DirectError, DirectCurrent)
	r.Measure("exact kernel: last current over that at the pulse's peak", "", k.FinalOverPeak(k.Exact), DiesAway, pinnedRelative(1e-6))
	r.Measure("direct quadrature: last current over that at the pulse's peak", "", k.FinalOverPeak(k.Direct), DiesAway.Missed("it blows up"))
	r.Notef("%d unknowns. Direct quadrature takes %v.", k.Exact.Unknowns, operator.Quadrature{})
	probe, norm := figure.Kernels(k)
	r.Figure(figure.Approach("nacelle", "EFIE", k.Distances))
	r.Figure(probe)
	r.Figure(norm)
}
