package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/internal/figure"
)

// EarlyAgreement limits the difference of two schemes under the pulse, in per cent.
var EarlyAgreement = AtMost(5, "both discretise one equation; coarse rules on a jump are good to a few per cent")

// SameDecay limits the relative difference of two schemes' rates of decay.
var SameDecay = AtMost(0.1, "the rate is a radiated power, the square of a field that the two share to 5%")

var (
	smallNacelle = stability.Nacelle{Size: 0.85, CenterHz: 30e6, PerPeriod: 20, Steps: 10_000}
	longNacelle  = stability.Nacelle{Size: 0.44, CenterHz: 60e6, PerPeriod: 20, Steps: 100_000}
)

// The cases of the nacelle.
var (
	NacelleSmall       = nacelleRun(Case{Name: "small", Cost: 0.8}, smallNacelle, "")
	NacelleSmallDirect = nacelleComparison(Case{Name: "small, direct quadrature", Cost: 0.8}, smallNacelle)
	NacelleLongRun     = nacelleRun(Case{Name: "long run", Tier: Standard, Cost: 45}, longNacelle, "nacelle")
	NacelleLongerStep  = nacelleRun(Case{Name: "longer step", Tier: Standard, Cost: 4},
		stability.Nacelle{Size: 0.58, CenterHz: 40e6, PerPeriod: 12, Steps: 20_000}, "")
	NacelleCombined = nacelleRun(Case{Name: "combined equation", Tier: Standard, Cost: 3},
		stability.Nacelle{Size: 0.58, CenterHz: 40e6, Alpha: 0.5, PerPeriod: 20, Steps: 20_000}, "")
	NacelleDirect     = nacelleComparison(Case{Name: "direct quadrature", Tier: Standard, Cost: 4}, longNacelle)
	NacelleComparator = nacelleKernels(Case{Name: "comparator", Tier: Standard, Cost: 3},
		stability.Nacelle{Size: 0.85, CenterHz: 30e6, PerPeriod: 20, Steps: 10_000, Flat: true})
	NacelleLongComparator = nacelleKernels(Case{Name: "comparator, long run", Tier: Full, Cost: 45},
		stability.Nacelle{Size: 0.58, CenterHz: 40e6, PerPeriod: 20, Steps: 100_000, Flat: true})
	// The edges of NacelleLargest are a third of the shortest wavelength. Longer ones would
	// draw a warning from the solver.
	NacelleLargest = nacelleRun(Case{Name: "largest", Tier: Full, Cost: 1100},
		stability.Nacelle{Size: 0.197, CenterHz: 250e6, PerPeriod: 20, Steps: 100_000}, "largest nacelle")
)

func nacelleCheck() Check {
	return Check{
		ID: "nacelle", Title: "Late-time stability on the nacelle", Featured: true,
		Claim: "With the separable expansion the EFIE on the paper's nacelle decays for 100,000 steps, " +
			"where direct quadrature of the unexpanded kernel blows up. The paper's comparator, which integrates exactly over the source, decays too.",
		Formula: "growth = slope of ln(block RMS of ‖J_i − J_{i−1}‖), after the pulse and above rounding",
		Cases:   cases(NacelleSmall, NacelleSmallDirect, NacelleLongRun, NacelleLongerStep, NacelleCombined, NacelleDirect, NacelleComparator, NacelleLongComparator, NacelleLargest),
	}
}

func describeNacelle(c Case, n stability.Nacelle) Case {
	triangles := "Cubic"
	if n.Flat {
		triangles = "Flat"
	}
	c.Description = fmt.Sprintf("%s triangles of %g m; α = %g; %d steps at %d a period. f₀ = %g MHz with B = 0.99 f₀, "+
		"not the paper's 1 GHz, which the paper tier marches by modes.", triangles, n.Size, n.Alpha, n.Steps, n.PerPeriod, n.CenterHz/1e6)
	c.Inputs = fmt.Sprint(n.Size, n.CenterHz, n.Alpha, n.PerPeriod, n.Steps, experiment.NacelleProbe())
	return c
}

// nacelleRun returns the case of one long march. If drawn is not empty, the report has figures
// of the march and the mesh under that name.
func nacelleRun(c Case, n stability.Nacelle, drawn string) Experiment[stability.LongRun] {
	return Experiment[stability.LongRun]{Case: describeNacelle(c, n), Perform: n.Perform, Record: func(r *Recorder, run stability.LongRun) {
		recordLateTime(r, run.Result, run.Growth, n.Steps, Headline())
		early, stride := run.EarlyCurrent()
		r.Waveform("early current at the probe", "A/m", early, stride, pinnedField)
		if drawn != "" {
			r.Figure(figure.LateTime(drawn+" late", fmt.Sprintf("The %s at late time, f₀ = %g MHz", drawn, n.CenterHz/1e6), run.Result, run.Growth))
			r.Figure(figure.Mesh(drawn+" mesh", "The "+drawn, run.Mesh))
		}
	}}
}

// nacelleComparison returns the control of a long march: direct quadrature, which must blow
// up.
func nacelleComparison(c Case, n stability.Nacelle) Experiment[stability.Comparison] {
	return Experiment[stability.Comparison]{Case: describeNacelle(c, n), Perform: n.Compare, Record: func(r *Recorder, both stability.Comparison) {
		direct := both.Direct
		r.Measure("difference at early time", "%", both.EarlyDifference, EarlyAgreement)
		r.Measure("growth per step, direct", "", direct.Growth.Rate, Above(0, "the classical scheme must fail the guard"), Control(), pinnedRelative(1e-3))
		recordUnstable(r, "judged unstable, direct", direct.Growth, "the same guard must catch it")
		r.Measure("steps until stopped, direct", "", float64(direct.Result.Steps), Below(float64(n.Steps), "a blow-up stops the run"), Control())
		r.Notef("%d unknowns. Only the kernel differs. Early time is the first %d steps, two thirds of the pulse.", direct.Result.Unknowns, both.EarlySteps)
		if c.Tier > Quick {
			r.Figure(figure.NacelleEarly(both))
			r.Figure(figure.NacelleBlowUp(both))
		}
	}}
}

// nacelleKernels marches the paper's comparator beside the separable scheme.
func nacelleKernels(c Case, n stability.Nacelle) Experiment[stability.Kernels] {
	return Experiment[stability.Kernels]{Case: describeNacelle(c, n), Perform: n.MarchKernels, Record: func(r *Recorder, k stability.Kernels) {
		_, early := k.Collocated.EarlyDifference(k.Separable)
		r.Measure("steps marched", "", float64(k.Collocated.Result.Steps), fullLength(n.Steps))
		r.Measure("growth per step, collocated", "", k.Collocated.Growth.Rate, Decays, Headline(), pinnedRate)
		recordStable(r, k.Collocated.Growth)
		r.Measure("difference from the separable scheme at early time", "%", early, EarlyAgreement)
		r.Measure("relative difference of their rates", "", k.RateDifference(), SameDecay)
		recordUnstable(r, "judged unstable, direct", k.Direct.Growth, "the same mesh and guard must be able to show a blow-up")
		r.Notef("%d unknowns. The comparator integrates exactly over the source, and tests at 3 points of each triangle. "+
			"The blow-up that the paper reports for it, at 1 GHz, does not appear in this band.", k.Collocated.Result.Unknowns)
		r.Figure(figure.NacelleKernels(c.Name, k))
	}}
}
