package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/ci/internal/bench"
	"github.com/tdie/tdie/verify/result"
)

// outcome lists the checks that noticed an edit, by how they did.
type outcome struct {
	limits   []string // a finite value broke a physical limit
	controls []string // a negative control no longer missed its limit
	goldens  []string // a value left its golden
	stopped  []string // there was no value to judge; each with the cause
	passed   bool
}

// outcomeOf sorts the checks that did not pass by how they noticed the edit.
func outcomeOf(run *result.Run) outcome {
	o := outcome{passed: run.Judge().ExitStatus() == 0}
	note := func(list *[]string, entry string) {
		if !slices.Contains(*list, entry) {
			*list = append(*list, entry)
		}
	}
	for _, check := range run.Checks {
		for _, c := range check.Cases {
			if c.Error != "" {
				note(&o.stopped, check.ID+" ("+cause(c)+")")
			}
			for _, m := range c.Measurements {
				switch {
				case m.Unrecorded:
					continue
				case !m.Finite():
					note(&o.stopped, check.ID+" (not finite)")
					continue
				case !m.Holds() && m.Control:
					note(&o.controls, check.ID)
				case !m.Holds():
					note(&o.limits, check.ID)
				}
				if m.Deviation != nil && *m.Deviation > 1 {
					note(&o.goldens, check.ID)
				}
			}
		}
	}
	return o
}

func cause(c result.Case) string {
	switch {
	case c.Skipped:
		return "unfinished"
	case strings.Contains(c.Error, "panic: "):
		return "panic"
	case strings.HasPrefix(c.Error, "timed out"):
		return "time-out"
	}
	return "error"
}

// String lists the checks, a line for each way of noticing.
func (o outcome) String() string {
	var text strings.Builder
	for _, line := range []struct {
		label  string
		checks []string
	}{{"limits", o.limits}, {"goldens", o.goldens}, {"controls", o.controls}, {"stopped", o.stopped}} {
		if len(line.checks) > 0 {
			fmt.Fprintf(&text, "    %-9s %s\n", line.label+":", strings.Join(line.checks, ", "))
		}
	}
	return text.String()
}

// physicalShare is the percentage of faults that physical limits must catch. Goldens alone are
// not enough, since a wrong value can be blessed.
const physicalShare = 90

// score counts the edits by their verdicts, and names those that need attention.
type score struct {
	faults, harmless                    int
	byLimits, byGoldens, caught         int
	notByLimits, escaped, alarms, unrun []string
}

// add counts an edit that was run, and returns its verdict. A fault that only
// stops checks is not caught: no number has been shown to be wrong.
func (s *score) add(e edit, o outcome) string {
	if e.harmless {
		s.harmless++
		if o.passed {
			return "harmless, and passes"
		}
		s.alarms = append(s.alarms, e.name)
		return "FALSE ALARM: harmless, and does not pass"
	}
	s.faults++
	if len(o.goldens) > 0 {
		s.byGoldens++
	}
	if len(o.limits)+len(o.goldens)+len(o.controls) == 0 {
		s.escaped = append(s.escaped, e.name)
		if len(o.stopped) > 0 {
			return "NOT CAUGHT: it only stops checks"
		}
		return "NOT CAUGHT"
	}
	s.caught++
	if len(o.limits) > 0 {
		s.byLimits++
		return "caught by physical limits"
	}
	s.notByLimits = append(s.notByLimits, e.name)
	switch {
	case len(o.controls) == 0:
		return "caught by goldens alone"
	case len(o.goldens) == 0:
		return "caught by a negative control alone"
	}
	return "caught by goldens and a negative control, but by no other limit"
}

// status returns the exit status: failed for a miss or a false alarm, and otherwise incomplete
// if a fault could not be run.
func (s *score) status() int {
	switch {
	case len(s.escaped)+len(s.alarms) > 0 || 100*s.byLimits < physicalShare*s.faults:
		return bench.StatusFailed
	case len(s.unrun) > 0:
		return bench.StatusIncomplete
	}
	return 0
}

func (s *score) String() string {
	var text strings.Builder
	line := func(label string, n, of int, rule string) {
		if of > 0 {
			fmt.Fprintf(&text, "%-28s %2d of %d, %3d%%%s\n", label, n, of, 100*n/of, rule)
		}
	}
	line("Caught by the quick tier", s.caught, s.faults, "  (all must be)")
	line("Caught by physical limits", s.byLimits, s.faults, fmt.Sprintf("  (%d%% must be)", physicalShare))
	line("Caught by goldens", s.byGoldens, s.faults, "")
	line("Harmless edits that pass", s.harmless-len(s.alarms), s.harmless, "  (all must)")
	names := func(label string, list []string) {
		if len(list) > 0 {
			fmt.Fprintf(&text, "%s: %s\n", label, strings.Join(list, ", "))
		}
	}
	names("Not caught", s.escaped)
	names("Caught, but not by physical limits", s.notByLimits)
	names("False alarms", s.alarms)
	names("Not run on this processor", s.unrun)
	return text.String()
}
