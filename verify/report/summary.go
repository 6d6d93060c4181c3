package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// finding is one thing that did not pass.
type finding struct {
	Verdict result.Verdict
	Check   int // index in the run
	Where   string
	Why     string
}

// findings lists what did not pass, worst first.
func findings(run *result.Run) []finding {
	var all []finding
	for i, c := range run.Checks {
		before := len(all)
		for _, k := range c.Cases {
			where := c.ID + " / " + k.Name
			if verdict, why := caseTrouble(k); why != "" {
				first, _, _ := strings.Cut(why, "\n")
				all = append(all, finding{Verdict: verdict, Check: i, Where: where, Why: first})
			}
			absent := absentGolden(k)
			if absent != "" {
				all = append(all, finding{Verdict: result.Missing, Check: i, Where: where, Why: string(absent)})
			}
			for _, m := range k.Measurements {
				if r := newRow(m); r.Verdict != result.Pass && !absent.explains(m) {
					all = append(all, finding{Verdict: r.Verdict, Check: i, Where: where + " / " + r.Name, Why: r.why()})
				}
			}
		}
		if len(all) == before && c.Verdict != result.Pass {
			all = append(all, finding{Verdict: known(c.Verdict), Check: i, Where: c.ID, Why: "the check did not pass"})
		}
	}
	slices.SortStableFunc(all, func(a, b finding) int { return worseFirst(a.Verdict, b.Verdict) })
	return all
}

// caseTrouble says what is wrong with a case that its measurements do not show.
// The reason is empty if there is nothing.
func caseTrouble(k result.Case) (verdict result.Verdict, why string) {
	verdict = known(k.Verdict)
	switch {
	case k.Error != "" && verdict == result.Pass:
		return result.Fail, k.Error
	case k.Error != "":
		return verdict, k.Error
	case verdict == result.Pass:
		return verdict, ""
	case len(k.Measurements) == 0:
		return verdict, "the case measured nothing"
	case !slices.ContainsFunc(k.Measurements, func(m result.Measurement) bool { return known(m.Verdict) == verdict }):
		return verdict, "the case did not pass"
	}
	return verdict, ""
}

// absence is why a whole case has no golden. It is empty if the case has one.
type absence string

func absentGolden(k result.Case) (why absence) {
	for _, m := range k.Measurements {
		if m.Golden != nil {
			return ""
		}
		if m.Pin != nil && m.Verdict == result.Missing {
			why = absence(m.Detail)
		}
	}
	return why
}

// explains reports whether the absence is all that is wrong with a measurement.
func (a absence) explains(m result.Measurement) bool {
	return a != "" && m.Verdict == result.Missing && m.Detail == string(a)
}

// tally words how the measurements of some checks came out. A case that ended
// without its measurements is counted apart.
func tally(checks ...result.Check) string {
	var total, unfinished int
	counts := map[result.Verdict]int{}
	for _, c := range checks {
		for _, k := range c.Cases {
			if _, why := caseTrouble(k); why != "" {
				unfinished++
			}
			for _, m := range k.Measurements {
				counts[known(m.Verdict)]++
				total++
			}
		}
	}
	text := fmt.Sprintf("%d of %s passed", counts[result.Pass], count(total, "measurement"))
	for i, word := range []string{"failed", "drifted", "missing"} {
		if n := counts[bySeverity[i]]; n > 0 {
			text += fmt.Sprintf(", %d %s", n, word)
		}
	}
	if unfinished > 0 {
		text += "; " + count(unfinished, "case") + " unfinished"
	}
	return text
}

var meanings = map[result.Verdict]string{
	result.Certified:  "Every check of the tier ran and passed.",
	result.Partial:    "All that ran passed, but only part of the tier ran.",
	result.Drifted:    "The physical limits hold, but results or limits differ from their goldens.",
	result.Failed:     "A physical limit is broken, or a case gave no finite result.",
	result.Incomplete: "Something did not run, or has no usable golden.",
}

// runVerdict is the run's verdict; one that is absent or unknown is incomplete.
func runVerdict(run *result.Run) result.Verdict {
	if _, ok := meanings[run.Verdict]; ok {
		return run.Verdict
	}
	return result.Incomplete
}

// scope words the tier and what was selected from it.
func scope(run *result.Run) string {
	text := run.Tier
	if len(run.Only) > 0 {
		text += ", only " + strings.Join(run.Only, ", ")
	}
	if run.Shard.Count > 0 {
		text += fmt.Sprintf(", shard %d of %d", run.Shard.Index, run.Shard.Count)
	}
	return text
}

// fact is one line of provenance.
type fact struct{ Name, Value string }

func provenance(run *result.Run) []fact {
	p := run.Provenance
	facts := []fact{
		{"Commit", p.Commit},
		{"Uncommitted", uncommitted(p)},
		{"Tier", scope(run)},
		{"Version", p.Version},
		{"Go", strings.TrimSpace(p.GoVersion + " " + p.Platform)},
		{"Processor", cmp.Or(p.Processor, "unknown") + ", " + count(p.Threads, "thread")},
		{"Kernel", p.Kernel},
		{"Goldens", run.Goldens},
		{"Date", p.Date},
		{"Run time", duration(run.Seconds)},
	}
	for i := range facts {
		facts[i].Value = cmp.Or(facts[i].Value, "unknown")
	}
	return facts
}

func uncommitted(p result.Provenance) string {
	const named = 5
	switch n := len(p.Uncommitted); {
	case n > named:
		return fmt.Sprintf("%s and %d more", strings.Join(p.Uncommitted[:named], ", "), n-named)
	case n > 0:
		return strings.Join(p.Uncommitted, ", ")
	case p.Commit == "" || p.Commit == "unknown":
		return "unknown"
	}
	return "none"
}

// revision names what a run was made from, briefly.
func revision(p result.Provenance) string {
	const hashLength = 40
	name := cmp.Or(p.Commit, p.Version, "an unknown revision")
	if len(name) >= hashLength {
		name = fmt.Sprintf("%.12s", name)
	}
	if len(p.Uncommitted) > 0 {
		name += " with uncommitted changes"
	}
	return name
}
