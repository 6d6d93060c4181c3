package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/result"
)

var _ = Describe("tdie certify and tdie bless", func() {
	var measured float64
	var solves int
	retractScript, _ := filepath.Abs("../../ci/retract.sh")
	exits := func(want status, args ...string) outcome {
		GinkgoHelper()
		got := tdie(args...)
		Expect(got.status).To(Equal(want), "%s%s", got.stdout, got.stderr)
		return got
	}
	BeforeEach(func() {
		measured, solves = 0.5, 0
		catalogue = func() []check.Check {
			return []check.Check{{ID: "toy", Cases: []check.Case{{Name: "only", Run: func(_ context.Context, r *check.Recorder) error {
				solves++
				r.Measure("error", "dB", measured, check.AtMost(1, "theory"), check.Pinned(1e-6, 0), check.Reference())
				return nil
			}}}}}
		}
		DeferCleanup(func() { catalogue = check.Catalogue })
		GinkgoT().Setenv("CI", "")
		GinkgoT().Setenv("TMPDIR", GinkgoT().TempDir())
		GinkgoT().Chdir(GinkgoT().TempDir())
		Expect(os.WriteFile("go.mod", []byte("module github.com/tdie/tdie\n"), 0o644)).To(Succeed())
	})

	It("take a change from missing to certified, through a drift and back", func() {
		Expect(exits(incomplete, "certify").stdout).To(ContainSubstring("toy.json is missing"))
		Expect("goldens").NotTo(BeADirectory())
		exits(holds, "bless", "--reason", "first")
		exits(holds, "certify", "--out", "base")
		Expect(result.Read("base")).To(HaveField("Verdict", result.Certified))
		Expect(filepath.Join("base", "junit.xml")).To(BeARegularFile())

		measured = 0.25
		Expect(exits(failed, "certify", "--against", "base").stdout).To(ContainSubstring("better"))
		solves = 0
		Expect(exits(holds, "bless", "--from", "out", "--reason", "finer").stdout).To(MatchRegexp(`0\.5 .* 0\.25 `))
		Expect(solves).To(BeZero())

		By("finding the checkout's goldens from a folder inside it")
		GinkgoT().Chdir("base")
		exits(holds, "certify", "--shard", "1/2")
	})

	It("refuse a worse result until told, without solving it twice, and a failed one always", func() {
		exits(holds, "bless", "--reason", "first")
		measured = 0.75
		hint := regexp.MustCompile(`--allow-worse --from (.*)`).FindStringSubmatch(exits(failed, "bless", "--reason", "coarser").stderr)
		Expect(hint).To(HaveLen(2))
		exits(holds, "bless", "--reason", "coarser", "--allow-worse", "--from", hint[1])
		Expect(solves).To(Equal(2))
		measured = 2
		Expect(exits(failed, "bless", "--reason", "broken", "--allow-worse").stderr).To(ContainSubstring("theory"))
	})

	It("print a summary, or everything with --verbose", func() {
		exits(holds, "bless", "--reason", "a first look")
		Expect(exits(holds, "certify").stdout).To(And(MatchRegexp(`toy .* error \(dB\) .* 0\.5 .* ≤ 1`), Not(ContainSubstring("Headroom"))))
		Expect(exits(holds, "certify", "--verbose").stdout).To(And(ContainSubstring("Headroom"), ContainSubstring("a first look")))
		for _, name := range []string{"report.html", "report.md"} {
			Expect(os.ReadFile(filepath.Join("out", name))).To(MatchRegexp(`Golden blessed on 20.*a first look`))
		}
	})

	It("refuse the goldens of a checkout that this program was not built from", func() {
		exits(holds, "bless", "--reason", "first")
		exits(holds, "certify")
		Expect(os.Mkdir("solver", 0o755)).To(Succeed())
		for _, args := range [][]string{{"certify"}, {"certify", "--goldens", "goldens"}, {"bless", "--reason", "why"}} {
			Expect(exits(incomplete, args...).stderr).To(ContainSubstring("go install ./cmd/tdie"))
		}
		Expect(result.Read("out")).To(HaveField("Verdict", result.Incomplete))
	})

	DescribeTable("leave no earlier certificate after a start that fails, and keep its results", func(args ...string) {
		exits(holds, "bless", "--reason", "first")
		exits(holds, "certify")
		exits(badInput, args...)
		exits(badInput, args...)
		for _, name := range []string{"results.json", "report.html", "report.md", "junit.xml"} {
			Expect(os.ReadFile(filepath.Join("out", name))).To(And(ContainSubstring("did not start"), Not(MatchRegexp("(?i)certified"))))
		}
		Expect(result.Read("out/results.json.old")).To(HaveField("Verdict", result.Certified))
	},
		Entry("on a bad case", "certify", "absent"),
		Entry("on a bad filter", "certify", "--only", "tyo"),
		Entry("on a bad tier", "certify", "--tier", "huge"),
		Entry("on an unknown flag", "certify", "--teir", "quick"),
		Entry("on a value that does not parse", "certify", "--timeout", "soon"),
		Entry("on a flag with no value", "certify", "--tier"),
		Entry("on too many arguments", "certify", "a", "b", "c"),
		Entry("on shards that cannot be read", "report", "absent.json", "--out", "out"),
	)

	DescribeTable("retract only the folder that a bad command line was meant for", func(meant string, args ...string) {
		exits(holds, "bless", "--reason", "first")
		exits(holds, "certify")
		exits(holds, "certify", "--out", "other")
		exits(badInput, args...)
		for _, dir := range []string{"out", "other"} {
			want := result.Certified
			if dir == meant {
				want = result.Incomplete
			}
			Expect(result.Read(dir)).To(HaveField("Verdict", want), dir)
		}
	},
		Entry("before the bad flag", "other", "certify", "--out", "other", "--teir", "quick"),
		Entry("after it", "other", "certify", "--teir", "quick", "--out=other"),
		Entry("the last that is named", "other", "certify", "--out", "out", "--bad", "--out", "other"),
		Entry("after a flag that lost its value", "other", "certify", "--tier", "--out", "other"),
		Entry("the default, after a misspelt --only", "out", "certify", "--olny", "toy"),
		Entry("the default, after a flag that hides the command", "out", "--verbose", "certify"),
		Entry("the default, after such a flag and one with a value", "out", "--verbose", "--tier", "quick", "--verbose", "certify", "cases"),
		Entry("the one that is named there", "other", "--bad", "certify", "--out", "other"),
		Entry("the one that is named beside a misspelling", "other", "certify", "--out", "other", "--output", "x"),
		Entry("none, for a misspelt command", "", "cretify", "certify"),
		Entry("none, if none is to be written", "", "certify", "--bad", "--out", ""),
		Entry("none, if --out has no value", "", "certify", "--out"),
		Entry("none, for -o", "", "certify", "-o", "other"),
		Entry("none, for --otu", "", "certify", "--otu", "other"),
		Entry("none, for --output", "", "certify", "--output=other"),
		Entry("none, for a misspelt --help", "", "certify", "-help"),
		Entry("none, for another command", "", "bless", "--bad"),
	)

	It("keep those results through a compile error, and report no other revision's in their place", func() {
		if runtime.GOOS == "windows" {
			Skip("make's script needs a POSIX shell")
		}
		exits(holds, "bless", "--reason", "first")
		exits(holds, "certify", "--out", "out/base")
		exits(holds, "certify")
		exits(badInput, "certify", "--only", "tyo")
		Expect(exits(incomplete, "report", "out", "--out", "merged").stdout).NotTo(ContainSubstring("0 threads"))
		Expect(exec.Command("sh", retractScript, "out").Run()).To(MatchError("exit status 2"))
		Expect("out/report.html").NotTo(BeAnExistingFile())
		Expect(result.Read("out/results.json.old")).To(HaveField("Verdict", result.Certified))
		Expect(exits(badInput, "report", "out", "--out", "merged").stderr).To(ContainSubstring("did not start"))
	})

	It("refuse a folder that another run holds, which shards may share", func() {
		exits(holds, "bless", "--reason", "first")
		release, err := fileio.LockDir("out", "shard-1-of-2")
		Expect(err).NotTo(HaveOccurred())
		Expect(exits(badInput, "certify").stderr).To(ContainSubstring("another run"))
		Expect(exits(badInput, "certify", "--shard", "1/2").stderr).To(ContainSubstring("another run"))
		exits(holds, "certify", "--shard", "2/2")
		release()
		exits(holds, "certify", "--shard", "1/2")
		Expect(exits(holds, "report", "out", "--out", "out").stdout).To(ContainSubstring("CERTIFIED"))
		Expect(result.Read("out")).To(HaveField("Verdict", result.Certified))
	})

	It("exit 3 if a spectrum is undecided", func() {
		sphere := stability.Body{CenterHz: 50e6, PerPeriod: 15, Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, 1) }}
		hurried := check.SphereForecast
		hurried.Perform = stability.Forecast{Body: sphere, Steps: 100, MaxSpectrumSteps: 1}.Perform
		catalogue = func() []check.Check {
			return []check.Check{{ID: "spectrum", Cases: []check.Case{hurried.Bind(func(stability.Predictions) {})}}}
		}
		Expect(exits(incomplete, "certify").stdout).To(ContainSubstring("stability is undecided"))
	})

	It("use the embedded goldens outside a checkout, and ask where to bless", func() {
		Expect(os.Remove("go.mod")).To(Succeed())
		Expect(defaultGoldens().String()).To(Equal("embedded"))
		Expect(exits(badInput, "bless", "--reason", "first").stderr).To(ContainSubstring("--goldens"))
		exits(holds, "bless", "--reason", "first", "--goldens", "mine")
		exits(holds, "certify", "--goldens", "mine")
	})

	DescribeTable("exit 2 before any work", func(env, value, cause string, args ...string) {
		if env != "" {
			GinkgoT().Setenv(env, value)
		}
		Expect(exits(badInput, args...).stderr).To(ContainSubstring(cause))
		Expect(solves).To(BeZero())
	},
		Entry(nil, "", "", "unknown tier", "certify", "--tier", "huge"),
		Entry(nil, "", "", "matches nothing", "certify", "--only", "tyo"),
		Entry(nil, "", "", "--shard", "certify", "--shard", "0/2"),
		Entry(nil, "", "", "--shard", "certify", "--shard", "3/2"),
		Entry(nil, "", "", "--shard", "certify", "--shard", "2"),
		Entry(nil, "", "", "absent.json", "certify", "--against", "absent.json"),
		Entry(nil, "", "", "not valid JSON", "certify", "--against", "go.mod"),
		Entry(nil, "", "", "output folder", "certify", "--out", "go.mod/out"),
		Entry(nil, "", "", "one folder", "certify", "a", "--cases", "b"),
		Entry(nil, "", "", "reason", "bless"),
		Entry(nil, "", "", "go.mod", "bless", "--reason", "why", "--goldens", "go.mod"),
		Entry(nil, "TDIE_KERNEL", "sse", "TDIE_KERNEL=sse", "certify"),
		Entry(nil, "", "", "no case file", "certify", "."),
		Entry(nil, "CI", "true", "CI=true", "bless", "--reason", "why"),
	)
})
