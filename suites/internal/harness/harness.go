// Package harness connects the specs in suites/ to the checks of verify/check. It
// performs each experiment once, gives its outcome to the specs, and writes the same
// results and reports as tdie certify.
package harness

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	"github.com/onsi/ginkgo/v2/types"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

const (
	// noSuiteTimeout replaces Ginkgo's default of an hour: each case has its own time-out.
	noSuiteTimeout = 7 * 24 * time.Hour
	// usablePercent of go test's time-out goes to the cases, and the rest to the reports.
	usablePercent = 95
)

var (
	suite = certify.Suite{Checks: check.Catalogue(), Goldens: golden.Dir(cmp.Or(os.Getenv("TDIE_GOLDENS"), "../goldens"))}
	out   = cmp.Or(os.Getenv("TDIE_OUT"), "../out")
	// selection is the tier and TDIE_ONLY, and plan holds the cases that they select.
	selection certify.Options
	plan      *result.Run
	// outOfTime is cancelled shortly before go test's own time-out, which would end the
	// process without a report.
	outOfTime = context.Background()
)

// Run runs the specs of the selected tier, and writes the results and reports.
func Run(t *testing.T, title string) {
	config, reporter := GinkgoConfiguration()
	config.FailOnEmpty = true // a mistyped label selects nothing
	if config.Timeout == types.NewDefaultSuiteConfig().Timeout {
		config.Timeout = noSuiteTimeout
	}
	var err error
	if selection, err = selected(config.LabelFilter); err == nil {
		plan, err = suite.Plan(selection)
	}
	// Under ginkgo -p, the first process alone writes the results.
	if config.ParallelProcess == 1 && !config.DryRun {
		release, refused := fileio.LockDir(out, "")
		if refused != nil {
			t.Fatal(refused)
		}
		defer release()
		if err != nil {
			_, unwritten := certify.Retract(out, err)
			err = errors.Join(err, unwritten)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	if deadline, ok := t.Deadline(); ok {
		var cancel context.CancelFunc
		outOfTime, cancel = context.WithTimeout(outOfTime, time.Until(deadline)/100*usablePercent)
		defer cancel()
	}
	if !config.DryRun {
		ReportBeforeSuite(func(Report) { Expect(certify.Save(out, plan)).To(Succeed()) })
		ReportAfterSuite("results and reports", conclude)
	}
	RegisterFailHandler(Fail)
	RunSpecs(t, title, config, reporter)
}

// selected takes the tier from -short, else from a label filter that is just a
// tier's name, else from TDIE_TIER.
func selected(labelFilter string) (o certify.Options, err error) {
	if only := os.Getenv("TDIE_ONLY"); only != "" {
		o.Only = []string{only}
	}
	if testing.Short() {
		return o, nil
	}
	if o.Tier, err = check.ParseTier(labelFilter); err != nil {
		if o.Tier, err = check.ParseTier(cmp.Or(os.Getenv("TDIE_TIER"), check.Standard.String())); err != nil {
			return o, fmt.Errorf("TDIE_TIER: %w", err)
		}
	}
	return o, nil
}

// conclude saves and prints the result, and fails the suite wherever tdie certify would fail.
func conclude(r Report) {
	run := collect(suite, selection, r)
	Expect(certify.Save(out, run)).To(Succeed())
	var tables strings.Builder
	write := report.Brief
	if _, reporter := GinkgoConfiguration(); reporter.Verbosity().GTE(types.VerbosityLevelVerbose) {
		write = report.Text
	}
	Expect(write(&tables, run)).To(Succeed())
	// Ginkgo would read two braces as its own markup.
	AddReportEntry("Verification tables", "\n"+strings.ReplaceAll(tables.String(), "{{", "{ {"))
	Expect(run.Problems).To(BeEmpty())
	if !r.SuiteSucceeded {
		return
	}
	Expect(r.SpecReports.WithLeafNodeType(types.NodeTypeIt).CountWithState(types.SpecStatePassed)).NotTo(BeZero(),
		"every spec that was selected lies above the %v tier, or outside TDIE_ONLY", selection.Tier)
	if !focused(r) || len(outcomes(r)) > 0 {
		Expect(run.Verdict).To(BeElementOf(result.Certified, result.Partial))
	}
}
