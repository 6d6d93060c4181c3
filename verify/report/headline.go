package report

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/internal/stored"
	"github.com/tdie/tdie/verify/result"
)

// headline is the one figure that stands for a check.
type headline struct {
	Case                  string // empty if the check has only one
	Name, Measured, Limit string
}

// candidate is a measurement that may be the headline.
type candidate struct {
	result.Measurement
	inCase string
	tier   int // its rank
}

// headlineOf takes a broken limit if there is one. Otherwise it takes what the check
// marks as a headline, from the highest tier that ran, and of those the nearest to its limit.
func headlineOf(c result.Check) headline {
	var all []candidate
	for _, k := range c.Cases {
		for _, m := range k.Measurements {
			if m.Limit != nil && (!m.Control || !m.Holds()) {
				all = append(all, candidate{Measurement: m, inCase: k.Name, tier: max(0, slices.Index(stored.Tiers, k.Tier))})
			}
		}
	}
	if len(all) == 0 {
		return headline{Name: tally(c)}
	}
	best := slices.MaxFunc(all, func(a, b candidate) int {
		return cmp.Or(
			compareBools(!a.Holds(), !b.Holds()),
			compareBools(a.Headline, b.Headline),
			cmp.Compare(a.tier, b.tier),
			cmp.Compare(nearness(a.Measurement), nearness(b.Measurement)),
		)
	})
	r := newRow(best.Measurement)
	h := headline{Name: r.Name, Measured: r.Measured, Limit: r.Limit}
	if len(c.Cases) > 1 {
		h.Case = best.inCase
	}
	return h
}

// title is the headline's name, after that of its case.
func (h headline) title() string { return strings.TrimPrefix(h.Case+": "+h.Name, ": ") }

// compareBools puts false before true.
func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return +1
	}
	return -1
}

// nearness is greater the nearer a value is to its limit, or the further beyond it. It is
// their ratio or, where that has no meaning, minus their distance. An exact count comes last.
func nearness(m result.Measurement) float64 {
	v, b := float64(m.Value), float64(m.Limit.Bound)
	switch {
	case m.Limit.Relation == result.Equal:
		return math.Inf(-1)
	case !(v/b > 0) || b == 0:
		return -math.Abs(v - b)
	case m.Holds():
		return min(v/b, b/v)
	}
	return max(v/b, b/v)
}

// overview has one row for each check.
func overview(checks []result.Check) result.Table {
	table := result.Table{Header: []string{"Check", "Headline", "Measured", "Limit", "Verdict"}}
	for _, c := range checks {
		h := headlineOf(c)
		table.Rows = append(table.Rows, []string{c.ID, h.title(), h.Measured, h.Limit, shout(known(c.Verdict))})
	}
	return table
}
