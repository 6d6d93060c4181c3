package matchers

import (
	"fmt"

	"github.com/onsi/gomega/types"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/spectrum"
)

// finding is a verdict on stability, and its evidence as a clause.
type finding struct {
	verdict  growth.Verdict
	evidence string
}

// BeStable matches a march that is stable. It takes what [solver.Solve] returns, a
// [growth.Trace] or [growth.Result], or a [spectrum.Spectrum]. Under NotTo it
// matches one that is unstable, as a trace that overflowed is.
func BeStable() types.GomegaMatcher {
	return &matcher[finding]{claim: "be stable", convert: findingOf, judge: func(f finding) (bool, string, error) {
		if f.verdict == growth.Undecided {
			return false, "", fmt.Errorf("its stability is undecided: %s", f.evidence)
		}
		return f.verdict == growth.Stable, f.evidence, nil
	}}
}

func findingOf(actual any) (finding, error) {
	switch a := actual.(type) {
	case growth.Result:
		return ofGrowth(a), nil
	case growth.Trace:
		return ofGrowth(growth.Measure(a)), nil
	case solver.Result:
		return ofRun(&a), nil
	case *solver.Result:
		if a != nil {
			return ofRun(a), nil
		}
	case *spectrum.Spectrum:
		if a != nil {
			return ofSpectrum(a), nil
		}
	}
	return finding{}, fmt.Errorf("a %T is not a run, a trace or a spectrum", actual)
}

func ofGrowth(g growth.Result) finding {
	if g.Verdict == growth.Undecided {
		return finding{evidence: g.Reason}
	}
	evidence := fmt.Sprintf("it shows %v: %s", g.Behavior, g.Reason)
	if g.Fitted {
		evidence += fmt.Sprintf("; it grows by %.3g a step from step %d to %d", g.Rate, g.From, g.To)
	}
	return finding{verdict: g.Verdict, evidence: evidence}
}

// ofRun judges a run's own wave, each of its azimuthal modes, and the waves of its sweep if
// [solver.Options.Judge] was set.
func ofRun(run *solver.Result) finding {
	f := ofGrowth(growth.OfRun(run))
	if run.BlewUp {
		f.evidence += fmt.Sprintf("; it was stopped at step %d", run.Steps)
	}
	// A weak mode may grow for long beneath the others' ringing.
	for _, mode := range run.Modes {
		if own := ofGrowth(growth.Measure(growth.Trace(mode.Trace))); own.verdict != growth.Stable && f.verdict != growth.Unstable {
			f = finding{verdict: own.verdict, evidence: fmt.Sprintf("for the mode m = %d, %s", mode.M, own.evidence)}
		}
	}
	for _, wave := range run.Sweep {
		if verdict := growth.VerdictOf(wave.Finding); verdict != growth.Stable && f.verdict != growth.Unstable {
			f = finding{verdict: verdict, evidence: fmt.Sprintf("%v shows %s: %s", wave, wave.Behavior, wave.Reason)}
		}
	}
	return f
}

func ofSpectrum(s *spectrum.Spectrum) finding {
	f := finding{evidence: s.Reason}
	switch s.Verdict {
	case spectrum.Stable:
		f.verdict = growth.Stable
	case spectrum.Unstable:
		f.verdict = growth.Unstable
	default:
		return f
	}
	f.evidence = fmt.Sprintf("its spectral radius is %.9g ± %.1g", s.Slowest().Radius(), s.Slowest().Uncertainty)
	return f
}
