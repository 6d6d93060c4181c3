package plain

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Level is the height of some text in its line.
type Level int

// The levels.
const (
	Subscript Level = iota - 1
	Baseline
	Superscript
)

// Span is a stretch of text at one level.
type Span struct {
	Text  string
	Level Level
}

var (
	script   = regexp.MustCompile(`[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[_^](\{[^{}]+\}|[\pL\d]+)`)
	ordinary = strings.NewReplacer("⁻", "−", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// Spans splits a line at its superscripts and subscripts. Unicode's superscript digits
// always count, since most systems take them from several fonts. With formulas set,
// so do those written j_l and q^{N+1}, but not an underscore after a word, as in time_step.
func Spans(s string, formulas bool) []Span {
	var spans []Span
	done := 0
	for _, match := range script.FindAllStringIndex(s, -1) {
		from, to := match[0], match[1]
		span := Span{Text: ordinary.Replace(strings.Trim(s[from:to], "_^{}")), Level: Superscript}
		if s[from] == '_' {
			span.Level = Subscript
		}
		if s[from] == '^' && !formulas || s[from] == '_' && (!formulas || !endsInSymbol(s[:from])) {
			continue
		}
		spans, done = append(spans, Span{Text: s[done:from]}, span), to
	}
	return append(spans, Span{Text: s[done:]})
}

// endsInSymbol reports whether s ends in something that can carry a subscript:
// a sign, a Greek letter, or a Latin letter that is not part of a word.
func endsInSymbol(s string) bool {
	last, size := utf8.DecodeLastRuneInString(s)
	before, _ := utf8.DecodeLastRuneInString(s[:len(s)-size])
	latin := func(r rune) bool { return r == '_' || r < utf8.RuneSelf && unicode.IsLetter(r) }
	return s != "" && last != ' ' && (!latin(last) || !latin(before))
}
