package certify

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/internal/stored"
	"github.com/tdie/tdie/verify/result"
)

// editor works out a blessing in memory. Every edit adds a row, so a file or a
// case has changed exactly if rows were added for it.
type editor struct {
	Suite
	stamp golden.Blessing
	files []*golden.File // to be saved
	rows  [][]string     // of the table of old against new
	worse []string       // the errors against a reference that grew
	moved bool           // some value left its golden
}

const blank = "–"

func (e *editor) row(cells ...string) { e.rows = append(e.rows, cells) }

// editFile works out the new golden file of one check, and queues it if it changed.
func (e *editor) editFile(ch result.Check) error {
	rowsBefore := len(e.rows)
	old, err := e.Goldens.Load(ch.ID)
	switch {
	case errors.Is(err, stored.ErrNewer):
		return err
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%w. Mend the file, or delete it to lose all its goldens: no golden was changed", err)
	}
	file := &golden.File{Format: golden.Format, Check: ch.ID}
	if old != nil {
		for _, g := range old.Cases {
			if _, ok := e.definition(ch.ID, g.Name); !ok {
				e.row(ch.ID+"/"+g.Name, blank, blank, blank, "removed: there is no such case")
				continue
			}
			file.Cases = append(file.Cases, g)
		}
	}
	for _, c := range ch.Cases {
		was := file.Case(c.Name)
		if g, changed := e.editCase(ch, was, c); changed && was != nil {
			*was = g
		} else if changed {
			file.Cases = append(file.Cases, g)
		}
	}
	file.Cases = slices.DeleteFunc(file.Cases, func(g golden.Case) bool { return len(g.Pins)+len(g.Limits) == 0 })
	slices.SortFunc(file.Cases, func(a, b golden.Case) int { return cmp.Compare(a.Name, b.Name) })
	if len(e.rows) > rowsBefore {
		e.files = append(e.files, file)
	}
	return nil
}

// editCase returns the goldens of a case after the blessing. was may be nil.
func (e *editor) editCase(ch result.Check, was *golden.Case, c result.Case) (g golden.Case, changed bool) {
	place, rowsBefore := ch.ID+"/"+c.Name, len(e.rows)
	g = e.pins(place, was, c)
	g.Limits = golden.Limits(c)
	if was != nil && len(was.Limits) > 0 {
		e.limits(place, was, &g, c)
		return g, len(e.rows) > rowsBefore
	}
	// A user's golden from before limits were recorded is left alone until it changes.
	if changed = len(e.rows) > rowsBefore; len(g.Limits) == 0 || was != nil && !changed && !ch.BuiltIn {
		return g, changed
	}
	if was != nil && !changed {
		g.Blessed = was.Blessed // which is still the reason for its values
	}
	e.row(place, "limits", blank, fmt.Sprint(len(g.Limits)), "recorded")
	return g, true
}

// limits adds a row for each limit that was added, changed or removed.
func (e *editor) limits(place string, was, g *golden.Case, c result.Case) {
	for i, limit := range g.Limits {
		if old := was.Limit(limit.Name); old == nil {
			e.row(place, limit.Name, blank, limit.String(), "new limit")
		} else if old.Change(*c.Measurement(limit.Name)) != "" {
			e.row(place, limit.Name, old.String(), limit.String(), "the limit was changed")
		} else {
			g.Limits[i] = *old
		}
	}
	for _, old := range was.Limits {
		if g.Limit(old.Name) == nil {
			e.row(place, old.Name, old.String(), blank, "the limit was removed")
		}
	}
}

// pins returns the case's new pins, and adds a row for each that changed. A value
// within tolerance keeps its old digits, so that rounding makes no diff.
func (e *editor) pins(place string, was *golden.Case, c result.Case) (g golden.Case) {
	g = golden.Case{Name: c.Name, Fingerprint: c.Fingerprint, Blessed: e.stamp, Pins: []golden.Pin{}}
	caseChanged := was != nil && was.Fingerprint != c.Fingerprint
	if caseChanged {
		e.row(place, "fingerprint", was.Fingerprint, c.Fingerprint, "the case itself changed")
	}
	for _, m := range c.Measurements {
		if m.Pin == nil {
			continue
		}
		pin, old := golden.NewPin(m), was.Pin(m.Name)
		if old == nil {
			e.row(place, m.Name, blank, shown(pin), "new")
			g.Pins = append(g.Pins, pin)
			continue
		}
		distance, what := old.Distance(m)
		if before := float64(old.Magnitude()); len(old.Value) == 1 && strings.HasPrefix(what, "moved") && before != 0 {
			what = fmt.Sprintf("moved by %+.3g%%", 100*(float64(m.Value)-before)/math.Abs(before)) // the row gives both values
		}
		e.moved = e.moved || distance > 1 && !caseChanged
		if distance <= 1 && !caseChanged {
			pin.Value = old.Value
		}
		if before, after := math.Abs(float64(old.Magnitude())), math.Abs(float64(pin.Magnitude())); m.Reference && distance > 1 && after > before && matters(old.Magnitude(), m) {
			e.worse = append(e.worse, fmt.Sprintf("%s: %s, from %.6g to %.6g", place, m.Name, before, after))
			what = "worse: " + what
		}
		tolerance := old.ToleranceChange(m)
		if tolerance == "" {
			pin.Tolerance = old.Tolerance
		}
		if change := strings.Trim(what+"; "+tolerance, "; "); change != "" {
			e.row(place, m.Name, shown(*old), shown(pin), change)
		}
		g.Pins = append(g.Pins, pin)
	}
	if was != nil {
		for _, old := range was.Pins {
			if g.Pin(old.Name) == nil {
				e.row(place, old.Name, shown(old), blank, "removed: it is no longer pinned")
			}
		}
	}
	return g
}

// removeOrphans removes the goldens of checks that are gone. A file that does not read
// as a golden may be anything, and is left to its owner.
func (e *editor) removeOrphans() error {
	ids, err := e.Goldens.Checks()
	for _, id := range slices.DeleteFunc(ids, e.defines) {
		if _, unreadable := e.Goldens.Load(id); unreadable != nil {
			e.row(id, blank, blank, blank, fmt.Sprintf("left alone; move it away: %v", unreadable))
			continue
		}
		e.row(id, blank, blank, blank, "removed: there is no such check")
		e.files = append(e.files, &golden.File{Check: id})
	}
	return err
}

func shown(p golden.Pin) string {
	if len(p.Value) > 1 {
		return fmt.Sprintf("%d samples, peak %.6g", len(p.Value), p.Magnitude())
	}
	return fmt.Sprintf("%.10g", p.Magnitude())
}
