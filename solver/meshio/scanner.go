package meshio

import (
	"errors"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"
)

// scanner reads a text line by line, and each line word by word. It reports
// faults to the soup, and after one it finds no more lines.
type scanner struct {
	*soup
	text       string
	start, pos int    // offsets of the current line and of the next
	number     int    // of the current line
	rest       string // what is unread of the current line
}

// here returns the current place.
func (sc *scanner) here() int {
	if sc.binary {
		return sc.start
	}
	return sc.number
}

func (sc *scanner) fail(format string, args ...any) { _ = sc.failf(sc.here(), format, args...) }

// next moves to the next line that is not blank.
func (sc *scanner) next() bool {
	for sc.err == nil && sc.pos < len(sc.text) {
		line, _, _ := strings.Cut(sc.text[sc.pos:], "\n")
		sc.start, sc.pos = sc.pos, min(len(sc.text), sc.pos+len(line)+1)
		sc.number++
		if sc.rest = strings.TrimRightFunc(line, isSpace); sc.rest != "" {
			return true
		}
	}
	sc.rest = ""
	return false
}

// need moves to the next line, which must exist.
func (sc *scanner) need(what string) bool {
	if !sc.next() {
		sc.fail("the file is truncated: it ends where %s should follow", what)
	}
	return sc.err == nil
}

// isSpace includes padding, and the byte-order marks left by joining files.
func isSpace(r rune) bool { return r == 0 || r == '\uFEFF' || unicode.IsSpace(r) }

// word returns the next word of the line, or "" at its end.
func (sc *scanner) word() string {
	line := strings.TrimLeftFunc(sc.rest, isSpace)
	end := strings.IndexFunc(line, isSpace)
	if end < 0 {
		end = len(line)
	}
	sc.rest = line[end:]
	return line[:end]
}

// value returns the next word, which must exist.
func (sc *scanner) value(what string) string {
	word := sc.word()
	if word == "" {
		sc.fail("the line is truncated: it ends where %s should follow", what)
	}
	return word
}

// done checks that the line holds nothing more.
func (sc *scanner) done() {
	if word := sc.word(); word != "" {
		sc.fail("expected the end of the line, found %s", quote(word))
	}
}

func (sc *scanner) integer(what string) int { return sc.parseInt(sc.here(), sc.value(what), what) }

func (sc *scanner) real(what string) float64 { return sc.parseReal(sc.here(), sc.value(what), what) }

func (sc *scanner) point() r3.Vec {
	return r3.Vec{X: sc.real("a coordinate"), Y: sc.real("a coordinate"), Z: sc.real("a coordinate")}
}

func (s *soup) parseInt(at int, word, what string) int {
	n, err := strconv.Atoi(word)
	if err != nil {
		_ = s.failf(at, "expected %s, found %s", what, quote(word))
		return 0
	}
	return n
}

var fortran = strings.NewReplacer("D", "e", "d", "e", ",", ".", "\u2212", "-")

// parseReal also takes Fortran's D exponent, and the decimal comma that some
// exporters write under a continental locale. An overflow gives an infinity.
func (s *soup) parseReal(at int, word, what string) float64 {
	x, err := strconv.ParseFloat(word, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(fortran.Replace(word), 64)
		if strings.HasSuffix(word, ",") {
			err = strconv.ErrSyntax
		} else if !s.commas && strings.Contains(word, ",") {
			s.commas = true
			s.warnf("%s: commas are read as decimal points, as in %s", s.place(at), quote(word))
		}
	}
	if errors.Is(err, strconv.ErrSyntax) {
		_ = s.failf(at, "expected %s, found %s", what, quote(word))
	}
	return x
}

// quote makes a file's text fit for a message.
func quote(text string) string {
	const longest = 40
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "…"
	}
	return strconv.Quote(text)
}
