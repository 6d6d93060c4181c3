package suites

import (
	"cmp"
	"context"
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	. "github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

var (
	suite   = certify.Suite{Checks: check.Catalogue(), Goldens: golden.Dir(cmp.Or(os.Getenv("TDIE_GOLDENS"), "../goldens"))}
	out     = cmp.Or(os.Getenv("TDIE_OUT"), "../out")
	tier    check.Tier
	claimed []string
	// outOfTime is done shortly before go test's own time-out, which leaves no report.
	outOfTime = context.Background()
)

func TestClaims(t *testing.T) {
	var err error
	if tier, err = check.ParseTier(cmp.Or(os.Getenv("TDIE_TIER"), "standard")); err != nil {
		t.Fatal("TDIE_TIER:", err)
	}
	if deadline, ok := t.Deadline(); ok {
		var cancel context.CancelFunc
		outOfTime, cancel = context.WithTimeout(outOfTime, time.Until(deadline)*19/20)
		defer cancel()
	}
	config, reporter := GinkgoConfiguration()
	config.FailOnEmpty = true // a mistyped label selects nothing
	if config.Timeout == types.NewDefaultSuiteConfig().Timeout {
		config.Timeout = 7 * 24 * time.Hour // each case has its own
	}
	RegisterFailHandler(Fail)
	RunSpecs(t, "The paper's claims", config, reporter)
}

// outcome carries a case from the process that ran it to the one that reports.
type outcome struct {
	Check string
	Case  result.Case
}

const outcomeEntry = "outcome"

// claim makes a spec of each case of a check. The text says the claim in brief.
//
//nolint:unparam // the result lets a file call it at top level, as with Describe
func claim(id, text string) bool {
	claimed = append(claimed, id)
	return Describe(text, Label(id), Offset(1), func() {
		for _, ch := range suite.Checks {
			for _, c := range ch.Cases {
				if ch.ID == id && c.Tier <= tier {
					It("holds for "+id+"/"+c.Name, func(ctx SpecContext) { run(ctx, id, c.Name) })
				}
			}
		}
	})
}

func run(spec context.Context, id, name string) {
	const advice = "go test's time-out is near: raise it with -timeout"
	Expect(outOfTime.Err()).To(Succeed(), advice)
	ctx, cancel := context.WithCancel(spec)
	defer cancel()
	defer context.AfterFunc(outOfTime, cancel)()
	c := suite.RunCase(ctx, id, name, 0)
	encoded, err := json.Marshal(outcome{id, c})
	Expect(err).NotTo(HaveOccurred())
	AddReportEntry(outcomeEntry, string(encoded), ReportEntryVisibilityNever)
	Expect(outOfTime.Err()).To(Succeed(), advice)
	Expect(c).To(Hold())
}

var _ = It("has one file for each check of the catalogue", func() {
	var ids []string
	for _, ch := range suite.Checks {
		ids = append(ids, ch.ID)
	}
	Expect(claimed).To(ConsistOf(ids), `each check needs a file in suites/ with: var _ = claim("ID", "The claim")`)
})

var _ = ReportBeforeSuite(func(r Report) {
	plan, err := suite.Plan(certify.Options{Tier: tier})
	Expect(err).NotTo(HaveOccurred())
	if !r.SuiteConfig.DryRun {
		Expect(certify.Save(out, plan)).To(Succeed())
	}
})

var _ = ReportAfterSuite("results and reports", func(r Report) {
	if r.SuiteConfig.DryRun {
		return
	}
	run := collect(suite, r)
	Expect(certify.Save(out, run)).To(Succeed())
	var tables strings.Builder
	Expect(report.Text(&tables, run)).To(Succeed())
	AddReportEntry("Verification tables", verbatim(tables.String()))
	Expect(run.Problems).To(BeEmpty())
	if r.SuiteSucceeded && !filtered(r) {
		Expect(run.Verdict).To(Equal(result.Certified))
	}
})

// verbatim keeps Ginkgo from reading a table's text as its own markup.
func verbatim(text string) string { return "\n" + strings.ReplaceAll(text, "{{", "{ {") }

func filtered(r Report) bool {
	c := r.SuiteConfig
	return r.SuiteHasProgrammaticFocus || c.LabelFilter != "" ||
		len(c.FocusStrings)+len(c.SkipStrings)+len(c.FocusFiles)+len(c.SkipFiles) > 0
}

// collect builds the result from the specs' outcomes. A focused run is partial;
// in any other, a case without an outcome stays missing.
func collect(suite certify.Suite, r Report) *result.Run {
	var outcomes []outcome
	var failures []string
	options := certify.Options{Tier: tier}
	for _, spec := range r.SpecReports {
		i := slices.IndexFunc(spec.ReportEntries, func(e types.ReportEntry) bool { return e.Name == outcomeEntry })
		if i < 0 {
			if spec.Failed() {
				failures = append(failures, "a spec failed: "+cmp.Or(spec.FullText(), spec.LeafNodeType.String()))
			}
			continue
		}
		var o outcome
		Expect(json.Unmarshal([]byte(spec.ReportEntries[i].StringRepresentation()), &o)).To(Succeed())
		outcomes = append(outcomes, o)
		if filtered(r) {
			options.Only = append(options.Only, o.Check+"/"+o.Case.Name)
		}
	}
	run, err := suite.Plan(options)
	Expect(err).NotTo(HaveOccurred())
	for _, o := range outcomes {
		*run.Case(o.Check, o.Case.Name) = o.Case
	}
	run.Problems, run.Seconds = append(run.Problems, failures...), r.RunTime.Seconds()
	run.Judge()
	return run
}
