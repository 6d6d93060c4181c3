package judge

import (
	"cmp"
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/internal/table"
)

const degree = math.Pi / 180

var (
	// quantity is a number and its unit.
	quantity = regexp.MustCompile(`^(.*[\d.])\s*(\pL*)$`)
	hertz    = regexp.MustCompile(`(?i)^(?:[kmgt]?hz)?$`)
)

func toDB(x float64) float64    { return 10 * math.Log10(x) }
func fromDB(db float64) float64 { return math.Pow(10, db/10) }

func wavelength(hz float64) float64 { return field.SpeedOfLight / hz }

// hertzIn returns the size of a unit of frequency, which is Hz by default.
func hertzIn(unit string) float64 {
	return cmp.Or(map[string]float64{"khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}[strings.ToLower(unit)], 1)
}

// parseQuantity splits a finite number from its unit, as in 0.3GHz.
func parseQuantity(text string) (value float64, unit string, ok bool) {
	m := quantity.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return 0, "", false
	}
	value, ok = table.Number(m[1])
	return value, strings.ToLower(m[2]), ok && finite(value)
}

func parseFrequency(text string) (hz float64, unit string, ok bool) {
	value, unit, ok := parseQuantity(text)
	hz = value * hertzIn(unit)
	return hz, unit, ok && hertz.MatchString(unit) && hz > 0 && finite(hz)
}

// scaled returns a copy of x times a factor.
func scaled(x []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}
