// Package matchers has Gomega matchers for a scattering solver's results.
//
// NaN, infinity, an empty series and an undecided verdict are errors and not
// mismatches, so they fail under NotTo as well as under To.
package matchers

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/onsi/gomega/types"

	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

// matcher judges a T, and keeps the evidence for its messages.
type matcher[T any] struct {
	claim    string
	judge    func(T) (holds bool, evidence string, err error)
	evidence string
}

func (m *matcher[T]) Match(actual any) (holds bool, err error) {
	value, ok := actual.(T)
	if !ok {
		return false, fmt.Errorf("expected a %T to %s, but got a %T", value, m.claim, actual)
	}
	holds, m.evidence, err = m.judge(value)
	return holds && err == nil, err
}

func (m *matcher[T]) FailureMessage(any) string {
	return fmt.Sprintf("Expected it to %s, but %s", m.claim, m.evidence)
}

func (m *matcher[T]) NegatedFailureMessage(any) string {
	return fmt.Sprintf("Expected it not to %s, but %s", m.claim, m.evidence)
}

func finite(values ...float64) error {
	if len(values) == 0 {
		return errors.New("there is no value")
	}
	for _, v := range values {
		if !result.Number(v).Finite() {
			return fmt.Errorf("%v is not a finite number", v)
		}
	}
	return nil
}

// BeAtMost matches a float64 that is at most bound.
func BeAtMost(bound float64) types.GomegaMatcher {
	return &matcher[float64]{claim: fmt.Sprint("be at most ", bound), judge: func(v float64) (bool, string, error) {
		return v <= bound, fmt.Sprint("it is ", v), finite(v, bound)
	}}
}

// BeCloseTo matches a float64 within relative·|want| of want. It has no absolute
// tolerance, which would pass any small number.
func BeCloseTo(want, relative float64) types.GomegaMatcher {
	claim := fmt.Sprintf("be within %g (relative) of %v", relative, want)
	return &matcher[float64]{claim: claim, judge: func(v float64) (bool, string, error) {
		return math.Abs(v-want) <= relative*math.Abs(want), fmt.Sprint("it is ", v), finite(v, want, relative)
	}}
}

// MatchRCS matches a []float64 of cross sections in m², whose differences from
// the reference are at most meanDB on average and worstDB anywhere.
func MatchRCS(reference []float64, meanDB, worstDB float64) types.GomegaMatcher {
	claim := fmt.Sprintf("match the reference to a mean of %g dB and a worst of %g dB", meanDB, worstDB)
	return &matcher[[]float64]{claim: claim, judge: func(rcs []float64) (bool, string, error) {
		if len(rcs) != len(reference) {
			return false, "", fmt.Errorf("there are %d cross sections, and %d in the reference", len(rcs), len(reference))
		}
		var mean, worst float64
		var at int
		for i, v := range rcs {
			gap := math.Abs(10*math.Log10(v) - 10*math.Log10(reference[i]))
			if finite(gap) != nil {
				return false, "", fmt.Errorf("sample %d is %v against %v, which have no difference in dB", i, v, reference[i])
			}
			if mean += gap / float64(len(rcs)); gap > worst {
				worst, at = gap, i
			}
		}
		evidence := fmt.Sprintf("the mean is %.3g dB and the worst %.3g dB, at sample %d", mean, worst, at)
		return mean <= meanDB && worst <= worstDB, evidence, errors.Join(finite(rcs...), finite(meanDB, worstDB))
	}}
}

// BeStable matches a [growth.Result] that is stable. Under NotTo it matches one
// that is unstable, as a trace that overflowed is.
func BeStable() types.GomegaMatcher {
	return &matcher[growth.Result]{claim: "be stable", judge: func(r growth.Result) (bool, string, error) {
		if r.Verdict == growth.Undecided {
			return false, "", fmt.Errorf("its stability is undecided: %s", r.Reason)
		}
		return r.Verdict == growth.Stable, fmt.Sprintf("it shows %v: %s", r.Behavior, r.Reason), nil
	}}
}

// MatchGolden matches a []float64 within the tolerance of a pinned series, or of
// a pinned number if it has one element. A drifted waveform is diagnosed.
func MatchGolden(pin *golden.Pin) types.GomegaMatcher {
	return &matcher[[]float64]{claim: "match its golden", judge: func(values []float64) (bool, string, error) {
		if pin == nil {
			return false, "", errors.New("there is no such golden")
		}
		distance, what := pin.Distance(result.Measurement{Unit: pin.Unit, Stride: pin.Stride, Series: result.Numbers(values)})
		return distance <= 1, strings.TrimSuffix(fmt.Sprintf("it is %.3g tolerances away: %s", distance, what), ": "), finite(values...)
	}}
}

// Hold matches a [result.Case] that ran, and kept to all its limits and goldens.
// Under NotTo it matches one that failed or drifted.
func Hold() types.GomegaMatcher {
	return &matcher[result.Case]{claim: "hold", judge: func(c result.Case) (bool, string, error) {
		verdict := c.Judge()
		lines := []string{strings.TrimSuffix(fmt.Sprintf("its verdict is %q: %s", verdict, c.Error), " ")}
		for _, m := range c.Measurements {
			if m.Verdict != result.Pass {
				lines = append(lines, fmt.Sprintf("%s: %s: %s", m.Verdict, m.Name, m.Detail))
			}
		}
		evidence := strings.TrimSuffix(strings.Join(lines, "\n  "), ":")
		if verdict == result.Missing {
			return false, "", errors.New(evidence)
		}
		return verdict == result.Pass, evidence, nil
	}}
}
