package certify

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

// sameWithin is the relative change below which a computed bound counts as the same.
const sameWithin = 1e-9

// noValue stands for a measurement that was not made.
var noValue = result.Number(math.NaN())

// Compare says how each measurement of run differs from base. It also raises an alert
// for whatever weakens the suite: a looser limit or tolerance, a changed case, or a
// check, case or measurement that was removed. A case that run's tier, filter or shard
// leaves out does not count as removed.
func Compare(base, run *result.Run) *result.Comparison {
	c := comparison{Base: base.Provenance, Changes: []result.Change{}}
	for _, ch := range run.Checks {
		for _, after := range ch.Cases {
			if before := base.Case(ch.ID, after.Name); before != nil {
				c.cases(ch.ID, before, &after)
			} else if wouldRun(base, ch.ID, after) {
				c.cases(ch.ID, &result.Case{Fingerprint: after.Fingerprint}, &after)
			}
		}
	}
	for _, ch := range base.Checks {
		survives := run.Check(ch.ID) != nil || slices.ContainsFunc(run.Plan, func(p result.Planned) bool { return p.Check == ch.ID })
		for _, before := range ch.Cases {
			if run.Case(ch.ID, before.Name) != nil || !wouldRun(run, ch.ID, before) {
				continue
			}
			if survives {
				c.alertf("%s/%s: the case was removed from the %s tier", ch.ID, before.Name, run.Tier)
			} else {
				c.alertf("%s: the check was removed from the %s tier", ch.ID, run.Tier)
			}
			for _, m := range before.Measurements {
				c.add(ch.ID, before.Name, m, result.Change{Before: m.Value, After: noValue, Trend: result.Removed})
			}
		}
	}
	if len(c.Changes) == 0 && len(run.Checks) > 0 { // a shard may be empty
		c.alertf("the two runs have no case in common")
	}
	return (*result.Comparison)(&c)
}

// wouldRun reports whether a run's tier and filter select a case that is not in its
// plan, which means that its revision does not define the case.
func wouldRun(run *result.Run, id string, c result.Case) bool {
	runTier, _ := check.ParseTier(run.Tier)
	caseTier, _ := check.ParseTier(c.Tier) // if unknown, the lowest
	return caseTier <= runTier && selects(run.Only, id, c.Name) &&
		!slices.ContainsFunc(run.Plan, func(p result.Planned) bool { return p.Check == id && p.Case == c.Name })
}

type comparison result.Comparison

func (c *comparison) alertf(format string, args ...any) {
	c.Alerts = union(c.Alerts, []string{fmt.Sprintf(format, args...)})
}

func (c *comparison) add(id, name string, m result.Measurement, change result.Change) {
	change.Check, change.Case, change.Measurement, change.Unit = id, name, m.Name, m.Unit
	change.Stability = m.Stability
	c.Changes = append(c.Changes, change)
}

// cases adds the changes between two runs of one case.
func (c *comparison) cases(id string, before, after *result.Case) {
	place := id + "/" + after.Name
	if before.Skipped || after.Skipped {
		c.alertf("%s: not compared, since one of the runs did not finish it", place)
		return
	}
	if before.Fingerprint != after.Fingerprint {
		c.alertf("%s: the case itself was changed, so its values may not be comparable", place)
	}
	for _, m := range after.Measurements {
		switch old := before.Measurement(m.Name); {
		case m.Unrecorded:
		case old == nil || old.Unrecorded:
			c.add(id, after.Name, m, result.Change{Before: noValue, After: m.Value, Trend: result.Added})
		default:
			way, detail := trend(*old, m)
			c.add(id, after.Name, m, result.Change{Before: old.Value, After: m.Value, Trend: way, Detail: detail, Slight: way != result.Same && !matters(old.Value, m)})
			for _, how := range loosened(*old, m) {
				c.alertf("%s: %s: %s", place, m.Name, how)
			}
		}
	}
	for _, old := range before.Measurements {
		switch m := after.Measurement(old.Name); {
		case old.Unrecorded, m != nil && !m.Unrecorded:
		case after.Error != "":
			c.add(id, after.Name, old, result.Change{Before: old.Value, After: noValue, Trend: result.Worse, Detail: after.Error})
		default:
			c.add(id, after.Name, old, result.Change{Before: old.Value, After: noValue, Trend: result.Removed})
			c.alertf("%s: %s: the measurement was removed", place, old.Name)
		}
	}
}

// loosened lists the ways in which m is checked less strictly than old was.
func loosened(old, m result.Measurement) (ways []string) {
	switch was, is := old.Limit, m.Limit; {
	case was == nil:
	case is == nil:
		ways = append(ways, fmt.Sprintf("the limit %s %.6g was removed", was.Relation, was.Bound))
	case !asStrict(was, is):
		ways = append(ways, fmt.Sprintf("the limit was loosened from %s %.6g to %s %.6g", was.Relation, was.Bound, is.Relation, is.Bound))
	}
	switch was, is := old.Pin, m.Pin; {
	case was == nil:
	case is == nil:
		ways = append(ways, "it is no longer pinned to a golden")
	case is.Wider(*was):
		ways = append(ways, fmt.Sprintf("the tolerance was loosened from %v to %v", was, is))
	}
	if old.Reference && !m.Reference {
		ways = append(ways, "it no longer counts as an error against a reference")
	}
	return ways
}

// asStrict reports whether every value that meets the new limit also meets the old one.
func asStrict(before, after *result.Limit) bool {
	shift := float64(after.Bound - before.Bound)
	switch {
	case direction(after) == 0:
		return before.Holds(after.Bound)
	case direction(after) != direction(before):
		return false
	case math.Abs(shift) <= sameWithin*math.Abs(float64(before.Bound)):
		return before.Holds(before.Bound) || !after.Holds(after.Bound)
	}
	return direction(after)*shift > 0
}
