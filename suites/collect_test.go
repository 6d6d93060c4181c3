package suites

import (
	"context"
	"encoding/json"

	. "github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

var _ = Describe("The suite's verdict", func() {
	passes := func(_ context.Context, r *check.Recorder) error {
		r.Measure("error", "", 0.5, check.AtMost(1, "theory"))
		return nil
	}
	pair := certify.Suite{Checks: []check.Check{{ID: "pair", Cases: []check.Case{{Name: "a", Run: passes}, {Name: "b", Run: passes}}}}}

	DescribeTable("follows the specs that ran", func(ctx SpecContext, r Report, ran []string, want result.Verdict) {
		for _, name := range ran {
			encoded, err := json.Marshal(outcome{"pair", pair.RunCase(ctx, "pair", name, 0)})
			Expect(err).NotTo(HaveOccurred())
			entry := types.ReportEntry{Name: outcomeEntry, Value: types.WrapEntryValue(string(encoded))}
			r.SpecReports = append(r.SpecReports, SpecReport{ReportEntries: []types.ReportEntry{entry}})
		}
		Expect(collect(pair, r).Verdict).To(Equal(want))
	},
		Entry("all, in any order", Report{}, []string{"b", "a"}, result.Certified),
		Entry("one skipped", Report{}, []string{"a"}, result.Incomplete),
		Entry("one focused", Report{SuiteHasProgrammaticFocus: true}, []string{"a"}, result.Partial),
		Entry("a mistyped label", Report{SuiteConfig: types.SuiteConfig{LabelFilter: "piar"}}, nil, result.Incomplete),
		Entry("all, and another spec failed", Report{SpecReports: []SpecReport{{State: types.SpecStateFailed}}}, []string{"a", "b"}, result.Incomplete),
	)
})
