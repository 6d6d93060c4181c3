package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tdie/tdie/verify/result"
)

// digits formats v to n significant digits, with a short exponent: 1.8e-4.
func digits(v float64, n int) string {
	if v == 0 {
		return "0"
	}
	if size := math.Abs(v); size >= 1e-3 && size < math.Pow10(max(n, usualDigits)) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', n-1, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	mantissa, exponent, ok := strings.Cut(strconv.FormatFloat(v, 'e', n-1, 64), "e")
	if !ok {
		return mantissa // NaN or an infinity
	}
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	e, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(e)
}

// number formats a count in full, and anything else to n significant digits.
func number(v result.Number, n int) string {
	if f := float64(v); f == math.Trunc(f) && f != 0 && math.Abs(f) < 1e6 {
		return strconv.FormatFloat(f, 'f', 0, 64)
	}
	return digits(float64(v), n)
}

// usualDigits is the precision of a table, and allDigits tells any two float64 apart.
const usualDigits, allDigits = 4, 17

// digitsApart returns the precision that tells a from b, if they differ.
func digitsApart(a, b result.Number) int {
	n := usualDigits
	for a != b && a.Finite() && n < allDigits && number(a, n) == number(b, n) {
		n++
	}
	return n
}

// headroom says how far a value is from its limit. Within a factor of two it is
// a percentage of the bound, negative once the limit is broken; further away it
// is a factor. Where no ratio has meaning (a zero, opposite signs, a level in
// decibels) it is the signed distance, in the value's own unit.
func headroom(value result.Number, limit result.Limit, unit string) string {
	v, b := float64(value), float64(limit.Bound)
	slack, beyond := b-v, "over"
	if limit.Relation == result.AtLeast || limit.Relation == result.Above {
		slack, beyond = v-b, "under"
	}
	factor := math.Max(v/b, b/v)
	switch {
	case !value.Finite() || math.IsNaN(b):
		return "none"
	case limit.Relation == result.Equal && v == b:
		return "exact"
	case limit.Relation == result.Equal:
		return "off by " + signed(v-b)
	case slack == 0:
		return "at limit"
	case !(factor > 0) || math.IsInf(factor, 0) || (b < 0 && strings.HasPrefix(unit, "dB")):
		return signed(slack)
	case factor < 2:
		return signed(100*slack/math.Abs(b)) + "%"
	case slack > 0:
		return digits(factor, 2) + "×"
	}
	return digits(factor, 2) + "× " + beyond
}

func signed(v float64) string {
	if v > 0 && !math.IsInf(v, 0) {
		return "+" + digits(v, 2)
	}
	return digits(v, 2)
}

// toleranceUsed words a distance from the golden, given in tolerances.
func toleranceUsed(deviation result.Number) string {
	switch d := float64(deviation); {
	case !deviation.Finite():
		return "beyond tol."
	case d > 1:
		return digits(d, max(2, digitsApart(deviation, 1)-2)) + "× tol."
	case d > 0 && d < 0.01:
		return "<1% of tol."
	default:
		return fmt.Sprintf("%.0f%% of tol.", 100*d)
	}
}

func duration(seconds float64) string {
	if seconds < 60 {
		return fmt.Sprintf("%.1f s", seconds)
	}
	d := time.Duration(math.Round(seconds)) * time.Second
	return fmt.Sprintf("%d min %d s", d/time.Minute, d%time.Minute/time.Second)
}

// count words a number of things: "1 check", "3 checks".
func count(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
