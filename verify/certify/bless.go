package certify

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// The reasons for which a run is not blessed.
var (
	ErrFailed     = errors.New("a failed run cannot be blessed")
	ErrUnfinished = errors.New("an unfinished run cannot be blessed")
	ErrWorse      = errors.New("an error against an independent reference grew")
)

// BlessOptions says why goldens change, and which may.
type BlessOptions struct {
	Reason string
	// Only narrows the blessing to part of the run, as in [Options].
	Only []string
	// AllowWorse accepts an error against an independent reference that grew by
	// enough to matter: over 1% of itself, and 0.1% of its limit.
	AllowWorse bool
}

// Blessing is what a run changes in the goldens.
type Blessing struct {
	// Changes shows old against new, one row for each golden that moved.
	Changes result.Table
	// Files are the paths written or removed.
	Files []string
	// Predating lists, if values moved, the cases that have goldens and were not part
	// of the blessing, such as those of higher tiers. They may have moved too.
	Predating []result.Case
}

// CanBless returns an error if [Suite.Bless] would refuse any run: there is no reason,
// this is CI, or the goldens are read-only. Call it before spending time on the run.
func (s Suite) CanBless(o BlessOptions) error {
	switch ci := strings.ToLower(os.Getenv("CI")); {
	case strings.TrimSpace(o.Reason) == "":
		return errors.New("a blessing needs a reason: say with --reason why the numbers moved")
	case ci != "" && ci != "false" && ci != "0":
		return fmt.Errorf("refusing to bless under CI=%s: goldens are blessed by a person and reviewed as a diff", os.Getenv("CI"))
	case !s.Goldens.Writable():
		return errors.New("the embedded goldens cannot be changed: bless in a checkout of tdie, or name a folder with --goldens")
	}
	return nil
}

// Bless stores the run's values as the goldens. Values within tolerance, and cases
// outside the run, are left as they are. Goldens of checks and cases that no longer
// exist are removed; a filtered run removes them only from its own checks' files.
//
// Each file is replaced atomically, and none is if the run is refused. With
// [ErrWorse] the changes are still returned.
func (s Suite) Bless(run *result.Run, o BlessOptions) (*Blessing, error) {
	if err := s.CanBless(o); err != nil {
		return nil, err
	}
	checks, err := s.blessable(run, o.Only)
	if err != nil {
		return nil, err
	}
	p := run.Provenance
	// Goldens from an earlier blessing are no change to the code that was measured.
	edited := slices.ContainsFunc(p.Uncommitted, func(name string) bool { return !strings.HasPrefix(name, "goldens/") })
	e := editor{Suite: s, stamp: golden.Blessing{
		Reason: strings.TrimSpace(o.Reason), Date: p.Date, Commit: p.Commit, Uncommitted: edited,
		GoVersion: p.GoVersion, Kernel: p.Kernel,
	}}
	for _, ch := range checks {
		if err := e.editFile(ch); err != nil {
			return nil, err
		}
	}
	if len(run.Only)+len(o.Only) == 0 {
		if err := e.removeOrphans(); err != nil {
			return nil, err
		}
	}
	b := &Blessing{Changes: result.Table{
		Title: "Goldens, old against new", Header: []string{"Case", "Measurement", "Old", "New", "Change"}, Rows: e.rows,
	}}
	if len(e.worse) > 0 && !o.AllowWorse {
		return b, fmt.Errorf("%w: %s", ErrWorse, strings.Join(e.worse, "; "))
	}
	if e.moved {
		b.Predating = s.pinnedOutside(checks)
	}
	for _, f := range e.files {
		if err := s.Goldens.Save(f); err != nil {
			return b, err
		}
		b.Files = append(b.Files, s.Goldens.Path(f.Check))
	}
	return b, nil
}

// pinnedOutside returns the cases with pins that are not among those blessed, each
// named as CHECK/CASE.
func (s Suite) pinnedOutside(blessed []result.Check) (cases []result.Case) {
	done := result.Run{Checks: blessed}
	for _, ch := range s.Checks {
		file, _ := s.Goldens.Load(ch.ID) // a check with no file has no goldens to list
		for _, c := range ch.Cases {
			if g := file.Case(c.Name); g != nil && len(g.Pins) > 0 && done.Case(ch.ID, c.Name) == nil {
				cases = append(cases, result.Case{Name: ch.ID + "/" + c.Name, Tier: c.Tier.String()})
			}
		}
	}
	return cases
}

// blessable returns the selected part of a run, if all of it is fit to bless.
func (s Suite) blessable(run *result.Run, filters []string) (checks []result.Check, err error) {
	tier, err := check.ParseTier(run.Tier)
	if err != nil {
		return nil, err
	}
	only, err := s.filters(filters, tier)
	if err != nil {
		return nil, err
	}
	var failed, unfinished []string
	if run.Shard.Count > 1 {
		unfinished = []string{fmt.Sprintf("this is only shard %d/%d: merge them all with tdie report", run.Shard.Index, run.Shard.Count)}
	}
	for _, ch := range run.Checks {
		ch.Cases = slices.DeleteFunc(slices.Clone(ch.Cases), func(c result.Case) bool { return !selects(only, ch.ID, c.Name) })
		for _, c := range ch.Cases {
			place := ch.ID + "/" + c.Name
			switch def, ok := s.definition(ch.ID, c.Name); {
			case c.Judge() == result.Fail:
				failed = append(failed, place+": "+whyFailed(c))
			case c.Skipped:
				unfinished = append(unfinished, place+": "+c.Error)
			case !ok:
				return nil, fmt.Errorf("the results hold %s, which is not a case here", place)
			case def.Fingerprint() != c.Fingerprint:
				return nil, fmt.Errorf("the results of %s are for a different case: its fingerprint is %s, not %s", place, c.Fingerprint, def.Fingerprint())
			}
		}
		if len(ch.Cases) > 0 {
			checks = append(checks, ch)
		}
	}
	switch {
	case len(failed) > 0:
		return nil, fmt.Errorf("%w:\n  %s", ErrFailed, strings.Join(failed, "\n  "))
	case len(unfinished) > 0:
		return nil, fmt.Errorf("%w:\n  %s", ErrUnfinished, strings.Join(unfinished, "\n  "))
	case len(checks) == 0:
		return nil, errors.New("the results hold no case to bless")
	}
	return checks, nil
}

func whyFailed(c result.Case) string {
	for _, m := range c.Measurements {
		if m.Verdict == result.Fail {
			return m.Name + ": " + cmp.Or(m.Detail, "its limit is broken")
		}
	}
	return cmp.Or(c.Error, "it has no measurement")
}
