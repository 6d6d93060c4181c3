package certify

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// goldensOf returns a case's goldens, or nil if it has none that are usable, and the
// message for a pinned measurement that finds no golden among them.
func (s Suite) goldensOf(id string, c *result.Case) (*golden.Case, string) {
	path := s.Goldens.Path(id)
	file, err := s.Goldens.Load(id)
	switch g := file.Case(c.Name); {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Sprintf("no golden: %s is missing", path)
	case err != nil:
		return nil, fmt.Sprintf("no golden: %s is unreadable", path)
	case g == nil:
		return nil, fmt.Sprintf("no golden: %s lacks this case", path)
	case g.Fingerprint != c.Fingerprint:
		return nil, fmt.Sprintf("no golden: %s was made for a different case", path)
	default:
		return g, fmt.Sprintf("no golden: %s lacks this measurement", path)
	}
}

// judge compares a case with its limits and its goldens, and sets its verdicts.
func (s Suite) judge(id string, c *result.Case) {
	goldens, absent := s.goldensOf(id, c)
	for i := range c.Measurements {
		m := &c.Measurements[i]
		if pin := goldens.Pin(m.Name); pin != nil {
			pin.Hold(m)
		} else if m.Pin != nil {
			m.Detail = absent
		}
		if change := s.limitChange(id, goldens, *m); change != "" {
			m.LimitChanged, m.Detail = true, strings.TrimPrefix(m.Detail+"; "+change, "; ")
		}
		if !m.Holds() {
			m.Detail = failure(*m)
		}
	}
	if goldens != nil {
		// A case that broke a limit, as by blowing up, may have had no more to measure.
		broken := slices.ContainsFunc(c.Measurements, func(m result.Measurement) bool { return !m.Holds() })
		if c.Error == "" && !broken {
			addUnrecorded(c, goldens, s.Goldens.Path(id))
		}
		c.Blessed = result.Blessed{Reason: goldens.Blessed.Reason, Date: goldens.Blessed.Date, Commit: goldens.Blessed.Commit}
	}
	c.Judge()
}

// failure explains a measurement that does not hold, and keeps any account of its drift.
func failure(m result.Measurement) string {
	if !m.Finite() {
		return "not a finite number"
	}
	text := strings.Replace(fmt.Sprintf("%.6g is not %s %.6g: %s", m.Value, m.Limit.Relation, m.Limit.Bound, m.Limit.Reason), "not = ", "not ", 1)
	if m.Golden != nil && m.Detail != "" {
		text += "; " + m.Detail
	}
	return text
}

// addUnrecorded adds a missing measurement for each pin or limit in the goldens that
// the case no longer measures, so that deleting a measurement cannot pass unseen.
func addUnrecorded(c *result.Case, goldens *golden.Case, path string) {
	for _, pin := range goldens.Pins {
		if c.Measurement(pin.Name) == nil {
			c.Measurements = append(c.Measurements, result.Measurement{
				Name: pin.Name, Unit: pin.Unit, Value: noValue, Golden: new(pin.Magnitude()), Unrecorded: true,
				Detail: fmt.Sprintf("orphaned golden: %s pins it, but it is no longer measured", path),
			})
		}
	}
	for _, limit := range goldens.Limits {
		if c.Measurement(limit.Name) == nil {
			c.Measurements = append(c.Measurements, result.Measurement{
				Name: limit.Name, Value: noValue, Unrecorded: true,
				Detail: fmt.Sprintf("orphaned limit: %s holds it to %v, but it is no longer measured", path, limit),
			})
		}
	}
}

// limitChange says how a measurement's limit differs from the one that was blessed.
// A new limit counts only in a built-in check, so that a later release can add limits
// to users' cases without making them drift.
func (s Suite) limitChange(id string, goldens *golden.Case, m result.Measurement) string {
	if blessed := goldens.Limit(m.Name); blessed != nil {
		return blessed.Change(m)
	}
	builtIn := slices.ContainsFunc(s.Checks, func(ch check.Check) bool { return ch.ID == id && ch.BuiltIn })
	if builtIn && m.Limit != nil && goldens != nil && len(goldens.Limits) > 0 {
		return "the limit is new, and has not been blessed"
	}
	return ""
}

// input returns a case's fingerprint and a hash of its goldens, by which [Merge] tells
// that every shard saw the same ones. The file may be nil.
func input(id string, c check.Case, file *golden.File) result.Input {
	var held golden.Case
	if g := file.Case(c.Name); g != nil {
		held = golden.Case{Fingerprint: g.Fingerprint, Pins: g.Pins, Limits: g.Limits}
	}
	text, _ := json.Marshal(held)
	sum := sha256.Sum256(text)
	return result.Input{Case: id + "/" + c.Name, Fingerprint: c.Fingerprint(), Goldens: hex.EncodeToString(sum[:hashBytes])}
}

func (s Suite) defines(id string) bool {
	return slices.ContainsFunc(s.Checks, func(ch check.Check) bool { return ch.ID == id })
}

// audit lists the problems with the golden files: a file that belongs to no check
// and, among the checks that run, one that is unreadable, or that holds a case which
// has been changed or is in no tier any more.
func (s Suite) audit(run *result.Run) (problems []string, err error) {
	ids, err := s.Goldens.Checks()
	if err != nil {
		return nil, err
	}
	for _, id := range ids {
		path := s.Goldens.Path(id)
		if !s.defines(id) {
			problems = append(problems, fmt.Sprintf("orphaned golden %s: there is no check %q", path, id))
			continue
		}
		if run.Check(id) == nil {
			continue
		}
		file, err := s.Goldens.Load(id)
		if err != nil {
			problems = append(problems, fmt.Sprintf("unreadable golden %v", err))
			continue
		}
		for _, g := range file.Cases {
			if def, ok := s.definition(id, g.Name); !ok {
				problems = append(problems, fmt.Sprintf("orphaned golden in %s: there is no case %q", path, g.Name))
			} else if run.Case(id, g.Name) != nil && def.Fingerprint() != g.Fingerprint {
				problems = append(problems, fmt.Sprintf("the golden of %q in %s was made for a different case: its fingerprint is %s, not %s",
					g.Name, path, g.Fingerprint, def.Fingerprint()))
			}
		}
	}
	return problems, nil
}
