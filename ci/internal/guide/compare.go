package guide

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const elision = "..."

var (
	colour  = regexp.MustCompile("\x1b\\[[0-9;]*m")
	rule    = regexp.MustCompile(`─+`)
	decimal = regexp.MustCompile(`\d+\.\d+`)
)

// compare returns an error unless the output is the lines shown, all and in order. A
// line that is just "..." stands for any number of lines. Blank lines do not count.
func compare(shown []string, output string) error {
	want, got := tidy(shown), tidy(strings.Split(colour.ReplaceAllString(output, ""), "\n"))
	// reached[j] is whether the lines shown so far can account for got[:j].
	reached := make([]bool, len(got)+1)
	reached[0] = true
	for _, line := range want {
		next, found := make([]bool, len(reached)), false
		for j := range next {
			if line == elision {
				next[j] = found || reached[j]
			} else {
				next[j] = j > 0 && reached[j-1] && sameLine(line, got[j-1])
			}
			found = found || next[j]
		}
		if !found {
			return fmt.Errorf("it does not print %q there", line)
		}
		reached = next
	}
	if !reached[len(got)] {
		return errors.New("it prints more than is shown")
	}
	return nil
}

// tidy drops blank lines, and the widths of spaces and of a table's rules.
func tidy(lines []string) (kept []string) {
	for _, line := range lines {
		if words := strings.Fields(line); len(words) > 0 {
			kept = append(kept, rule.ReplaceAllString(strings.Join(words, " "), "─"))
		}
	}
	return kept
}

// sameLine reports whether a line is as shown, but for elided text and rounding.
func sameLine(shown, got string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(decimal.ReplaceAllString(shown, "\x00")), regexp.QuoteMeta(elision), ".*")
	match := regexp.MustCompile("^" + strings.ReplaceAll(pattern, "\x00", "("+decimal.String()+")") + "$").FindStringSubmatch(got)
	if match == nil {
		return false
	}
	for i, number := range decimal.FindAllString(shown, -1) {
		if !sameNumber(number, match[i+1]) {
			return false
		}
	}
	return true
}

// sameNumber allows for another processor's rounding, which may move a value by a part
// in 10⁹, and so change its last printed digit by one. A number of one or two digits is
// taken for a setting or a limit, and must be exact.
func sameNumber(shown, got string) bool {
	const rounding, exactDigits = 1e-9, 2
	whole, fraction, _ := strings.Cut(shown, ".")
	if len(strings.TrimLeft(whole+fraction, "0")) <= exactDigits {
		return shown == got
	}
	want, _ := strconv.ParseFloat(shown, 64) // both match decimal
	value, _ := strconv.ParseFloat(got, 64)
	return math.Abs(value-want) <= math.Pow10(-len(fraction))+rounding*want
}
