package matchers

import (
	"errors"
	"fmt"
	"math"

	"github.com/onsi/gomega/types"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/mie"
)

// samples is a list of numbers. If they are the RCS of a solver's rows, it has those too.
type samples struct {
	values []float64
	rows   []solver.Scattered
}

func samplesOf(actual any) (samples, error) {
	switch a := actual.(type) {
	case float64:
		return samples{values: []float64{a}}, nil
	case []float64:
		return samples{values: a}, nil
	case []solver.Scattered:
		return samples{values: reduce.Map(a, solver.Scattered.RCS), rows: a}, nil
	case solver.Result:
		return samplesOf(&a)
	case *solver.Result:
		if a != nil && a.BlewUp {
			return samples{}, fmt.Errorf("the run blew up at step %d, and has no RCS", a.Steps)
		} else if a != nil {
			return samplesOf(a.RCS)
		}
	}
	return samples{}, fmt.Errorf("a %T is not numbers, a solver's result or its rows", actual)
}

// place says where sample i is, for a message.
func (s samples) place(i int) string {
	if s.rows == nil {
		return fmt.Sprint("sample ", i)
	}
	row := s.rows[i]
	return fmt.Sprintf("%.6g MHz, θ = %g°, φ = %g°", row.FrequencyHz/1e6, row.Direction.ThetaDeg, row.Direction.PhiDeg)
}

// MatchRCS matches cross sections in m², whose differences from the reference are
// at most meanDB on average and worstDB anywhere. It takes a []float64, a solver's
// result or its rows; for those it names the worst frequency and angle.
func MatchRCS(reference []float64, meanDB, worstDB float64) types.GomegaMatcher {
	return rcsMatcher("the reference", func(samples) ([]float64, error) { return reference, nil }, meanDB, worstDB)
}

// MatchMie is [MatchRCS] against the Mie series of a sphere whose radius is in
// metres. The wave travels along +z with E along x, as it does by default.
func MatchMie(radius, meanDB, worstDB float64) types.GomegaMatcher {
	return rcsMatcher("the Mie series", func(s samples) (exact []float64, err error) {
		if len(s.rows) == 0 {
			return nil, errors.New("the Mie series needs rows with frequencies and directions")
		}
		for _, row := range s.rows {
			sphere, err := mie.New(radius, row.FrequencyHz)
			if err != nil {
				return nil, err
			}
			exact = append(exact, sphere.RCS(row.Direction.ThetaDeg, row.Direction.PhiDeg))
		}
		return exact, nil
	}, meanDB, worstDB)
}

func rcsMatcher(name string, referenceAt func(samples) ([]float64, error), meanDB, worstDB float64) types.GomegaMatcher {
	claim := fmt.Sprintf("match %s to a mean of %.4g dB and a worst of %.4g dB", name, meanDB, worstDB)
	return &matcher[samples]{claim: claim, convert: samplesOf, judge: func(s samples) (bool, string, error) {
		reference, err := referenceAt(s)
		if err = errors.Join(err, finite(s.values...), finite(meanDB, worstDB)); err != nil {
			return false, "", err
		}
		if len(s.values) != len(reference) {
			return false, "", fmt.Errorf("there are %d cross sections, and %d in the reference", len(s.values), len(reference))
		}
		var mean, worst float64
		var at int
		for i, v := range s.values {
			gap := math.Abs(10*math.Log10(v) - 10*math.Log10(reference[i]))
			if finite(gap) != nil {
				return false, "", fmt.Errorf("%s is %v against %v, which have no difference in dB", s.place(i), v, reference[i])
			}
			if mean += gap / float64(len(reference)); gap > worst {
				worst, at = gap, i
			}
		}
		return mean <= meanDB && worst <= worstDB, fmt.Sprintf("the mean is %.3g dB and the worst %.3g dB, at %s", mean, worst, s.place(at)), nil
	}}
}
