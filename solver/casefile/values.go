package casefile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tdie/tdie/solver/field"
)

func (d *document) require(keys ...string) {
	for _, key := range keys {
		if !d.has(key) {
			d.failf(key, "is required, and missing")
		}
	}
}

// finite returns the number that v holds, which must be finite.
func (d *document) finite(key string, v value) float64 {
	x := v.number()
	if math.IsNaN(x) {
		d.failf(key, "expected a finite number, found %v", v)
		return 0
	}
	return x
}

// number returns the number under a key, or fallback if the key is absent.
func (d *document) number(key string, fallback float64) float64 {
	if e := d.find(key); e != nil {
		return d.finite(key, e.value)
	}
	return fallback
}

// positive is number for a value that must be above zero.
func (d *document) positive(key string, fallback float64) float64 {
	x := d.number(key, fallback)
	if x <= 0 && d.has(key) {
		d.failf(key, "must be positive, not %g", x)
	}
	return x
}

// integer returns the whole number from low to high under a key, or fallback if the
// key is absent. It may be written as a float, such as 2e3.
func (d *document) integer(key string, fallback, low, high int) int {
	x := d.number(key, float64(fallback))
	if d.has(key) && (x != math.Trunc(x) || x < float64(low) || x > float64(high)) {
		d.failf(key, "must be a whole number from %d to %d, not %v", low, high, d.find(key).value)
		return fallback
	}
	return int(x)
}

// boolean returns the true or false under a key, or fallback if the key is absent.
func (d *document) boolean(key string, fallback bool) bool {
	e := d.find(key)
	if e == nil {
		return fallback
	}
	if e.kind != unstable.Bool {
		d.failf(key, "expected true or false, without quotes; found %v", e.value)
	}
	return e.text == "true"
}

// text returns the string under a key, or "" if the key is absent.
func (d *document) text(key string) string {
	e := d.find(key)
	if e == nil {
		return ""
	}
	if e.kind != unstable.String || strings.TrimSpace(e.text) == "" {
		d.failf(key, "expected a name in quotes, found %v", e.value)
	}
	return e.text
}

// choice returns the index of a key's value among names, or 0 if it is absent.
func (d *document) choice(key string, names ...string) int {
	given := d.text(key)
	i := slices.Index(names, strings.ToLower(strings.TrimSpace(given)))
	if i < 0 && d.has(key) {
		d.failf(key, "%q is not one of %s; the nearest is %q", shorten(given), strings.Join(names, ", "), nearest(strings.ToLower(given), names))
	}
	return max(i, 0)
}

// polarization reads theta or phi, or their radar names: with z up, vertical is θ̂
// and horizontal is φ̂.
func (d *document) polarization(key string) field.Polarization {
	given := d.text(key)
	switch strings.ToLower(strings.TrimSpace(given)) {
	case "", "theta", "θ", "v", "vv", "vertical":
		return field.Theta
	case "phi", "φ", "h", "hh", "horizontal":
		return field.Phi
	case "vh", "hv":
		d.failf(key, "%q names a receiver too: give the incident wave's, V or H; rcs.csv holds both scattered polarizations", given)
	default:
		d.failf(key, "%q is not one of theta (also V or VV) and phi (also H or HH)", shorten(given))
	}
	return field.Theta
}

// tuple returns a list of exactly n numbers. form describes such a list for a message.
func (d *document) tuple(key string, v value, n int, form string) []float64 {
	numbers := make([]float64, n)
	if len(v.items) != n {
		d.failf(key, "expected %s, found %v", form, v)
		return numbers
	}
	for i, item := range v.items {
		numbers[i] = d.finite(key, item)
	}
	return numbers
}

// series returns one number, a list, or a range {from, to, step}, of at most
// limit values. It returns nil if the key is absent.
func (d *document) series(key string, limit int) (values []float64) {
	e := d.find(key)
	switch {
	case !d.has(key):
		return nil
	case d.has(key+".from") || e == nil || e.kind == unstable.Table:
		return d.expandRange(key, limit)
	case e.kind != unstable.Array:
		return []float64{d.finite(key, e.value)}
	case len(e.items) == 0:
		d.failf(key, "the list is empty: leave the key out to get the default")
	case len(e.items) > limit:
		d.failf(key, "%d values are more than the limit of %d", len(e.items), limit)
	}
	for _, item := range e.items {
		values = append(values, d.finite(key, item))
	}
	return values
}

// expandRange returns the values of a range {from, to, step}, which includes its end.
func (d *document) expandRange(key string, limit int) []float64 {
	for _, part := range rangeKeys {
		if !d.has(key + "." + part) {
			d.failf(key, "the range has no %q: write {from = …, to = …, step = …}", part)
		}
	}
	from, to, step := d.number(key+".from", 0), d.number(key+".to", 0), d.number(key+".step", 1)
	const slack = 1e-6 // keeps the end of a range whose step, like 0.1, is not exact
	count := math.Floor((to-from)/step+slack) + 1
	switch {
	case step == 0 || count < 1:
		d.failf(key, "a step of %g does not lead from %g to %g", step, from, to)
	case count > float64(limit):
		d.failf(key, "the range has %.10g values, and the limit is %d", count, limit)
	}
	if d.err != nil {
		return nil
	}
	return progression(from, to, step, int(count))
}

// progression returns from + i·step for i < count. It rounds each value to the
// decimal that the user meant: 0.3, not 0.30000000000000004.
func progression(from, to, step float64, count int) []float64 {
	const digits = 12 // kept after the leading digit of the largest value
	decimals := max(0, digits-int(math.Log10(max(math.Abs(from), math.Abs(to), math.Abs(step)))))
	values := make([]float64, count)
	for i := range values {
		x := min(max(from+float64(i)*step, min(from, to)), max(from, to))
		if values[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', decimals, 64), 64); values[i] == 0 {
			values[i] = 0 // not −0
		}
	}
	return values
}
