// Package plain makes users' text safe to show, and fits it to a width.
package plain

import (
	"iter"
	"strconv"
	"strings"
	"unicode"
)

// Line returns s as one line of printable text. Tabs and line breaks become
// spaces. Other control characters, and those that reorder text or that XML
// forbids, are spelled out, as in \x1b.
func Line(s string) string {
	var b strings.Builder
	for _, r := range strings.ReplaceAll(s, "\r\n", "\n") { // invalid UTF-8 becomes U+FFFD
		switch {
		case r == '\t', r == '\n', r == '\r', r == '\u2028', r == '\u2029':
			b.WriteByte(' ')
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xfffe, r == 0xffff:
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Lines is [Line] for text whose line breaks matter, such as a stack trace.
func Lines(s string) string {
	lines := strings.Split(strings.TrimRight(s, "\r\n"), "\n")
	for i, line := range lines {
		lines[i] = Line(strings.TrimSuffix(line, "\r"))
	}
	return strings.Join(lines, "\n")
}

// Clip shortens s to at most n characters, ending in an ellipsis if it was longer.
func Clip(s string, n int) string {
	if runes := []rune(s); len(runes) > n {
		return string(runes[:n-1]) + "…"
	}
	return s
}

// Wrap breaks one line at spaces into lines no wider than limit, and breaks a
// word that is itself too wide, after a hyphen or a slash if it can. Leading spaces
// are kept on every line.
//
// tablewriter's wrapping would not serve: it knows only a terminal's widths, and it
// either leaves a long word too wide or breaks every line in mid-word.
func Wrap[T ~int | ~float64](s string, limit T, width func(string) T) []string {
	if width(s) <= limit {
		return []string{s}
	}
	text := strings.TrimLeft(s, " ")
	indent := s[:len(s)-len(text)]
	if 2*width(indent) > limit {
		indent = ""
	}
	var lines []string
	line := indent
	flush := func() { lines, line = append(lines, line), indent }
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ' ' }) {
		if line != indent {
			if width(line+" "+word) <= limit {
				line += " " + word
				continue
			}
			flush()
		}
		for part := range wordParts(word) {
			if line != indent && width(line+part) > limit {
				flush()
			}
			for _, r := range part {
				if line != indent && width(line+string(r)) > limit {
					flush()
				}
				line += string(r)
			}
		}
	}
	return append(lines, line)
}

// wordParts cuts a word after each hyphen, slash and underscore that follows a letter.
func wordParts(word string) iter.Seq[string] {
	return func(yield func(string) bool) {
		from, previous := 0, ' '
		for i, r := range word {
			if strings.ContainsRune("-/_", r) && unicode.IsLetter(previous) && i+1 < len(word) && !unicode.IsDigit(rune(word[i+1])) {
				if !yield(word[from : i+1]) {
					return
				}
				from = i + 1
			}
			previous = r
		}
		yield(word[from:])
	}
}
