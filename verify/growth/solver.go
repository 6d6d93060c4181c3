package growth

import (
	"fmt"

	"github.com/tdie/tdie/solver"
)

// OfRun judges the current that a solved case's own wave drives.
func OfRun(run *solver.Result) Result { return Measure(Trace(run.Trace())) }

// Judge is [Measure] in the form of [solver.Options.Judge].
func Judge(t solver.Trace) solver.Finding { return Measure(Trace(t)).Finding() }

// Finding returns the result as the solver keeps it.
func (r Result) Finding() solver.Finding {
	return solver.Finding{
		Stable: r.Verdict == Stable, Unstable: r.Verdict == Unstable,
		Behavior: r.Behavior.String(), Reason: r.Reason, Rate: r.Rate,
	}
}

// VerdictOf returns the verdict of a finding.
func VerdictOf(f solver.Finding) Verdict {
	switch {
	case f.Unstable:
		return Unstable
	case f.Stable:
		return Stable
	}
	return Undecided
}

// Overall returns the finding that decides a run, given the result for the case's own
// wave. It looks at that wave, then the azimuthal modes, then the waves of a sweep, and
// returns the first that is unstable, or else the first that is undecided, or else the wave's.
func Overall(wave Result, run *solver.Result) solver.Finding {
	worst := wave.Finding()
	consider := func(name string, f solver.Finding) {
		if f.Unstable && !worst.Unstable || !f.Stable && worst.Stable {
			worst = f
			worst.Reason = "for " + name + ", " + f.Reason
		}
	}
	for _, mode := range run.Modes {
		consider(fmt.Sprintf("the mode m = %d", mode.M), mode.Finding)
	}
	for _, swept := range run.Sweep {
		consider(swept.String(), swept.Finding)
	}
	return worst
}
