package plain

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Span is a stretch of text at one level: 0 on the line, +1 raised, −1 lowered.
type Span struct {
	Text  string
	Level int
}

var (
	script   = regexp.MustCompile(`[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[_^](\{[^{}]+\}|[\pL\d]+)`)
	ordinary = strings.NewReplacer("⁻", "−", "⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")
)

// Spans finds Unicode's superscripts, which come from different fonts on most
// systems, and with formulas set also those written j_l and q^{N+1}. An
// underscore after a word, as in time_step, is left alone.
func Spans(s string, formulas bool) []Span {
	var spans []Span
	done := 0
	for _, match := range script.FindAllStringIndex(s, -1) {
		from, to := match[0], match[1]
		span := Span{ordinary.Replace(strings.Trim(s[from:to], "_^{}")), +1}
		if s[from] == '_' {
			span.Level = -1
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
