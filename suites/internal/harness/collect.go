package harness

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

// outcome is the record of one case. It travels as a Ginkgo report entry, since under
// ginkgo -p the process that ran the case is not the one that writes the reports.
type outcome struct {
	Check string
	Case  result.Case
}

const outcomeEntry = "outcome"

func (o outcome) encode() string {
	encoded, err := json.Marshal(o)
	Expect(err).NotTo(HaveOccurred())
	return string(encoded)
}

func (o outcome) name() string { return o.Check + "/" + o.Case.Name }

func outcomes(r Report) (all []outcome) {
	for _, spec := range r.SpecReports {
		for _, entry := range spec.ReportEntries {
			if entry.Name == outcomeEntry {
				var o outcome
				Expect(json.Unmarshal([]byte(entry.StringRepresentation()), &o)).To(Succeed())
				all = append(all, o)
			}
		}
	}
	return all
}

// focused reports whether Ginkgo's own filters leave out some of the tier.
func focused(r Report) bool {
	c := r.SuiteConfig
	return r.SuiteHasProgrammaticFocus || c.LabelFilter != "" && !strings.EqualFold(c.LabelFilter, check.Quick.String()) ||
		len(c.FocusStrings)+len(c.SkipStrings)+len(c.FocusFiles)+len(c.SkipFiles) > 0
}

// collect builds the result from the specs' outcomes. A focused run is partial;
// in any other, a case without an outcome stays missing.
func collect(suite certify.Suite, options certify.Options, r Report) *result.Run {
	all := outcomes(r)
	if focused(r) && len(all) > 0 {
		options.Only = nil
		for _, o := range all {
			options.Only = append(options.Only, o.name())
		}
	}
	run, err := suite.Plan(options)
	Expect(err).NotTo(HaveOccurred())
	var ran, missed []string
	for _, o := range all {
		if slices.Contains(ran, o.name()) {
			run.Problems = append(run.Problems, fmt.Sprintf("the experiment %s ran twice", o.name()))
		}
		ran = append(ran, o.name())
		*run.Case(o.Check, o.Case.Name) = o.Case
		if o.Case.Verdict != result.Pass {
			missed = append(missed, "("+o.name()+")")
		}
	}
	// A spec may fail though its case passed. The run must not then be certified.
	for _, spec := range r.SpecReports {
		text := cmp.Or(spec.FullText(), spec.LeafNodeType.String())
		if spec.Failed() && !slices.ContainsFunc(missed, func(name string) bool { return strings.Contains(text, name) }) {
			run.Problems = append(run.Problems, "a spec failed: "+text)
		}
	}
	run.Seconds = r.RunTime.Seconds()
	run.Judge()
	return run
}
