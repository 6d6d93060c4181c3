package result_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/result"
)

func TestResult(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "result")
}

var _ = Describe("A result file", func() {
	read := func(text string) (*result.Run, error) {
		path := filepath.Join(GinkgoT().TempDir(), "run.json")
		Expect(os.WriteFile(path, []byte(text), 0o644)).To(Succeed())
		return result.Read(path)
	}
	claiming := func(measurement string) string {
		return `{"format": 1, "verdict": "certified", "tier": "quick", "checks": [{"cases": [{"measurements": [` + measurement + `]}]}]}`
	}

	It("keeps NaN and the infinities", func() {
		dir := GinkgoT().TempDir()
		m := result.Measurement{Value: result.Number(math.NaN()), Series: result.Numbers([]float64{math.Inf(1), math.Inf(-1), 0.1})}
		run := &result.Run{Format: result.Format, Tier: "quick", Checks: []result.Check{{Cases: []result.Case{{Measurements: []result.Measurement{m}}}}}}
		Expect(run.Judge()).To(Equal(result.Failed))
		Expect(result.Write(filepath.Join(dir, result.FileName), run)).To(Succeed())
		back, err := result.Read(dir)
		Expect(err).NotTo(HaveOccurred())
		got := back.Checks[0].Cases[0].Measurements[0]
		Expect(got.Series).To(Equal(m.Series))
		Expect(math.IsNaN(float64(got.Value))).To(BeTrue())
	})

	DescribeTable("is judged by its numbers", func(measurement string, want result.Verdict) {
		run, err := read(claiming(measurement))
		Expect(err).NotTo(HaveOccurred())
		Expect(run.Judge()).To(Equal(want))
	},
		Entry("a pass", `{"value": 0, "limit": {"relation": "<", "bound": 1}}`, result.Certified),
		Entry("no value", `{"limit": {"relation": "<", "bound": 1}}`, result.Failed),
		Entry("an unknown relation", `{"value": 0, "limit": {"relation": "~", "bound": 1}}`, result.Failed),
		Entry("no measurement", ``, result.Failed),
		Entry("no golden", `{"value": 0, "pin": {}}`, result.Incomplete),
		Entry("a deviation of NaN", `{"value": 0, "pin": {}, "golden": 0, "deviation": "NaN"}`, result.Drifted),
	)

	DescribeTable("is refused", func(text, cause string) {
		Expect(read(text)).Error().To(MatchError(MatchRegexp("run.json: .*" + cause)))
	},
		Entry("if newer", `{"format": 2, "checks": 7}`, "newer"),
		Entry("if something else", `{"format": 1, "unknowns": 480}`, "not a result file"),
		Entry("if an array", `[]`, "array where an object belongs"),
		Entry("with text for a number", claiming(`{"value": "small"}`), "not a number"),
		Entry("with an impossible shard", `{"format": 1, "verdict": "partial", "tier": "quick", "shard": {"index": 1, "count": 999999999}}`, "no shard"),
	)
})
