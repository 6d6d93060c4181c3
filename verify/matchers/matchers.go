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

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// matcher judges a T, and keeps the evidence for its messages.
type matcher[T any] struct {
	claim string
	// convert, if set, turns any type that the matcher accepts into a T.
	convert  func(actual any) (T, error)
	judge    func(T) (holds bool, evidence string, err error)
	evidence string
}

func (m *matcher[T]) Match(actual any) (holds bool, err error) {
	value, ok := actual.(T)
	if m.convert != nil {
		if value, err = m.convert(actual); err != nil {
			return false, fmt.Errorf("expected it to %s, but %w", m.claim, err)
		}
	} else if !ok {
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

// finite returns an error unless there are values, and all are finite.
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

// Meet matches a float64 that keeps to a limit of package check. A control, which is
// the same measurement with one input made wrong, is expected NotTo meet it.
func Meet(limit check.Option) types.GomegaMatcher {
	l := limit.Limit()
	if l == nil {
		return &matcher[float64]{claim: "meet a limit", judge: func(float64) (bool, string, error) {
			return false, "", errors.New("the option sets no limit")
		}}
	}
	claim := fmt.Sprintf("be %s %.6g (%s)", l.Relation, l.Bound, l.Reason)
	return &matcher[float64]{claim: claim, judge: func(v float64) (bool, string, error) {
		return l.Holds(result.Number(v)), fmt.Sprintf("it is %.6g", v), finite(v, float64(l.Bound))
	}}
}

// MatchGolden matches values that are within the tolerance of a pin, which is one stored
// measurement of a golden file. It takes a float64, a []float64, or a solver's result or
// its rows for their RCS. If a waveform does not match, the message says how it differs.
func MatchGolden(pin *golden.Pin) types.GomegaMatcher {
	return &matcher[samples]{claim: "match its golden", convert: samplesOf, judge: func(s samples) (bool, string, error) {
		if pin == nil {
			return false, "", errors.New("there is no such golden")
		}
		distance, what := pin.Distance(result.Measurement{Unit: pin.Unit, Stride: pin.Stride, Series: result.Numbers(s.values)})
		return distance <= 1, strings.TrimSuffix(fmt.Sprintf("it is %.3g tolerances away: %s", distance, what), ": "), finite(s.values...)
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
