package matchers_test

import (
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/growth"
	. "github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/result"
	"github.com/tdie/tdie/verify/spectrum"
)

func TestMatchers(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "matchers")
}

func caseOf(value float64, pin *result.Tolerance) result.Case {
	limit := &result.Limit{Relation: result.AtMost, Bound: 1}
	return result.Case{Measurements: []result.Measurement{{Name: "error", Value: result.Number(value), Limit: limit, Pin: pin}}}
}

func spectrumOf(verdict spectrum.Verdict, radius complex128) *spectrum.Spectrum {
	return &spectrum.Spectrum{Verdict: verdict, Modes: []spectrum.Mode{{Eigenvalue: radius}}}
}

var (
	nan      = math.NaN()
	waveform = &golden.Pin{Stride: 1, Value: golden.Values{0, 1, 2, 1, 0}, Tolerance: result.Tolerance{Relative: 1e-6}}
)

var _ = DescribeTable("A matcher tells good from bad, and passes nonsense neither way",
	func(m types.GomegaMatcher, good, bad any, evidence string, nonsense ...any) {
		Expect(good).To(m)
		Expect(m.NegatedFailureMessage(good)).To(HavePrefix("Expected it not to "))
		Expect(bad).NotTo(m)
		Expect(m.FailureMessage(bad)).To(ContainSubstring(evidence))
		for _, v := range append(nonsense, "another type", nil) {
			Expect(InterceptGomegaFailure(func() { Expect(v).To(m) })).To(HaveOccurred(), "%v", v)
			Expect(InterceptGomegaFailure(func() { Expect(v).NotTo(m) })).To(HaveOccurred(), "%v", v)
		}
	},
	Entry("BeAtMost", BeAtMost(1), 1.0, 1.5, "it is 1.5", nan, math.Inf(-1)),
	Entry("BeCloseTo", BeCloseTo(1e-12, 0.01), 1.005e-12, 2e-12, "it is 2e-12", nan),
	Entry("MatchRCS, by its mean", MatchRCS([]float64{1, 10}, 0.1, 9), []float64{1.01, 10}, []float64{1, 20}, "mean is 1.51 dB",
		[]float64{1, nan}, []float64{1, 0}, []float64{1}),
	Entry("MatchRCS, by its worst", MatchRCS([]float64{1, 10}, 9, 3), []float64{1, 19}, []float64{1, 20}, "worst 3.01 dB, at sample 1"),
	Entry("BeStable", BeStable(), growth.Result{Verdict: growth.Stable}, growth.Result{Verdict: growth.Unstable, Behavior: growth.Drift},
		"linear drift", growth.Measure(growth.Trace{})),
	Entry("MatchGolden", MatchGolden(waveform), []float64{1e-6, 1, 2, 1, 0}, []float64{0, 2, 4, 2, 0}, "step 1: gain 2,",
		[]float64{0, 1, nan, 1, 0}, []float64{}),
	Entry("BeStable, on a spectrum", BeStable(), spectrumOf(spectrum.Stable, 0.9), spectrumOf(spectrum.Unstable, 1.1), "radius is 1.1",
		spectrumOf(spectrum.Undecided, 1), (*spectrum.Spectrum)(nil), (*solver.Result)(nil), &solver.Result{}),
	Entry("Meet", Meet(check.Below(1, "theory")), 0.5, 1.0, "be < 1 (theory), but it is 1", nan, math.Inf(-1)),
	Entry("MatchGolden, on a number", MatchGolden(&golden.Pin{Value: golden.Values{2}, Tolerance: result.Tolerance{Relative: 1e-6}}),
		2.000001, 2.1, "moved from 2 to 2.1", nan),
	Entry("Hold", Hold(), caseOf(0.5, nil), caseOf(nan, nil), "fail: error", caseOf(0.5, &result.Tolerance{}), result.Case{Skipped: true}),
)

var _ = Describe("What solver.Solve returns", func() {
	solve := func(ctx SpecContext, expansionOrder int) *solver.Result {
		m, err := shape.Sphere(1, 0.6, 3)
		Expect(err).NotTo(HaveOccurred())
		run, err := solver.Solve(ctx, solver.Case{
			Mesh: m, Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 49e6}, Alpha: new(0.0), Steps: 1500, ExpansionOrder: expansionOrder,
			Frequencies: []float64{40e6}, Directions: []field.Direction{{}, {ThetaDeg: 60}, {ThetaDeg: 180}},
		}, solver.Options{})
		Expect(err).NotTo(HaveOccurred())
		return run
	}

	It("goes straight into the matchers, which name the angle that misses", func(ctx SpecContext) {
		run := solve(ctx, 0)
		Expect(run).To(BeStable())
		Expect(*run).To(BeStable())
		Expect(run).To(MatchMie(1, 0.1, 0.3))
		Expect(InterceptGomegaFailure(func() { Expect(run).To(MatchMie(1.1, 0.1, 0.3)) })).To(MatchError(MatchRegexp(`at 40 MHz, θ = \d+°, φ = 0°`)))
		exact := []float64{run.RCS[0].RCS(), run.RCS[1].RCS(), run.RCS[2].RCS()}
		Expect(run).To(And(MatchRCS(exact, 0, 0), MatchGolden(&golden.Pin{Value: result.Numbers(exact)})))
	})

	It("is not stable if one of its modes grows, however the sum decays", func(ctx SpecContext) {
		run := solve(ctx, 0)
		run.Modes = []solver.Mode{{M: 0, Trace: run.Trace()}}
		Expect(run).To(BeStable())
		run.Modes = append(run.Modes, solver.Mode{M: 3, Trace: solve(ctx, 2).Trace()})
		Expect(run).NotTo(BeStable())
		Expect(InterceptGomegaFailure(func() { Expect(run).To(BeStable()) })).To(MatchError(ContainSubstring("the mode m = 3")))
	})

	It("is not stable if it blew up, and then has no RCS to pass either way", func(ctx SpecContext) {
		run := solve(ctx, 2)
		Expect(InterceptGomegaFailure(func() { Expect(run).To(BeStable()) })).To(MatchError(ContainSubstring("stopped at step")))
		Expect(InterceptGomegaFailure(func() { Expect(run).NotTo(MatchMie(1, 0.1, 0.3)) })).To(MatchError(ContainSubstring("blew up")))
	})
})
