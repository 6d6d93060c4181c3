package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/tdie/tdie/ci/internal/bench"
)

// certifiedShare is the percentage of a sample that must fail certify.
const certifiedShare = 90

// tally is the outcomes of a sample so far.
type tally struct {
	size, tried   int
	byFate        map[fate]int
	failedCertify int
	// unnoticed counts those that pass certify and the specs, and yet change a result.
	unnoticed int
	survivors []string // those that pass certify, whether or not a spec notices them
}

func count(sample []mutant, l ledger) (tally, error) {
	t := tally{size: len(sample), byFate: map[fate]int{}}
	for _, m := range sample {
		o, found, err := l.find(m)
		if err != nil {
			return t, err
		}
		if !found {
			continue
		}
		t.tried++
		t.byFate[o.Fate]++
		if o.Fate.failsCertify() {
			t.failedCertify++
			continue
		}
		t.survivors = append(t.survivors, fmt.Sprintf("%v\n    %v", m, o))
		if o.Fate == survived && o.changesResult() {
			t.unnoticed++
		}
	}
	return t, nil
}

func (t tally) status() int {
	switch {
	case t.unnoticed > 0 || 100*(t.size-len(t.survivors)) < certifiedShare*t.size:
		return bench.StatusFailed
	case t.tried < t.size:
		return bench.StatusIncomplete
	}
	return 0
}

// wilson returns Wilson's 95% interval for a share, in per cent.
func wilson(hits, trials int) (low, high float64) {
	const z = 1.96 // the normal distribution's 97.5th percentile
	k, n := float64(hits), float64(trials)
	centre, half := (k+z*z/2)/(n+z*z), z*math.Sqrt(k*(n-k)/n+z*z/4)/(n+z*z)
	return 100 * (centre - half), 100 * (centre + half)
}

func (t tally) String() string {
	var text strings.Builder
	if len(t.survivors) > 0 {
		fmt.Fprintf(&text, "These pass certify:\n\n%s\n\n", strings.Join(t.survivors, "\n\n"))
	}
	if t.tried > 0 {
		for _, f := range fates {
			fmt.Fprintf(&text, "First noticed by %-20s %4d\n", f, t.byFate[f])
		}
		low, high := wilson(t.failedCertify, t.tried)
		fmt.Fprintf(&text, "%d of %d fail certify: %.1f%%, with a 95%% interval of %.0f to %.0f%%. %d%% must.\n",
			t.failedCertify, t.tried, 100*float64(t.failedCertify)/float64(t.tried), low, high, certifiedShare)
		fmt.Fprintf(&text, "Of the %d that nothing noticed, %d change a result of the quick tier. None may.\n", t.byFate[survived], t.unnoticed)
	}
	if t.tried < t.size {
		fmt.Fprintf(&text, "This is partial: %d of %d mutants have yet to be tried on this tree.\n", t.size-t.tried, t.size)
	}
	return text.String()
}
