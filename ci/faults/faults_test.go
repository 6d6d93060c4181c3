package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/ci/internal/bench"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/verify/result"
)

func TestFaults(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Seeded faults")
}

// tree returns a folder with the given files: a name, then its text, and so on.
func tree(files ...string) string {
	root := GinkgoT().TempDir()
	for file := range slices.Chunk(files, 2) {
		path := filepath.Join(root, file[0])
		Expect(os.MkdirAll(filepath.Dir(path), 0o700)).To(Succeed())
		Expect(os.WriteFile(path, []byte(file[1]), 0o600)).To(Succeed())
	}
	return root
}

var _ = Describe("The catalogue", func() {
	for _, e := range catalogue {
		It("still applies "+e.name, func() {
			Expect(e.to).NotTo(Equal(e.from))
			Expect(e.apply("../..")).To(ContainSubstring(e.to))
		})
	}

	It("holds 30 faults and 2 harmless edits at least, each under its own name", func() {
		var harmless int
		for _, e := range catalogue {
			Expect(choose(catalogue, []string{e.name}, "")).To(HaveLen(1))
			if e.harmless {
				harmless++
			}
		}
		Expect(harmless).To(BeNumerically(">=", 2))
		Expect(len(catalogue) - harmless).To(BeNumerically(">=", 30))
	})

	It("is split into shards that hold each edit once", func() {
		var all []edit
		for i := range 3 {
			share, err := choose(catalogue, nil, fmt.Sprint(i+1, "/3"))
			Expect(err).NotTo(HaveOccurred())
			all = append(all, share...)
		}
		Expect(all).To(ConsistOf(catalogue))
	})

	DescribeTable("refuses", func(names []string, shard, message string) {
		Expect(choose(catalogue, names, shard)).Error().To(MatchError(ContainSubstring(message)))
	},
		Entry("an unknown name", []string{"rcs-factor", "rcs"}, "", `no fault "rcs"`),
		Entry("shard 0", nil, "0/4", "give I/N"),
		Entry("a shard with no count", nil, "2", "give I/N"),
		Entry("an empty shard", []string{"rcs-factor"}, "2/2", "only 1"),
	)
})

var _ = Describe("An edit", func() {
	const assembly = "//\r\nTEXT ·a(SB)\r\n\tJB\r\nTEXT ·b(SB)\r\n\tJB\r\nTEXT ·c(SB)\r\n\tJB\r\n\tRET\r\n"

	It("keeps to its routine, whatever the line ends", func() {
		Expect(edit{file: "k.s", routine: "b", from: "\n\tJB", to: "\n\tJMP"}.apply(tree("k.s", assembly))).
			To(Equal("//\nTEXT ·a(SB)\n\tJB\nTEXT ·b(SB)\n\tJMP\nTEXT ·c(SB)\n\tJB\n\tRET\n"))
	})

	DescribeTable("no longer applies", func(e edit, message string) {
		Expect(e.apply(tree("k.s", assembly))).Error().To(MatchError(ContainSubstring(message)))
	},
		Entry("to text that is gone", edit{file: "k.s", from: "JA"}, "occurs 0 times"),
		Entry("to text that is repeated", edit{file: "k.s", from: "JB"}, "occurs 3 times"),
		Entry("to text in another routine", edit{file: "k.s", routine: "b", from: "RET"}, "occurs 0 times"),
		Entry("to a routine that is gone", edit{file: "k.s", routine: "d", from: "JB"}, "no routine d"),
		Entry("to a file that is gone", edit{file: "j.s", from: "JB"}, "j.s"),
	)

	It("is not run without its instructions", func() {
		Expect(edit{needs: march.AVX2}.runsOn([]march.Kernel{march.Stream, march.Go})).To(BeFalse())
		Expect(edit{needs: march.AVX2}.runsOn([]march.Kernel{march.Go, march.AVX2})).To(BeTrue())
		Expect(edit{}.runsOn([]march.Kernel{march.Go})).To(BeTrue())
	})

	It("is an error if it does not compile", func(ctx context.Context) {
		b := &bench.Bench{Scratch: tree(), Root: tree("go.mod", "module m\n", "cmd/tdie/main.go", "package main\n\nfunc main() { _ = 1 }\n")}
		Expect(try(ctx, b, edit{name: "typo", file: "cmd/tdie/main.go", from: "1", to: "one"})).
			Error().To(MatchError(And(ContainSubstring("typo: tdie does not compile"), ContainSubstring("undefined: one"))))
	})
})

var _ = Describe("Scoring", func() {
	limit := &result.Limit{Relation: result.AtMost, Bound: 1}
	pinned := func(value, deviation result.Number) result.Measurement {
		return result.Measurement{Value: value, Limit: limit, Pin: &result.Tolerance{}, Golden: &value, Deviation: &deviation}
	}
	measured := func(m ...result.Measurement) result.Case { return result.Case{Measurements: m} }

	DescribeTable("keeps apart", func(c result.Case, lines, verdict string, status int) {
		o := outcomeOf(&result.Run{Checks: []result.Check{{ID: "c", Cases: []result.Case{c}}}})
		var fault, harmless score
		Expect(o.String()).To(Equal(lines))
		Expect(fault.add(edit{}, o)).To(Equal(verdict))
		Expect(fault.status()).To(Equal(status))
		harmless.add(edit{harmless: true}, o)
		Expect(harmless.status()).To(Equal(min(len(lines), 1)), "anything noticed is a false alarm")
	},
		Entry("a pass", measured(pinned(1, 1)), "", "NOT CAUGHT", 1),
		Entry("a limit", measured(pinned(2, 0), pinned(3, 0)), "    limits:   c\n", "caught by physical limits", 0),
		Entry("a golden", measured(pinned(1, 2)), "    goldens:  c\n", "caught by goldens alone", 1),
		Entry("both", measured(pinned(2, 2)), "    limits:   c\n    goldens:  c\n", "caught by physical limits", 0),
		Entry("a control", measured(result.Measurement{Value: 2, Limit: limit, Control: true}),
			"    controls: c\n", "caught by a negative control alone", 1),
		Entry("NaN", measured(pinned(result.Number(math.NaN()), 2)), "    stopped:  c (not finite)\n", "NOT CAUGHT: it only stops checks", 1),
		Entry("a panic", result.Case{Error: "panic: index"}, "    stopped:  c (panic)\n", "NOT CAUGHT: it only stops checks", 1),
		Entry("a time-out", result.Case{Error: "timed out after 1s"}, "    stopped:  c (time-out)\n", "NOT CAUGHT: it only stops checks", 1),
		Entry("an error", result.Case{Error: "singular"}, "    stopped:  c (error)\n", "NOT CAUGHT: it only stops checks", 1),
		Entry("a crash", result.Case{Error: "not run", Skipped: true}, "    stopped:  c (unfinished)\n", "NOT CAUGHT: it only stops checks", 1),
	)

	DescribeTable("exits", func(byLimits, byGoldens, escaped int, unrun []string, status int) {
		s := score{unrun: unrun}
		for _, o := range slices.Concat(
			slices.Repeat([]outcome{{limits: []string{"c"}}}, byLimits),
			slices.Repeat([]outcome{{goldens: []string{"c"}}}, byGoldens), make([]outcome, escaped)) {
			s.add(edit{}, o)
		}
		Expect(s.status()).To(Equal(status))
		Expect(s.String()).To(MatchRegexp(`physical limits +%d of %d,`, byLimits, byLimits+byGoldens+escaped))
	},
		Entry("0 if limits catch 90%", 27, 3, 0, nil, 0),
		Entry("1 if they catch fewer", 26, 3, 0, nil, 1),
		Entry("1 if one fault escapes", 29, 0, 1, nil, 1),
		Entry("3 if one could not be run", 29, 0, 0, []string{"vector-tail"}, 3),
	)
})
