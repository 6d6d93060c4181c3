// Package golden stores the values that later runs must reproduce, and compares
// measurements with them.
//
// A golden is a value from a run that someone accepted, or blessed. A [Pin] is one
// golden with its tolerance, and a measurement that leaves that tolerance has drifted.
// A [Store] keeps one JSON [File] for each check.
package golden

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/tdie/tdie/verify/result"
)

// Format is the version of a golden file.
const Format = 1

// File holds the goldens of one check.
type File struct {
	Format int    `json:"format"`
	Check  string `json:"check"`
	Cases  []Case `json:"cases"`
}

// Case holds the goldens of one case.
type Case struct {
	Name string `json:"name"`
	// Fingerprint identifies the problem that the values were measured on.
	Fingerprint string   `json:"fingerprint"`
	Blessed     Blessing `json:"blessed"`
	Pins        []Pin    `json:"pins"`
	// Limits are absent from a case that was blessed before they were recorded.
	Limits []Limit `json:"limits,omitempty"`
}

// Blessing says when and why a case's goldens last changed.
type Blessing struct {
	Reason      string `json:"reason"`
	Date        string `json:"date"`
	Commit      string `json:"commit"`
	Uncommitted bool   `json:"uncommitted_changes,omitempty"`
	GoVersion   string `json:"go_version"`
	Kernel      string `json:"kernel"`
}

// Pin is one pinned number or series.
type Pin struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	// Stride is the number of time steps between samples of a waveform, else 0.
	Stride    int              `json:"stride,omitempty"`
	Tolerance result.Tolerance `json:"tolerance"`
	Value     Values           `json:"value"`
}

// Values is a pin's samples. In JSON a single sample is a bare number, and several are an array.
type Values []result.Number

// MarshalJSON implements [json.Marshaler].
func (v Values) MarshalJSON() ([]byte, error) {
	if len(v) == 1 {
		return json.Marshal(v[0])
	}
	return json.Marshal([]result.Number(v))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Values) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte("[")) {
		data = slices.Concat([]byte("["), data, []byte("]"))
	}
	return json.Unmarshal(data, (*[]result.Number)(v))
}

// Case returns the named case, or nil. A nil file has none.
func (f *File) Case(name string) *Case {
	if f != nil {
		if i := slices.IndexFunc(f.Cases, func(c Case) bool { return c.Name == name }); i >= 0 {
			return &f.Cases[i]
		}
	}
	return nil
}

// Pin returns the named pin, or nil. A nil case has none.
func (c *Case) Pin(name string) *Pin {
	if c != nil {
		if i := slices.IndexFunc(c.Pins, func(p Pin) bool { return p.Name == name }); i >= 0 {
			return &c.Pins[i]
		}
	}
	return nil
}

func (f *File) validate() error {
	if len(f.Cases) == 0 {
		return errors.New("it holds no case")
	}
	cases := map[string]bool{}
	for _, c := range f.Cases {
		if cases[c.Name] {
			return fmt.Errorf("case %q appears twice", c.Name)
		}
		cases[c.Name] = true
		pins := map[string]bool{}
		for _, p := range c.Pins {
			var cause string
			switch {
			case pins[p.Name]:
				cause = "appears twice"
			case len(p.Value) == 0:
				cause = "has no value"
			case !p.Magnitude().Finite():
				cause = "is not a finite number"
			case !p.Tolerance.Valid():
				cause = "has a negative tolerance"
			}
			if cause != "" {
				return fmt.Errorf("case %q: %q %s", c.Name, p.Name, cause)
			}
			pins[p.Name] = true
		}
	}
	return nil
}
