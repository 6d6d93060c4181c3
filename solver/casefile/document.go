package casefile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tdie/tdie/solver"
)

// document holds the tables and values of a case file, each with its line number.
// Its methods return no errors. The first error is kept in err, and any value
// that is read after it is meaningless.
type document struct {
	entries []entry
	err     error
}

// entry is a table or a value under its full, lower-case, dotted key.
type entry struct {
	key  string
	line int
	value
}

// value is a TOML value: the text of a scalar, or the items of a list.
type value struct {
	kind  unstable.Kind // an inline table is a Table too
	text  string
	items []value
}

// find returns the entry with a key, or nil.
func (d *document) find(key string) *entry {
	if i := slices.IndexFunc(d.entries, func(e entry) bool { return e.key == key }); i >= 0 {
		return &d.entries[i]
	}
	return nil
}

// line returns where a key, or anything under it, first appears; or else 0.
func (d *document) line(key string) int {
	for _, e := range d.entries {
		if e.key == key || strings.HasPrefix(e.key, key+".") {
			return e.line
		}
	}
	return 0
}

// has reports whether the file gives a key, or anything under it.
func (d *document) has(key string) bool { return d.line(key) > 0 }

// failAt records an error on a line, unless there is one already.
func (d *document) failAt(line int, format string, args ...any) {
	if d.err == nil {
		d.err = fmt.Errorf("line %d: %s", line, fmt.Sprintf(format, args...))
	}
}

// record records an error on the line of a key, or on that of its table if the key is absent.
func (d *document) record(key string, fault error) {
	if d.err != nil {
		return
	}
	table, _, _ := strings.Cut(key, ".")
	d.err = fault
	if line := max(d.line(key), d.line(table)); line > 0 {
		d.err = fmt.Errorf("line %d: %w", line, fault)
	}
}

// shorten prepares text from the file for a message: it blanks control characters,
// and cuts what is long.
func shorten(text string) string {
	const longest = 60
	text = strings.Map(func(r rune) rune {
		if r < ' ' || r == unicode.MaxASCII {
			return ' '
		}
		return r
	}, text)
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// String describes the value for a message.
func (v value) String() string {
	switch v.kind {
	case unstable.String:
		return "the text " + strconv.Quote(shorten(v.text))
	case unstable.Array:
		return fmt.Sprintf("a list of %d", len(v.items))
	case unstable.Table:
		return "a table"
	}
	return shorten(v.text)
}

// number returns the value of an integer or a float, or else NaN.
func (v value) number() float64 {
	digits := strings.ReplaceAll(v.text, "_", "")
	if n, err := strconv.ParseInt(digits, 0, 64); err == nil && v.kind == unstable.Integer {
		return float64(n)
	}
	if x, err := strconv.ParseFloat(digits, 64); err == nil && !math.IsInf(x, 0) && (v.kind == unstable.Integer || v.kind == unstable.Float) {
		return x
	}
	return math.NaN()
}

// failf records an error in the value of a key.
func (d *document) failf(key, format string, args ...any) {
	d.record(key, &solver.CaseError{Key: key, Cause: fmt.Sprintf(format, args...)})
}

// recordValidation records an error of [solver.Case.Validate], with the line of its key.
func (d *document) recordValidation(err error) {
	if fault, ok := errors.AsType[*solver.CaseError](err); ok {
		d.record(fault.Key, err)
	} else if d.err == nil {
		d.err = err
	}
}
