package table

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// number is a parsed cell.
type number struct {
	value float64
	// mark is the decimal mark that the cell proves the file to use, or 0.
	mark byte
	// unsure is the mark of a cell such as 1,234, which value takes to be a
	// decimal mark but which may group thousands.
	unsure byte
}

var (
	typographic = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ", "∞", "inf", "°", "")
	// Fortran writes D or Q for E, and drops the letter before three digits.
	numeral   = regexp.MustCompile(`^([+-]?)([0-9., ]*[0-9][.,]?)(?:[edq]([+-]?[0-9]+)|([+-][0-9]{3}))?$`)
	thousands = regexp.MustCompile(`^[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+|(?:\.[0-9]{3})+|(?: [0-9]{3})+)$`)
	notFinite = regexp.MustCompile(`^([+-]?)(?:(inf|infinity|1[.,]#inf0*|\*{3,})|[qs]?nan(?:\(\w*\))?|1[.,]#(?:ind|[qs]nan)0*)(?:e\+0+)?$`)
)

// longestNumeral has room for the largest float64, written out in full.
const longestNumeral = 400

// parseNumber reads a number as programs and spreadsheets write it.
func parseNumber(cell string) (number, bool) {
	if n, ok := parsePlain(cell); ok || cell == "" || len(cell) > longestNumeral {
		return n, ok
	}
	cell = strings.TrimSpace(typographic.Replace(strings.ToLower(width.Fold.String(cell))))
	if m := notFinite.FindStringSubmatch(cell); m != nil {
		switch {
		case m[2] == "":
			return number{value: math.NaN()}, true
		case m[1] == "-":
			return number{value: math.Inf(-1)}, true
		}
		return number{value: math.Inf(1)}, true
	}
	m := numeral.FindStringSubmatch(cell)
	if m == nil {
		return number{}, false
	}
	sign, whole, exponent := m[1], m[2], m[3]+m[4]
	var fraction string
	var mark byte
	if i := strings.LastIndexAny(whole, ".,"); i >= 0 {
		if mark = whole[i]; strings.IndexByte(whole, mark) == i {
			whole, fraction = whole[:i], whole[i+1:]
		} else {
			mark = '.' + ',' - mark // a repeated mark groups thousands, so the other is the decimal one
		}
	}
	if strings.ContainsAny(whole, "., ") {
		if !thousands.MatchString(whole) {
			return number{}, false
		}
		whole = strings.NewReplacer(".", "", ",", "", " ", "").Replace(whole)
	}
	value, ok := parseFloat(sign + whole + "." + fraction + "e" + cmp.Or(exponent, "0"))
	return number{value: value, mark: mark}, ok
}

// parsePlain is the quick path: digits, at most one mark, and an E exponent.
func parsePlain(cell string) (number, bool) {
	at := -1
	for i := range len(cell) {
		switch c := cell[i]; {
		case (c == '.' || c == ',') && at < 0:
			at = i
		case (c < '0' || c > '9') && c != '+' && c != '-' && c != 'e' && c != 'E':
			return number{}, false
		}
	}
	value, ok := parseFloat(strings.Replace(cell, ",", ".", 1))
	n := number{value: value}
	if at >= 0 {
		if len(cell) == at+4 && thousands.MatchString(strings.TrimLeft(cell, "+-")) {
			n.unsure = cell[at]
		} else {
			n.mark = cell[at]
		}
	}
	return n, ok
}

// parseFloat lets a number beyond float64 be infinite.
func parseFloat(s string) (float64, bool) {
	value, err := strconv.ParseFloat(s, 64)
	return value, err == nil || errors.Is(err, strconv.ErrRange)
}

// Number reads one number outside a table, where a lone mark is a decimal one.
func Number(text string) (float64, bool) {
	n, ok := parseNumber(text)
	return n.value, ok
}
