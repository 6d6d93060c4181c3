package certify

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

// Plan returns the run as it stands before any work, with every selected case marked
// as missing. To run the cases yourself, replace each by the result of [Suite.RunCase],
// then call [result.Run.Judge].
func (s Suite) Plan(o Options) (*result.Run, error) {
	if err := s.validate(); err != nil {
		return nil, err
	}
	if o.Shard != (result.Shard{}) && !o.Shard.Valid() {
		return nil, fmt.Errorf("there is no shard %d/%d: I/N needs 1 ≤ I ≤ N ≤ %d", o.Shard.Index, o.Shard.Count, result.MaxShards)
	}
	only, err := s.filters(o.Only, o.Tier)
	if err != nil {
		return nil, err
	}
	run := &result.Run{
		Format: result.Format, Tier: o.Tier.String(), Only: only, Shard: o.Shard,
		Goldens: s.Goldens.String(), Checks: []result.Check{},
	}
	var costs []float64
	for _, ch := range s.Checks {
		selected := slices.DeleteFunc(slices.Clone(ch.Cases), func(c check.Case) bool { return c.Tier > o.Tier || !selects(only, ch.ID, c.Name) })
		for _, c := range selected {
			run.Plan = append(run.Plan, result.Planned{Check: ch.ID, Case: c.Name})
			costs = append(costs, c.Cost)
		}
		if o.Shard.Count > 1 && len(selected) > 0 {
			file, _ := s.Goldens.Load(ch.ID) // the audit names one that is unreadable
			for _, c := range selected {
				run.Inputs = append(run.Inputs, input(ch.ID, c, file))
			}
		}
	}
	if len(run.Plan) == 0 {
		return nil, fmt.Errorf("the %v tier has no case to run", o.Tier)
	}
	if o.Shard.Count > 0 {
		for i, shard := range split(costs, o.Shard.Count) {
			run.Plan[i].Shard = shard
		}
	}
	for _, ch := range s.Checks {
		entry := result.Check{ID: ch.ID, Title: ch.Title, Claim: ch.Claim, Formula: ch.Formula, BuiltIn: ch.BuiltIn, Featured: ch.Featured, Command: s.command(ch.ID, o.Tier)}
		for _, c := range ch.Cases {
			if slices.Contains(run.Plan, result.Planned{Check: ch.ID, Case: c.Name, Shard: o.Shard.Index}) {
				entry.Cases = append(entry.Cases, notRun(c))
			}
		}
		if len(entry.Cases) > 0 {
			run.Checks = append(run.Checks, entry)
		}
	}
	if run.Problems, err = s.audit(run); err != nil {
		return nil, err
	}
	if run.Provenance, err = provenance(); err != nil {
		return nil, err
	}
	run.Judge()
	return run, nil
}

func notRun(c check.Case) result.Case {
	return result.Case{
		Name: c.Name, Description: c.Description, Tier: c.Tier.String(), Fingerprint: c.Fingerprint(),
		Skipped: true, Error: "not run", Measurements: []result.Measurement{},
	}
}

// validate refuses definitions whose results or goldens would overwrite each other.
func (s Suite) validate() error {
	ids := map[string]bool{}
	for _, ch := range s.Checks {
		id := strings.ToLower(ch.ID) // some file systems ignore case
		switch {
		case id == "" || id[0] == '.' || strings.ContainsAny(id, `/\`):
			return fmt.Errorf("the check id %q cannot name a golden file", ch.ID)
		case ids[id]:
			return fmt.Errorf("two checks have the id %q", ch.ID)
		case len(ch.Cases) == 0:
			return fmt.Errorf("the check %q has no case", ch.ID)
		}
		ids[id] = true
		names := map[string]bool{}
		for _, c := range ch.Cases {
			if names[c.Name] {
				return fmt.Errorf("the check %q has two cases named %q", ch.ID, c.Name)
			}
			names[c.Name] = true
		}
	}
	return nil
}

// selects reports whether the filters keep a case. No filter keeps all.
func selects(only []string, id, name string) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(f string) bool {
		return strings.EqualFold(f, id) || strings.EqualFold(f, id+"/"+name)
	})
}

// lowestTier returns the lowest tier in which a filter matches a case.
func (s Suite) lowestTier(filter string) (tier check.Tier, found bool) {
	tier = check.Paper
	for _, ch := range s.Checks {
		for _, c := range ch.Cases {
			if selects([]string{filter}, ch.ID, c.Name) {
				tier, found = min(tier, c.Tier), true
			}
		}
	}
	return tier, found
}

// filters splits comma lists, unless the comma is part of a name, and requires
// each filter to match a case of the tier.
func (s Suite) filters(given []string, tier check.Tier) (only []string, err error) {
	for _, g := range given {
		if _, whole := s.lowestTier(g); whole {
			only = append(only, g)
			continue
		}
		for f := range strings.SplitSeq(g, ",") {
			only = append(only, strings.TrimSpace(f))
		}
	}
	for _, f := range only {
		switch lowest, found := s.lowestTier(f); {
		case !found:
			return nil, fmt.Errorf("the filter %q matches nothing; choose from: %s", f, strings.Join(s.choices(f), ", "))
		case lowest > tier:
			return nil, fmt.Errorf("the filter %q matches nothing in the %v tier; it needs the %v tier", f, tier, lowest)
		}
	}
	slices.Sort(only)
	return slices.Compact(only), nil
}

// choices lists the cases of the check that a filter names or, failing that, the checks.
func (s Suite) choices(filter string) []string {
	id, _, _ := strings.Cut(filter, "/")
	var checks, cases []string
	for _, ch := range s.Checks {
		checks = append(checks, ch.ID)
		for _, c := range ch.Cases {
			if strings.EqualFold(ch.ID, id) {
				cases = append(cases, ch.ID+"/"+c.Name)
			}
		}
	}
	if len(cases) > 0 {
		return cases
	}
	return checks
}

// split returns the shard of each case, counted from 1. It gives each, longest first,
// to the shard with the least work so far. The slowest shard then takes at most 4/3
// as long as under the best split (Graham's bound).
func split(costs []float64, count int) []int {
	const leastCost = 0.01 // so that cases of no cost are spread too
	order := make([]int, len(costs))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(costs[b], costs[a]) })
	load, shards := make([]float64, count), make([]int, len(costs))
	for _, i := range order {
		lightest := slices.Index(load, slices.Min(load))
		load[lightest] += max(costs[i], leastCost)
		shards[i] = lightest + 1
	}
	return shards
}

var shellSafe = regexp.MustCompile(`^[\w./:@%+=-]+$`)

// command returns the shell command that runs one check again.
func (s Suite) command(id string, tier check.Tier) string {
	words := slices.Concat([]string{"tdie", "certify"}, s.Args, []string{"--tier", tier.String(), "--only", id})
	for i, w := range words {
		if !shellSafe.MatchString(w) {
			words[i] = "'" + strings.ReplaceAll(w, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
