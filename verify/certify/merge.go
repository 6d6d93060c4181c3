package certify

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// Merge joins the shards of a run, or filtered runs of one tier, and recomputes
// every verdict. A missing shard makes the result incomplete. Results of
// different revisions or tiers, shards between which a case or its goldens changed,
// and a case given twice, are refused.
func Merge(runs ...*result.Run) (*result.Run, error) {
	if len(runs) == 0 {
		return nil, errors.New("there are no results to merge")
	}
	runs = slices.Clone(runs)
	slices.SortStableFunc(runs, func(a, b *result.Run) int { return cmp.Compare(a.Shard.Index, b.Shard.Index) })
	first := runs[0]
	merged := &result.Run{
		Format: result.Format, Tier: first.Tier, Goldens: first.Goldens, Provenance: first.Provenance, Checks: []result.Check{},
	}
	for i, run := range runs {
		if err := compatible(first, run); err != nil {
			return nil, err
		}
		if i > 0 && run.Shard.Count > 0 && run.Shard == runs[i-1].Shard {
			return nil, fmt.Errorf("shard %d/%d is given twice", run.Shard.Index, run.Shard.Count)
		}
		if err := absorb(merged, run); err != nil {
			return nil, err
		}
	}
	for i := 1; i <= first.Shard.Count; i++ {
		if !slices.ContainsFunc(runs, func(r *result.Run) bool { return r.Shard.Index == i }) {
			merged.Problems = append(merged.Problems, fmt.Sprintf("shard %d/%d is missing", i, first.Shard.Count))
		}
	}
	followPlan(merged)
	merged.Judge()
	return merged, nil
}

// compatible returns an error that says why two runs cannot be merged, if they cannot.
func compatible(a, b *result.Run) error {
	p, q := a.Provenance, b.Provenance
	switch {
	case p.Commit != q.Commit:
		return fmt.Errorf("the results are from different revisions: %s and %s", p.Commit, q.Commit)
	case p.Commit == unknown && p.Version != q.Version:
		return fmt.Errorf("the results are from different revisions: %s and %s", p.Version, q.Version)
	case !slices.Equal(p.Uncommitted, q.Uncommitted) || p.Digest != q.Digest:
		return fmt.Errorf("the results are from different revisions: their uncommitted changes to commit %s differ", p.Commit)
	case a.Tier != b.Tier:
		return fmt.Errorf("the results are from different tiers: %s and %s", a.Tier, b.Tier)
	case a.Shard.Count != b.Shard.Count:
		return fmt.Errorf("the results are from different splits: into %d and %d shards", max(1, a.Shard.Count), max(1, b.Shard.Count))
	case a.Shard.Count > 0 && (!slices.Equal(a.Only, b.Only) || !slices.Equal(a.Plan, b.Plan)):
		return errors.New("the shards are from different sets of cases")
	}
	for i, input := range a.Inputs[:min(len(a.Inputs), len(b.Inputs))] {
		if other := b.Inputs[i]; input != other {
			what := "case"
			if input.Fingerprint == other.Fingerprint {
				what = "goldens of"
			}
			return fmt.Errorf("the %s %s changed between shards %d and %d: run every shard again", what, input.Case, a.Shard.Index, b.Shard.Index)
		}
	}
	return nil
}

// absorb copies a run into merged.
func absorb(merged, run *result.Run) error {
	merged.Seconds += run.Seconds
	merged.Only = union(merged.Only, run.Only)
	merged.Plan = union(merged.Plan, run.Plan)
	merged.Problems = union(merged.Problems, run.Problems)
	p, q := &merged.Provenance, run.Provenance
	p.GoVersion, p.Platform = addDistinct(p.GoVersion, q.GoVersion), addDistinct(p.Platform, q.Platform)
	p.Processor, p.Kernel = addDistinct(p.Processor, q.Processor), addDistinct(p.Kernel, q.Kernel)
	for _, ch := range run.Checks {
		cases := ch.Cases
		ch.Cases = nil
		if merged.Check(ch.ID) == nil {
			merged.Checks = append(merged.Checks, ch)
		}
		into := merged.Check(ch.ID)
		for _, c := range cases {
			if merged.Case(ch.ID, c.Name) != nil {
				return fmt.Errorf("the case %s/%s is given twice", ch.ID, c.Name)
			}
			c.Measurements = slices.Clone(c.Measurements)
			into.Cases = append(into.Cases, c)
		}
	}
	if c := run.Comparison; c != nil {
		if merged.Comparison == nil {
			merged.Comparison = &result.Comparison{Base: c.Base}
		}
		all := merged.Comparison
		if all.Base.Commit != c.Base.Commit {
			return fmt.Errorf("the results were compared with different revisions: %s and %s", all.Base.Commit, c.Base.Commit)
		}
		for _, change := range c.Changes { // every shard reports what was removed
			if !slices.ContainsFunc(all.Changes, func(d result.Change) bool {
				return d.Check == change.Check && d.Case == change.Case && d.Measurement == change.Measurement
			}) {
				all.Changes = append(all.Changes, change)
			}
		}
		all.Alerts = union(all.Alerts, c.Alerts)
	}
	return nil
}

// followPlan adds the planned cases that no result holds, and restores the plan's order.
func followPlan(run *result.Run) {
	for _, p := range run.Plan {
		if run.Check(p.Check) == nil {
			run.Checks = append(run.Checks, result.Check{ID: p.Check, Title: p.Check})
		}
		if ch := run.Check(p.Check); run.Case(p.Check, p.Case) == nil {
			why := "not run: no result file holds it"
			if p.Shard > 0 {
				why = fmt.Sprintf("not run: it fell to shard %d", p.Shard)
			}
			ch.Cases = append(ch.Cases, result.Case{Name: p.Case, Skipped: true, Error: why, Measurements: []result.Measurement{}})
		}
	}
	place := func(only string) int {
		return slices.IndexFunc(run.Plan, func(p result.Planned) bool { return selects([]string{only}, p.Check, p.Case) })
	}
	slices.SortStableFunc(run.Checks, func(a, b result.Check) int { return place(a.ID) - place(b.ID) })
	for _, ch := range run.Checks {
		slices.SortStableFunc(ch.Cases, func(a, b result.Case) int { return place(ch.ID+"/"+a.Name) - place(ch.ID+"/"+b.Name) })
	}
}

func union[T comparable](list, more []T) []T {
	for _, v := range more {
		if !slices.Contains(list, v) {
			list = append(list, v)
		}
	}
	return list
}

// addDistinct adds to a list, separated by semicolons, the items that it lacks.
func addDistinct(list, item string) string {
	return strings.Join(union(strings.Split(list, "; "), strings.Split(item, "; ")), "; ")
}
