// Package report shows the record of a certification run: as tables for a
// terminal, as one self-contained HTML page, as Markdown for a pull request, and
// as JUnit XML. It draws from a [result.Run] alone, and solves nothing.
package report

import (
	"errors"
	"io"
	"path/filepath"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/internal/chart"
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
	return errors.Join(write("report.html", writeHTML), write("report.md", writeMarkdown), write("junit.xml", writeJUnit))
}

// SVG writes one figure as an SVG file, with its title and caption. Long curves
// are thinned so that their envelope survives, and values that an axis cannot
// show are marked at its edge and counted below the legend.
func SVG(w io.Writer, f result.Figure) error {
	_, err := io.WriteString(w, chart.SVG(f, chart.Options{Titled: true, Budget: chart.FullDetail})+"\n")
	return err
}
