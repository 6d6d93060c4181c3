package casefile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/tdie/tdie/solver/fileio"
)

// What word processors, mail programs and web pages put for TOML's ASCII.
const (
	curlyDouble = "“”„‟«»″"
	curlySingle = "‘’‚‛′"
	dashes      = "−–‐‑"
)

// plainText decodes a case file, and undoes typography outside its strings and
// comments: curly quotes, dashes for minus signs, and unusual or invisible
// spaces. Valid TOML has none of them there, so its meaning cannot change.
func plainText(data []byte) []byte {
	text := decodeLegacy(fileio.Text(data))
	plain := make([]byte, 0, len(text))
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		piece := text[:size]
		switch {
		case r == '#':
			piece, _, _ = strings.Cut(text, "\n")
			size = len(piece)
		case r == '"' || strings.ContainsRune(curlyDouble, r):
			piece, size = quoted(text, `"`, curlyDouble)
		case r == '\'' || strings.ContainsRune(curlySingle, r):
			piece, size = quoted(text, "'", curlySingle)
		case strings.ContainsRune(dashes, r):
			piece = "-"
		case unicode.Is(unicode.Zs, r):
			piece = " "
		case unicode.Is(unicode.Cf, r):
			piece = ""
		}
		plain, text = append(plain, piece...), text[size:]
	}
	return plain
}

// decodeLegacy reads each byte that is not valid UTF-8 as Windows-1252.
func decodeLegacy(data []byte) string {
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// quoted returns the string literal at the start of text, with straight quotes, and
// the number of bytes that it takes up in text. If a straight quote opens it, a
// curly one closes it only when the line has no second straight one.
func quoted(text, straight, curly string) (plain string, size int) {
	if triple := strings.Repeat(straight, 3); strings.HasPrefix(text, triple) {
		if body, _, closed := strings.Cut(text[len(triple):], triple); closed {
			text = text[:len(body)+2*len(triple)]
		}
		return text, len(text)
	}
	_, start := utf8.DecodeRuneInString(text)
	end := -1
	if start == len(straight) {
		end = closingQuote(text[start:], straight)
	}
	if end < 0 {
		end = closingQuote(text[start:], straight+curly)
	}
	if end < 0 {
		line, _, _ := strings.Cut(text, "\n")
		return straight + line[start:], len(line)
	}
	_, last := utf8.DecodeRuneInString(text[start+end:])
	return straight + text[start:start+end] + straight, start + end + last
}

// closingQuote returns the offset of the first of the given quotes on the line, or -1.
// It skips a quote that a backslash escapes in a double-quoted string, and a ’
// before a letter, which is an apostrophe.
func closingQuote(text, quotes string) int {
	const longestString = 4096 // bytes; bounds the work on a line full of open quotes
	escaped := false
	for i, r := range text {
		if r == '\n' || i > longestString {
			break
		}
		next, _ := utf8.DecodeRuneInString(text[i+utf8.RuneLen(r):])
		if apostrophe := r == '’' && unicode.IsLetter(next); !escaped && !apostrophe && strings.ContainsRune(quotes, r) {
			return i
		}
		escaped = !escaped && r == '\\' && quotes[0] == '"'
	}
	return -1
}

// strayCharacter names the first character that is not ASCII between a syntax error
// and the end of that word, or returns "". The TOML parser would name only its
// first byte.
func strayCharacter(fromFault []byte) string {
	const longestWord = 100 // bytes
	for _, r := range string(fromFault[:min(len(fromFault), longestWord)]) {
		switch {
		case r >= utf8.RuneSelf:
			return fmt.Sprintf("unexpected character %#U", r)
		case unicode.IsSpace(r):
			return ""
		}
	}
	return ""
}
