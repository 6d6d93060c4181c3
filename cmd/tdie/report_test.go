package main

import (
	"os"
	"path/filepath"
	"runtime"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/result"
)

var _ = Describe("tdie report", func() {
	var dir, out string
	BeforeEach(func() {
		dir = GinkgoT().TempDir()
		out = filepath.Join(dir, "merged")
	})

	// shard writes share i of 2, whose one measurement must be at most 1.
	shard := func(i int, commit string, value result.Number) string {
		plan := []result.Planned{{Check: "c", Case: "a", Shard: 1}, {Check: "c", Case: "b", Shard: 2}}
		run := &result.Run{
			Format: result.Format, Tier: "quick", Verdict: result.Partial, Plan: plan,
			Shard: result.Shard{Index: i, Count: 2}, Provenance: result.Provenance{Commit: commit},
			Checks: []result.Check{{ID: "c", Cases: []result.Case{{Name: plan[i-1].Case, Measurements: []result.Measurement{
				{Name: "error", Value: value, Verdict: result.Pass, Limit: &result.Limit{Relation: result.AtMost, Bound: 1}},
			}}}}},
		}
		folder := filepath.Join(dir, plan[i-1].Case)
		Expect(certify.Save(folder, run)).To(Succeed())
		return folder
	}

	It("merges the shards below a folder, and does so again with its own output there", func() {
		shard(1, "abc", 0.5)
		shard(2, "abc", 0.5)
		for range 2 {
			got := tdie("report", dir, "--out", out)
			Expect(got.status).To(Equal(holds), got.stderr)
			Expect(got.stdout).To(ContainSubstring("CERTIFIED"))
		}
		for _, name := range []string{"report.html", "report.md", "junit.xml"} {
			Expect(filepath.Join(out, name)).To(BeARegularFile())
		}
		Expect(result.Read(out)).To(HaveField("Verdict", result.Certified))
	})

	It("writes each figure to a file of its own, whatever it is called", func() {
		folder := shard(1, "abc", 0.5)
		run, err := result.Read(folder)
		Expect(err).NotTo(HaveOccurred())
		line := []result.Curve{{X: []result.Number{0, 1}, Y: []result.Number{0, 1}}}
		run.Checks[0].Cases[0].Figures = []result.Figure{{ID: "../Late", Title: "First", Curves: line}, {ID: "late", Title: "Second", Curves: line}}
		Expect(certify.Save(folder, run)).To(Succeed())
		Expect(tdie("report", folder, shard(2, "abc", 0.5), "--out", out, "--figures").status).To(Equal(holds))
		Expect(os.ReadFile(filepath.Join(out, "figures", "c-late.svg"))).To(ContainSubstring("First"))
		Expect(os.ReadFile(filepath.Join(out, "figures", "c-late-2.svg"))).To(ContainSubstring("Second"))
	})

	It("judges the numbers again, whatever verdict the file claims", func() {
		Expect(tdie("report", shard(1, "abc", 0.5), shard(2, "abc", 2), "--out", out).status).To(Equal(failed))
	})

	It("exits 3 without a shard, and does not overwrite the one it has", func() {
		first := shard(1, "abc", 0.5)
		got := tdie("report", first, "--out", first)
		Expect(got.status).To(Equal(incomplete))
		Expect(got.stdout).To(ContainSubstring("shard 2/2 is missing"))
		Expect(result.Read(first)).To(HaveField("Shard.Index", 1))
	})

	It("refuses bad input by name, and writes nothing", func() {
		broken := filepath.Join(dir, "broken.json")
		Expect(os.WriteFile(broken, []byte(`{"format": 1,`), 0o600)).To(Succeed())
		for cause, args := range map[string][]string{
			"different revisions":      {shard(1, "abc", 0.5), shard(2, "def", 0.5)},
			"broken.json":              {broken},
			"absent.json":              {filepath.Join(dir, "absent.json")},
			"there is no results.json": {GinkgoT().TempDir()},
			"give the results":         nil,
		} {
			got := tdie(append([]string{"report", "--out", out}, args...)...)
			Expect(got.status).To(Equal(badInput))
			Expect(got.stderr).To(ContainSubstring(cause))
		}
		Expect(out).NotTo(BeADirectory())
	})
})

var _ = Describe("an installed tdie", func() {
	It("gives the revision that its runs record", func() {
		got := tdie("--version")
		Expect(got.status).To(Equal(holds))
		Expect(got.stdout).To(And(HavePrefix("tdie "), ContainSubstring(certify.Revision().Commit), ContainSubstring(runtime.Version())))
	})

	It("completes in four shells, with the values of --tier and --only", func() {
		for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
			Expect(tdie("completion", shell).stdout).To(ContainSubstring("__complete"))
		}
		Expect(tdie("__complete", "certify", "--tier", "").stdout).To(HavePrefix("quick\nstandard\nfull\n"))
		Expect(tdie("__complete", "bless", "--only", "").stdout).To(HavePrefix(catalogue()[0].ID))
	})

	It("has an example in the help of every command", func() {
		root := rootCommand()
		addCompletion(root)
		for queue := []*cobra.Command{root}; len(queue) > 0; queue = append(queue[1:], queue[0].Commands()...) {
			Expect(queue[0].Example).To(ContainSubstring("tdie "), queue[0].CommandPath())
		}
	})
})
