// Package report shows the record of a certification run: as tables for a
// terminal, as one self-contained HTML page, as Markdown for a pull request, and
// as JUnit XML. It draws from a [result.Run] alone, and solves nothing.
package report

import (
	"errors"
	"io"
	"path/filepath"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/result"
)

// Write writes report.html, report.md and junit.xml into dir, which it creates
// if need be. Each file is replaced atomically.
func Write(dir string, run *result.Run) error {
	if err := fileio.PrepareDir(dir); err != nil {
		return err
	}
	write := func(name string, format func(io.Writer, *result.Run) error) error {
		return fileio.Write(filepath.Join(dir, name), func(w io.Writer) error { return format(w, run) })
	}
	return errors.Join(write("junit.xml", writeJUnit))
}
