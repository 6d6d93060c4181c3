package report

import (
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/result"
)

var _ = Describe("a summary", func() {
	marked := func(value result.Number) result.Measurement {
		m := limited("a", value)
		m.Headline = true
		return m
	}
	paper := func(ms ...result.Measurement) result.Case {
		return result.Case{Name: "paper", Tier: "standard", Measurements: ms}
	}

	DescribeTable("takes for a check's headline", func(want string, cases ...result.Case) {
		Expect(headlineOf(runOf(cases...).Checks[0]).title()).To(Equal(want))
	},
		Entry("the nearest to its limit", "b", measuring(limited("a", 0.1), limited("b", 0.9))),
		Entry("one that is marked", "a", measuring(marked(0.1), limited("b", 0.9))),
		Entry("that of the highest tier", "paper: a", measuring(marked(0.9)), paper(marked(0.1))),
		Entry("a broken limit before all", "small: b", measuring(limited("b", 2)), paper(marked(0.1))),
	)

	It("names what failed, counts what did not run, and ends with the verdict", func() {
		skipped := func(name string) result.Case { return result.Case{Name: name, Skipped: true, Error: "not run"} }
		text := written(Brief, runOf(measuring(limited("fine", 0.5), limited("broken", 2)), skipped("a"), skipped("b"), skipped("c")))
		Expect(text).To(And(ContainSubstring("sphere / small / broken"), ContainSubstring("sphere / a and 2 more: not run"), Not(ContainSubstring("fine"))))
		lines := strings.Split(strings.TrimSpace(text), "\n")
		Expect(lines[len(lines)-1]).To(HavePrefix("FAILED"))
	})

	DescribeTable("concludes a comparison", func(want string, rows int, changes ...result.Change) {
		c := &result.Comparison{Changes: changes}
		Expect(conclusion(c)).To(Equal(want))
		Expect(mostDecisive(c)).To(HaveLen(rows))
	},
		Entry(nil, "Accuracy is the same, and stability is the same.", 0, result.Change{Trend: result.Same}, result.Change{Trend: result.Same, Stability: true}),
		Entry(nil, "Accuracy changed too little to matter, and stability was not compared.", 0, result.Change{Trend: result.Worse, Slight: true}),
		Entry(nil, "Accuracy got better, and stability got worse.", 2,
			result.Change{Trend: result.Better}, result.Change{Trend: result.Worse, Slight: true}, result.Change{Trend: result.Worse, Stability: true}),
		Entry(nil, "Accuracy got better in some measurements and worse in others, and stability was not compared.", 2,
			result.Change{Trend: result.Better}, result.Change{Trend: result.Worse}),
	)
})
