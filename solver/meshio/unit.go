package meshio

import (
	"fmt"
	"math"
	"strings"
)

// Unit is the length, in metres, of one unit of a file's coordinates.
type Unit float64

// The units that have names.
const (
	Unstated   Unit = 0 // the unit that the file declares, or else the metre
	Metre      Unit = 1
	Centimetre Unit = 0.01
	Millimetre Unit = 0.001
	Inch       Unit = 0.0254
)

var unitNames = []struct {
	unit  Unit
	names []string
}{
	{unit: Metre, names: []string{"m", "metre", "meter"}},
	{unit: Centimetre, names: []string{"cm", "centimetre", "centimeter"}},
	{unit: Millimetre, names: []string{"mm", "millimetre", "millimeter"}},
	{unit: Inch, names: []string{"in", "inch", "inches"}},
}

// ParseUnit returns the unit called m, cm, mm or in, in any letter case.
func ParseUnit(name string) (Unit, error) {
	word := strings.ToLower(strings.TrimSpace(name))
	for _, u := range unitNames {
		for i, known := range u.names {
			if word == known || i > 0 && word == known+"s" {
				return u.unit, nil
			}
		}
	}
	return Unstated, fmt.Errorf("%s is not a unit: use m, cm, mm or in", quote(name))
}

// String returns the unit's symbol, or else its length in metres.
func (u Unit) String() string {
	for _, known := range unitNames {
		if u.same(known.unit) {
			return known.names[0]
		}
	}
	return fmt.Sprintf("%.6g m", float64(u))
}

// same reports whether two units are equal, to the digits that a file gives them.
func (u Unit) same(v Unit) bool {
	const rounding = 1e-6
	return math.Abs(float64(u/v)-1) < rounding
}

// chooseUnit returns the unit that the caller asks for, or else the file's, or else the
// metre. A declared metre draws no warning, since many programs write it whatever
// the model's unit.
func (s *soup) chooseUnit(asked Unit) Unit {
	declared := s.unit != Unstated && !s.unit.same(Metre)
	if s.mixedUnits && asked != Unstated && !asked.same(s.unit) {
		s.warnf("the file declares several units: %v stands in for the first, %v, and the others keep their ratios to it", asked, s.unit)
	}
	switch {
	case asked == Unstated && declared:
		s.warnf("lengths are read in %v, the unit that the file declares", s.unit)
		return s.unit
	case asked == Unstated:
		return Metre
	case declared && !asked.same(s.unit):
		s.warnf("lengths are read in %v as asked, but the file declares the unit %v", asked, s.unit)
	}
	return asked
}
