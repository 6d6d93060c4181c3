package harness

import (
	"context"
	"fmt"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/result"
)

// specified lists the cases that have specs.
var specified []string

// current is the case whose specs are running.
var current struct{ check, name string }

// Given is a container for the specs of one experiment. It must be inside a Describe
// that is labelled with the check's id. The experiment is performed once, before the
// first spec that runs, and fills in *outcome; so read that only inside a spec. Given
// adds a last spec, which checks every recorded measurement against its limit and golden.
func Given[T any](text string, e check.Experiment[T], specs func(outcome *T)) {
	id := enclosingCheck()
	specified = append(specified, identify(id, e.Case))
	// Ordered keeps the specs in one process under ginkgo -p.
	Context(fmt.Sprintf("%s (%s/%s)", text, id, e.Name), Label(e.Tier.String()), Ordered, ContinueOnFailure, Offset(1), func() {
		var outcome, none T
		var recorded result.Case
		BeforeAll(func(ctx SpecContext) {
			if e.Tier > selection.Tier {
				Skip(fmt.Sprintf("it needs TDIE_TIER=%v", e.Tier))
			} else if plan.Case(id, e.Name) == nil {
				Skip("TDIE_ONLY leaves it out")
			}
			current.check, current.name = id, e.Name
			DeferCleanup(func() { outcome = none }) // frees its memory
			recorded = perform(ctx, id, e.Bind(func(o T) { outcome = o }))
		})
		specs(&outcome)
		It("keeps to every limit and golden in its report", Offset(2), func() { Expect(recorded).To(matchers.Hold()) })
	})
}

func enclosingCheck() string {
	labels := CurrentTreeConstructionNodeReport().Labels()
	for _, ch := range suite.Checks {
		if slices.Contains(labels, ch.ID) {
			return ch.ID
		}
	}
	panic(fmt.Sprintf("Given needs a Describe that is labelled with a check's id, not with %q", labels))
}

// perform runs a case, and passes its record on to the report.
func perform(spec context.Context, id string, c check.Case) result.Case {
	const advice = "go test's time-out is near: raise it with -timeout"
	Expect(outOfTime.Err()).To(Succeed(), advice)
	ctx, cancel := context.WithCancel(spec)
	defer cancel()
	defer context.AfterFunc(outOfTime, cancel)()
	alone := certify.Suite{Checks: []check.Check{{ID: id, BuiltIn: true, Cases: []check.Case{c}}}, Goldens: suite.Goldens}
	recorded := alone.RunCase(ctx, id, c.Name, 0)
	AddReportEntry(outcomeEntry, outcome{Check: id, Case: recorded}.encode(), ReportEntryVisibilityNever)
	Expect(outOfTime.Err()).To(Succeed(), advice)
	if recorded.Error != "" {
		Fail(fmt.Sprintf("%s/%s has no outcome: %s", id, c.Name, recorded.Error))
	}
	return recorded
}

// Golden returns the named pin of the experiment whose specs are running.
func Golden(name string) *golden.Pin {
	GinkgoHelper()
	file, err := suite.Goldens.Load(current.check)
	Expect(err).NotTo(HaveOccurred())
	pin := file.Case(current.name).Pin(name)
	Expect(pin).NotTo(BeNil(), "%s has no golden %q for the case %q", suite.Goldens.Path(current.check), name, current.name)
	return pin
}

// Each returns a table's entries for the whole numbers from first to last. Its
// format has one verb, for the number.
func Each(format string, first, last int) (entries []TableEntry) {
	for i := first; i <= last; i++ {
		entries = append(entries, Entry(fmt.Sprintf(format, i), Offset(1), i))
	}
	return entries
}

// AtMHz returns a table's entries for frequencies in MHz. The table is given them in Hz.
func AtMHz(frequencies ...float64) (entries []TableEntry) {
	for _, mhz := range frequencies {
		entries = append(entries, Entry(fmt.Sprintf("at %g MHz", mhz), Offset(1), mhz*1e6))
	}
	return entries
}

func identify(id string, c check.Case) string { return id + "/" + c.Name + " " + c.Fingerprint() }

// Specified lists the cases that have a [Given], each by its name and fingerprint.
func Specified() []string { return specified }

// Catalogued lists every case of the catalogue, in the form of [Specified].
func Catalogued() (cases []string) {
	for _, ch := range suite.Checks {
		for _, c := range ch.Cases {
			cases = append(cases, identify(ch.ID, c))
		}
	}
	return cases
}
