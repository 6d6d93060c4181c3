// Package certify runs checks and gives the verdict. Each measurement is compared
// with its limit, which theory or a reference sets, and with its golden, the value
// stored from an accepted run.
//
// Start with [Suite.Run]. [Suite.Bless] stores a run's values as the new goldens,
// [Compare] says what is better or worse than in another run, [Merge] joins the shards
// of a run that was split among machines, and [Cases] makes a suite of a user's case files.
package certify

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// Suite is a set of checks and their goldens.
type Suite struct {
	Checks  []check.Check
	Goldens golden.Store
	// Args are the arguments of tdie certify that select this suite, for the
	// command that reproduces each check.
	Args []string
}

// Options says which part of a suite runs.
type Options struct {
	Tier check.Tier
	// Only keeps the named checks and cases, each given as CHECK or CHECK/CASE.
	Only  []string
	Shard result.Shard
	// Timeout limits each case. If it is 0 the limit is ten minutes plus a
	// hundred times the case's cost.
	Timeout time.Duration
	// FailFast runs the cheapest cases first, and stops after one that does not pass.
	FailFast bool
	// Starting is called before each case, with the run as it should be recorded
	// if the process dies in that case. It must not keep the run.
	Starting func(run *result.Run, next result.Planned)
	// Ended is called in the same way when a case ends while another is still running.
	Ended func(run *result.Run)
}

// mostAtOnce bounds the small cases that run side by side, and so their memory.
const mostAtOnce = 4

// Run runs the selected cases one after another, since each uses every core. Only those
// that are [check.Case.Small] run side by side. An error means bad options: whatever goes
// wrong in a case, and an interruption, is in the result.
func (s Suite) Run(ctx context.Context, o Options) (*result.Run, error) {
	run, err := s.Plan(o)
	if err != nil {
		return nil, err
	}
	// A small case takes one place, and any other takes them all. The waits are not
	// cancelled, since a case ends soon after ctx does.
	all := int64(min(runtime.GOMAXPROCS(0), mostAtOnce))
	places, patient := semaphore.NewWeighted(all), context.WithoutCancel(ctx)
	record := &ledger{run: run, options: o, start: time.Now()}
	var running sync.WaitGroup
	for _, next := range s.sequence(run, o) {
		need := all
		if def, _ := s.definition(next.Check, next.Case); def.Small {
			need = 1
		}
		_ = places.Acquire(patient, need) // it fails only on cancellation
		if !record.begin(ctx, next) {
			places.Release(need)
			continue
		}
		running.Go(func() {
			defer places.Release(need)
			record.end(next, s.RunCase(ctx, next.Check, next.Case, o.Timeout))
		})
	}
	running.Wait()
	return record.judged(), nil
}

// sequence returns this shard's cases, in the order in which they run.
func (s Suite) sequence(run *result.Run, o Options) []result.Planned {
	share := slices.DeleteFunc(slices.Clone(run.Plan), func(p result.Planned) bool { return p.Shard != o.Shard.Index })
	if o.FailFast {
		cost := func(p result.Planned) float64 {
			def, _ := s.definition(p.Check, p.Case)
			return def.Cost
		}
		slices.SortStableFunc(share, func(a, b result.Planned) int { return cmp.Compare(cost(a), cost(b)) })
	}
	return share
}

// definition returns a case of the suite.
func (s Suite) definition(id, name string) (check.Case, bool) {
	for _, ch := range s.Checks {
		for _, c := range ch.Cases {
			if ch.ID == id && c.Name == name {
				return c, true
			}
		}
	}
	return check.Case{}, false
}
