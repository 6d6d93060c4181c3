package meshio

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r3"
)

// scanner reads a text line by line, and each line word by word. It reports
// errors to the soup, and after one it finds no more lines.
type scanner struct {
	*soup
	text       string
	start, pos int    // offsets of the current line and of the next
	number     int    // of the current line
	rest       string // what is unread of the current line

	// Some formats let records ignore line breaks. The first record that does so is
	// noted, since it is the likely cause of any later error.
	freeForm  bool  // the format allows it
	wrapped   bool  // a record has run on to the next line
	shared    bool  // a record has begun on the line of another
	irregular error // describes the first such record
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

// isSpace reports whether r is white space, zero padding, or a byte-order mark left by
// joining files.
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
	const short = "the line is truncated: it ends where %s should follow"
	word := sc.word()
	if word == "" && sc.freeForm {
		sc.noteIrregular(&sc.wrapped, short, what)
		sc.need(what)
		return sc.word()
	}
	if word == "" {
		sc.fail(short, what)
	}
	return word
}

// noteIrregular sets sc.wrapped or sc.shared, and describes the record if it is the first.
func (sc *scanner) noteIrregular(kind *bool, format, detail string) {
	if *kind = true; sc.irregular == nil && sc.err == nil {
		sc.irregular = fmt.Errorf("%s: "+format, sc.place(sc.here()), detail)
	}
}

// beginRecord moves to the next record of a free-form text, on this line or the next.
func (sc *scanner) beginRecord(what string) bool {
	if sc.rest = strings.TrimLeftFunc(sc.rest, isSpace); sc.rest == "" {
		return sc.need(what)
	}
	if !sc.shared {
		sc.noteIrregular(&sc.shared, "expected the end of the line, found %s", quote(sc.rest))
	}
	return sc.err == nil
}

// endRecords ends a run of free-form records. It adds the first irregular record to any
// error. It warns if some lines were short and others long, since a spare value may
// then have hidden a missing one.
func (sc *scanner) endRecords() {
	switch {
	case sc.err != nil && sc.irregular != nil:
		sc.err = fmt.Errorf("%w; and read on regardless of lines, %w", sc.irregular, sc.err)
	case sc.wrapped && sc.shared:
		sc.warnf("%v; the records are read regardless of lines", sc.irregular)
	}
	sc.wrapped, sc.shared, sc.irregular = false, false, nil
}

// endLine checks that the line holds nothing more.
func (sc *scanner) endLine() {
	if word := sc.word(); word != "" {
		sc.fail("expected the end of the line, found %s", quote(word))
	}
}

func (sc *scanner) integer(what string) int { return sc.parseInt(sc.here(), sc.value(what), what) }

func (sc *scanner) real(what string) float64 { return sc.parseReal(sc.here(), sc.value(what), what) }

func (sc *scanner) point() r3.Vec {
	return r3.Vec{X: sc.real("a coordinate"), Y: sc.real("a coordinate"), Z: sc.real("a coordinate")}
}

// take returns the next n bytes of a binary file, or "" after an error.
func (sc *scanner) take(n int) string {
	if n > len(sc.text)-sc.pos {
		sc.fail("the file is truncated: it ends inside a record")
	}
	if sc.err != nil {
		return ""
	}
	sc.pos += n
	return sc.text[sc.pos-n : sc.pos]
}

// unsigned reads a binary integer of up to eight bytes.
func (sc *scanner) unsigned(order binary.ByteOrder, bytes int) (n uint64) {
	word := sc.take(bytes)
	for i := range len(word) {
		if order == binary.LittleEndian {
			i = len(word) - 1 - i
		}
		n = n<<8 | uint64(word[i])
	}
	return n
}

func (s *soup) parseInt(at int, word, what string) int {
	n, err := strconv.Atoi(word)
	if err != nil {
		_ = s.failf(at, "expected %s, found %s", what, quote(word))
		return 0
	}
	return n
}

// realSpellings rewrites Fortran's D exponent, a decimal comma and a typographic minus.
var realSpellings = strings.NewReplacer("D", "e", "d", "e", ",", ".", "\u2212", "-")

// parseReal parses a real number. It also takes Fortran's D exponent, and the decimal
// comma that some exporters write in a continental locale. An overflow gives an infinity.
func (s *soup) parseReal(at int, word, what string) float64 {
	x, err := strconv.ParseFloat(word, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		x, err = strconv.ParseFloat(realSpellings.Replace(word), 64)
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

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// quote prepares text from the file for a message: it is quoted, and cut if it is long.
func quote(text string) string {
	const longest = 40
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "…"
	}
	return strconv.Quote(text)
}
