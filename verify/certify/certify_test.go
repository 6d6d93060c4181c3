package certify_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

func TestCertify(t *testing.T) {
	t.Setenv("CI", "")
	RegisterFailHandler(Fail)
	RunSpecs(t, "certify")
}

type experiment = func(context.Context, *check.Recorder) error

func measures(name string, value float64, options ...check.Option) experiment {
	return func(_ context.Context, r *check.Recorder) error {
		r.Measure(name, "", value, options...)
		return nil
	}
}

// errorOf records an error against a reference, with a limit and a golden.
func errorOf(value float64) experiment {
	return measures("error", value, check.AtMost(1, "theory"), check.Pinned(1e-3, 0), check.Reference())
}

// fixture is a small suite whose goldens are blessed at the full tier.
type fixture struct {
	certify.Suite
	dir   string
	small *check.Case // sphere/small
}

func newFixture() *fixture {
	f := &fixture{dir: GinkgoT().TempDir()}
	f.Suite = certify.Suite{Goldens: golden.Dir(f.dir), Checks: []check.Check{
		{ID: "sphere", Cases: []check.Case{
			{Name: "small", Cost: 0.2, Inputs: "a = 1", Run: errorOf(0.5)},
			{Name: "α = 0, coarse", Cost: 0.3, Run: errorOf(0.25)},
			{Name: "large", Tier: check.Full, Cost: 0.9, Run: errorOf(0.125)},
		}},
		{ID: "bound", Cases: []check.Case{{Name: "grid", Cost: 0.1, Run: measures("ratio", 0.2, check.Below(1, "theorem"))}}},
		{ID: "plate", Cases: []check.Case{{Name: "fine", Tier: check.Standard, Cost: 0.4, Run: errorOf(0.75)}}},
	}}
	f.small = &f.Checks[0].Cases[0]
	Expect(f.Bless(f.run(certify.Options{Tier: check.Full}), certify.BlessOptions{Reason: "first"})).Error().NotTo(HaveOccurred())
	return f
}

func (f *fixture) run(o certify.Options) *result.Run {
	GinkgoHelper()
	run, err := f.Run(context.Background(), o)
	Expect(err).NotTo(HaveOccurred())
	return throughFile(run)
}

func (f *fixture) quick() *result.Run { return f.run(certify.Options{}) }

func throughFile(run *result.Run) *result.Run {
	GinkgoHelper()
	path := filepath.Join(GinkgoT().TempDir(), result.FileName)
	Expect(result.Write(path, run)).To(Succeed())
	read, err := result.Read(path)
	Expect(err).NotTo(HaveOccurred())
	return read
}

func (f *fixture) text(id string) string {
	GinkgoHelper()
	data, err := os.ReadFile(f.Goldens.Path(id))
	Expect(err).NotTo(HaveOccurred())
	return string(data)
}

func (f *fixture) write(id, text string) {
	GinkgoHelper()
	Expect(os.WriteFile(f.Goldens.Path(id), []byte(text), 0o644)).To(Succeed())
}

func (f *fixture) edit(id, old, with string) {
	GinkgoHelper()
	Expect(f.text(id)).To(ContainSubstring(old))
	f.write(id, strings.ReplaceAll(f.text(id), old, with))
}

// said joins everything that a run has to say against itself.
func said(run *result.Run) string {
	lines := run.Problems
	for _, ch := range run.Checks {
		for _, c := range ch.Cases {
			lines = append(lines, c.Error)
			for _, m := range c.Measurements {
				lines = append(lines, m.Detail)
			}
		}
	}
	return strings.Join(lines, "\n")
}

var _ = Describe("A run", func() {
	var f *fixture
	BeforeEach(func() { f = newFixture() })

	It("is certified when its whole tier passes, whatever higher tiers have pinned", func() {
		for tier, cases := range []int{3, 4, 5} {
			run := f.run(certify.Options{Tier: check.Tier(tier)})
			Expect(run.Verdict).To(Equal(result.Certified))
			Expect(run.Plan).To(HaveLen(cases))
		}
	})

	DescribeTable("fails, goes on, and still reaches the result file", func(do experiment, cause string) {
		f.small.Run = do
		run := f.quick()
		Expect(run.Verdict).To(Equal(result.Failed))
		Expect(said(run)).To(MatchRegexp(cause))
		Expect(run.Check("bound").Verdict).To(Equal(result.Pass))
		Expect(run.Judge()).To(Equal(result.Failed))
	},
		Entry("on a broken limit", errorOf(1.5), "1.5 is not <= 1: theory"),
		Entry("on NaN", errorOf(math.NaN()), "not a finite number"),
		Entry("on −∞, which is below any limit", errorOf(math.Inf(-1)), "not a finite number"),
		Entry("on an infinite limit", measures("error", 0.5, check.AtMost(math.Inf(1), "none")), "is not <="),
		Entry("on a tolerance of NaN", measures("error", 0.5, check.Pinned(math.NaN(), 0)), "tolerance"),
		Entry("on an empty series", func(_ context.Context, r *check.Recorder) error {
			r.Series("error", "", nil, check.Pinned(1e-3, 0))
			return nil
		}, "not a finite number"),
		Entry("on an error after good measurements", func(ctx context.Context, r *check.Recorder) error {
			return errors.Join(errorOf(0.5)(ctx, r), errors.New("singular matrix"))
		}, "singular matrix"),
		Entry("on a cancellation of its own making", func(context.Context, *check.Recorder) error { return context.Canceled }, "canceled"),
		Entry("on a panic", func(context.Context, *check.Recorder) error { panic("lag out of range") }, `panic: lag out of range.*certify_test.go:\d+`),
		Entry("on Goexit", func(context.Context, *check.Recorder) error { runtime.Goexit(); return nil }, "exited"),
		Entry("on no measurement", func(context.Context, *check.Recorder) error { return nil }, "no measurement"),
		Entry("on nothing that could fail", measures("error", 0.5), "no measurement with a limit"),
		Entry("on a name used twice", func(ctx context.Context, r *check.Recorder) error {
			return errors.Join(errorOf(0.5)(ctx, r), errorOf(0.5)(ctx, r))
		}, "recorded twice"),
	)

	It("abandons a case that hangs, and keeps what it had measured", func(ctx SpecContext) {
		release := make(chan struct{})
		defer close(release)
		f.small.Run = func(ctx context.Context, r *check.Recorder) error {
			err := errorOf(0.5)(ctx, r)
			<-release
			return err
		}
		c := f.RunCase(ctx, "sphere", "small", time.Millisecond)
		Expect(c.Verdict).To(Equal(result.Fail))
		Expect(c.Error).To(Equal("timed out after 1ms"))
		Expect(c.Measurements).To(HaveLen(1))
	})

	It("is incomplete when interrupted, and cannot be blessed", func() {
		ctx, interrupt := context.WithCancel(context.Background())
		f.Checks[0].Cases[1].Run = func(ctx context.Context, _ *check.Recorder) error { interrupt(); return ctx.Err() }
		run, err := f.Run(ctx, certify.Options{})
		Expect(err).NotTo(HaveOccurred())
		Expect(throughFile(run).Judge()).To(Equal(result.Incomplete))
		Expect(run.Case("sphere", "small").Verdict).To(Equal(result.Pass))
		Expect(run.Case("bound", "grid").Error).To(ContainSubstring("interrupted"))
		Expect(f.Bless(run, certify.BlessOptions{Reason: "why"})).Error().To(MatchError(certify.ErrUnfinished))
	})

	It("is incomplete when a case cannot decide", func() {
		f.small.Run = func(ctx context.Context, r *check.Recorder) error {
			return errors.Join(errorOf(0.5)(ctx, r), check.ErrUndecided)
		}
		Expect(f.quick().Verdict).To(Equal(result.Incomplete))
	})

	It("offers a record before each case that would fail it if the process died", func() {
		var records []*result.Run
		f.run(certify.Options{Starting: func(run *result.Run, _ result.Planned) { records = append(records, throughFile(run)) }})
		Expect(records).To(And(HaveLen(3), HaveEach(HaveField("Verdict", result.Failed))))
		Expect(records[2].Check("sphere").Verdict).To(Equal(result.Pass))
		Expect(records[2].Case("bound", "grid").Error).To(ContainSubstring("crashed"))
	})

	It("runs small cases side by side, and any other alone", func() {
		DeferCleanup(runtime.GOMAXPROCS, runtime.GOMAXPROCS(2))
		var running atomic.Int32
		meeting := make(chan struct{})
		small := func(ctx context.Context, r *check.Recorder) error {
			running.Add(1)
			defer running.Add(-1)
			select { // it ends only if the other is running too
			case meeting <- struct{}{}:
			case <-meeting:
			case <-ctx.Done():
			}
			return measures("met", 1, check.Exactly(1, "it is small"))(ctx, r)
		}
		alone := func(ctx context.Context, r *check.Recorder) error {
			return measures("others", float64(running.Load()), check.Exactly(0, "it needs every core"))(ctx, r)
		}
		f.Goldens = golden.Dir(GinkgoT().TempDir())
		f.Checks = []check.Check{{ID: "mixed", Cases: []check.Case{{Name: "a", Small: true, Run: small}, {Name: "b", Small: true, Run: small}, {Name: "c", Run: alone}}}}
		var between []result.Case
		ended := func(run *result.Run) { between = throughFile(run).Checks[0].Cases[:2] }
		Expect(f.run(certify.Options{Timeout: time.Minute, Ended: ended}).Checks[0].Cases).To(HaveEach(HaveField("Verdict", result.Pass)))
		Expect(between).To(ConsistOf(HaveField("Verdict", result.Pass), HaveField("Verdict", result.Fail)), "the first to end is recorded at once")
		f.Checks[0].Cases[1].Small = false
		Expect(f.run(certify.Options{Timeout: 50 * time.Millisecond}).Case("mixed", "a").Error).To(HavePrefix("timed out"))
	})

	DescribeTable("names trouble with its goldens", func(spoil func(), want result.Verdict, cause string) {
		spoil()
		run := f.quick()
		Expect(run.Verdict).To(Equal(want))
		Expect(said(run)).To(MatchRegexp(cause))

		By("not letting it hide a broken limit")
		f.small.Run = errorOf(2)
		Expect(f.quick().Verdict).To(Equal(result.Failed))
	},
		Entry("a value that moved", func() { f.small.Run = errorOf(0.501) }, result.Drifted, "moved from 0.5 to 0.501"),
		Entry("an edited value", func() { f.edit("sphere", `"value": 0.5`, `"value": 0.6`) }, result.Drifted, "moved from 0.6"),
		Entry("an edited tolerance", func() { f.edit("sphere", "0.001", "0.1") }, result.Drifted, "looser"),
		Entry("a missing file", func() { Expect(os.Remove(f.Goldens.Path("sphere"))).To(Succeed()) }, result.Incomplete, "sphere.json is missing"),
		Entry("an unreadable file", func() { f.write("sphere", "{") }, result.Incomplete, "unreadable golden .*sphere.json: line 1"),
		Entry("an unreadable file that nothing needs", func() { f.write("bound", "") }, result.Incomplete, "unreadable golden .*bound.json"),
		Entry("another check's file", func() { f.write("sphere", f.text("plate")) }, result.Incomplete, `made for the check "plate"`),
		Entry("an orphaned file", func() { f.Checks = f.Checks[:2] }, result.Incomplete, "orphaned golden .*plate.json"),
		Entry("an orphaned case", func() { f.Checks[0].Cases = f.Checks[0].Cases[:2] }, result.Incomplete, `no case "large"`),
		Entry("an orphaned value", func() { f.small.Run = measures("other", 0, check.Below(1, "")) }, result.Incomplete, "no longer measured"),
		Entry("a limit made wider", func() {
			f.small.Run = measures("error", 0.5, check.AtMost(1.9, "theory"), check.Pinned(1e-3, 0))
		}, result.Drifted, "limit was changed from <= 1 in the golden to <= 1.9"),
		Entry("a limit made tighter, with nothing pinned", func() {
			f.Checks[1].Cases[0].Run = measures("ratio", 0.2, check.Below(0.5, "theorem"))
		}, result.Drifted, "changed from < 1 in the golden to < 0.5"),
		Entry("a limit removed", func() { f.small.Run = measures("error", 0.5, check.Pinned(1e-3, 0)) }, result.Drifted, "limit <= 1 was removed"),
		Entry("a limit no longer measured", func() {
			f.Checks[1].Cases[0].Run = measures("other", 0, check.Below(1, ""))
		}, result.Incomplete, "orphaned limit"),
		Entry("a changed case", func() { f.small.Inputs = "a = 2" }, result.Incomplete, "different case"),
	)

	DescribeTable("is partial when filtered", func(cases int, only ...string) {
		run := f.run(certify.Options{Only: only})
		Expect(run.Verdict).To(Equal(result.Partial))
		Expect(run.Plan).To(HaveLen(cases))
	},
		Entry("to a check", 2, "Sphere"),
		Entry("to a case with a comma in its name", 1, "sphere/α = 0, coarse"),
		Entry("by a list", 2, "bound, sphere/small"),
		Entry("even to everything", 3, "bound", "sphere", "sphere/small"),
	)

	DescribeTable("refuses a filter that matches nothing", func(only, cause string) {
		Expect(f.Plan(certify.Options{Only: []string{only}})).Error().To(MatchError(ContainSubstring(cause)))
	},
		Entry(nil, "spher", "choose from: sphere, bound, plate"),
		Entry(nil, "sphere/tiny", "choose from: sphere/small"),
		Entry(nil, "bound,typo", `"typo" matches nothing`),
		Entry(nil, "", "matches nothing"),
		Entry(nil, "plate", "needs the standard tier"),
	)

	It("takes a new limit for a drift only in a built-in check", func() {
		f.small.Run = func(ctx context.Context, r *check.Recorder) error {
			r.Measure("more", "", 0, check.AtMost(1, "theory"))
			return errorOf(0.5)(ctx, r)
		}
		Expect(f.quick().Verdict).To(Equal(result.Certified))
		f.Checks[0].BuiltIn = true
		Expect(f.quick().Verdict).To(Equal(result.Drifted))
	})

	It("fails fast, with the cheapest case first", func() {
		Expect(f.run(certify.Options{FailFast: true}).Verdict).To(Equal(result.Certified))
		f.small.Run = errorOf(0.6)
		run := f.run(certify.Options{FailFast: true})
		Expect(run.Verdict).To(Equal(result.Drifted))
		Expect(run.Case("bound", "grid").Verdict).To(Equal(result.Pass))
		Expect(run.Case("sphere", "α = 0, coarse").Error).To(ContainSubstring("an earlier case did not pass"))
	})

	It("says when and why each golden was blessed", func() {
		Expect(f.quick().Case("sphere", "small").Blessed).To(And(HaveField("Reason", "first"), HaveField("Date", HavePrefix("20"))))
	})

	It("refuses ambiguous or empty definitions", func() {
		f.Checks[2].ID = "Sphere"
		Expect(f.Plan(certify.Options{})).Error().To(MatchError(ContainSubstring("two checks")))
		f.small.Name = "large"
		Expect(f.Plan(certify.Options{})).Error().To(MatchError(ContainSubstring("two cases")))
		Expect(certify.Suite{}.Plan(certify.Options{})).Error().To(MatchError(ContainSubstring("no case")))
	})

	It("marks as built in only the checks that are", func() {
		f.Checks[0].BuiltIn = true
		run := f.quick()
		Expect(run.Checks[0].BuiltIn).To(BeTrue())
		Expect(run.Checks[1].BuiltIn).To(BeFalse())
	})

	It("gives a command that a shell reads back", func() {
		f.Args = []string{"Bob's cases"}
		Expect(f.quick().Check("bound").Command).To(Equal(`tdie certify 'Bob'\''s cases' --tier quick --only bound`))
	})
})
