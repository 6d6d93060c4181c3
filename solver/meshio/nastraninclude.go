package meshio

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/fileio"
)

// Limits on INCLUDE. A deck and all that it includes share [MaxBytes].
const (
	maxIncludeDepth = 10 // as in Nastran itself
	maxIncludes     = 10_000
	maxIncludeLines = 32 // over which one name runs
)

// passage is a run of lines of one file, up to an INCLUDE or the end. fault is set if the
// file that the INCLUDE names cannot be read.
type passage struct {
	text   string
	before int // the place of the line before it
	fault  error
}

// includer replaces each INCLUDE of a deck by the file that it names.
type includer struct {
	*soup
	passages     []passage
	open         []openFile // the deck, and each file that is being included
	bytes, lines int        // read so far
	count        int        // of INCLUDE statements
}

type openFile struct {
	path string
	info fs.FileInfo
}

// expandIncludes returns the lines of a deck in the order in which Nastran reads them.
func expandIncludes(s *soup, text string) []passage {
	in := &includer{soup: s, bytes: len(text)}
	info, _ := os.Stat(s.path) // without it, a cycle is found one turn later
	in.expand(openFile{path: s.path, info: info}, text)
	return in.passages
}

func (in *includer) expand(file openFile, text string) {
	in.open = append(in.open, file)
	defer func() { in.open = in.open[:len(in.open)-1] }()
	sc := &scanner{soup: in.soup, text: text, number: in.lines}
	in.lines += strings.Count(text, "\n") + 1
	for start, before := 0, sc.number; in.err == nil; start, before = sc.pos, sc.number {
		if !nextInclude(sc) {
			in.passages = append(in.passages, passage{text: text[start:], before: before})
			return
		}
		in.passages = append(in.passages, passage{text: text[start:sc.start], before: before})
		last, at := len(in.passages)-1, sc.here()
		name := includedName(sc)
		if err := in.include(at, name); err != nil {
			in.passages[last].fault = fmt.Errorf("%s: INCLUDE %q cannot be read: %w", in.place(at), name, err)
		}
	}
}

// nextInclude moves to just after the next INCLUDE, unless ENDDATA comes first.
func nextInclude(sc *scanner) bool {
	for sc.next() {
		line := strings.TrimLeftFunc(sc.rest, isSpace)
		if hasPrefixFold(line, "ENDDATA") {
			return false
		}
		if hasPrefixFold(line, "INCLUDE") {
			if sc.rest = line[len("INCLUDE"):]; sc.rest == "" || strings.ContainsAny(sc.rest[:1], " \t,'\"") {
				return true
			}
		}
	}
	return false
}

// includedName reads a file's name. In quotes it may run over several lines,
// and the blanks at their ends are no part of it.
func includedName(sc *scanner) string {
	at := sc.here()
	if sc.rest == "" {
		sc.need("the name of a file")
	}
	line := strings.TrimLeft(sc.rest, " \t,")
	if line == "" || line[0] != '\'' && line[0] != '"' {
		line, _, _ = strings.Cut(line, "$")
		return strings.TrimSpace(line)
	}
	mark, name := line[:1], ""
	sc.rest = line[1:]
	for range maxIncludeLines {
		part, _, closed := strings.Cut(sc.rest, mark)
		if name += strings.TrimSpace(part); closed {
			return name
		}
		if !sc.next() {
			break
		}
	}
	_ = sc.failf(at, "the name after INCLUDE has no closing quote")
	return ""
}

// include expands one file. It returns the error of a file that cannot be read,
// which matters only in the bulk data. A cycle or a limit ends the reading.
func (in *includer) include(at int, name string) error {
	if in.count++; in.count > maxIncludes {
		_ = in.failf(at, "there are more INCLUDE statements than the limit of %d", maxIncludes)
	}
	file, err := in.locate(name)
	if err != nil {
		return err
	}
	switch again := slices.IndexFunc(in.open, func(f openFile) bool { return os.SameFile(f.info, file.info) }); {
	case again >= 0:
		var cycle string
		for _, f := range in.open[again:] {
			cycle += filepath.Base(f.path) + " → "
		}
		_ = in.failf(at, "INCLUDE goes round in a cycle: %s%s", cycle, filepath.Base(file.path))
	case len(in.open) > maxIncludeDepth:
		_ = in.failf(at, "INCLUDE is nested deeper than the limit of %d", maxIncludeDepth)
	case file.info.Size() > int64(MaxBytes-in.bytes):
		_ = in.failf(at, "with %s, the deck is larger than the limit of %d MiB", file.path, MaxBytes>>20)
	default:
		data, err := fileio.Read(file.path, int64(MaxBytes-in.bytes))
		if err != nil {
			return err
		}
		in.bytes += len(data)
		in.included = append(in.included, includedFile{path: file.path, before: in.lines})
		in.expand(file, string(fileio.Text(data)))
	}
	return nil
}

// locate looks for a file beside the one that names it, and then beside the deck.
func (in *includer) locate(name string) (openFile, error) {
	if in.path == "" {
		return openFile{}, errors.New("the deck was not read from a file")
	}
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	paths := []string{name}
	if !filepath.IsAbs(name) {
		paths = []string{filepath.Join(filepath.Dir(in.open[len(in.open)-1].path), name), filepath.Join(filepath.Dir(in.path), name)}
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case err == nil && info.Mode().IsRegular():
			return openFile{path: path, info: info}, nil
		case err == nil:
			return openFile{}, fmt.Errorf("%s is not an ordinary file", path)
		case errors.Is(err, fs.ErrPermission):
			return openFile{}, err
		}
	}
	return openFile{}, fmt.Errorf("there is no file %s", paths[0])
}
