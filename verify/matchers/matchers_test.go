package matchers_test

import (
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/growth"
	. "github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/result"
)

func TestMatchers(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "matchers")
}

func caseOf(value float64, pin *result.Tolerance) result.Case {
	limit := &result.Limit{Relation: result.AtMost, Bound: 1}
	return result.Case{Measurements: []result.Measurement{{Name: "error", Value: result.Number(value), Limit: limit, Pin: pin}}}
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
	Entry("Hold", Hold(), caseOf(0.5, nil), caseOf(nan, nil), "fail: error", caseOf(0.5, &result.Tolerance{}), result.Case{Skipped: true}),
)
