// Package report shows the record of a certification run: as tables for a
// terminal, as one self-contained HTML page, as Markdown for a pull request, and
// as JUnit XML. It draws from a [result.Run] alone, and solves nothing.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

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

// WriteFigures writes each figure of a run into dir as an SVG file of its own,
// named after its check and its ID.
func WriteFigures(dir string, run *result.Run) error {
	if err := fileio.PrepareDir(dir); err != nil {
		return err
	}
	var taken []string
	for _, c := range run.Checks {
		for _, f := range figures(c) {
			stem := fileStem(c.ID + " " + strings.TrimPrefix(f.ID, c.ID))
			name := stem + ".svg"
			for i := 2; slices.Contains(taken, name); i++ {
				name = fmt.Sprintf("%s-%d.svg", stem, i)
			}
			taken = append(taken, name)
			if err := fileio.Write(filepath.Join(dir, name), func(w io.Writer) error { return svg(w, f, c.BuiltIn) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// fileStem keeps only letters and digits, so that a user's name is never a path.
func fileStem(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return cmp.Or(strings.Join(words, "-"), "figure")
}

// SVG writes one figure as an SVG file, with its title and caption. Long curves
// are thinned so that their envelope survives, and values that an axis cannot
// show are marked at its edge and counted below the legend.
func SVG(w io.Writer, f result.Figure) error { return svg(w, f, false) }

func svg(w io.Writer, f result.Figure, formulas bool) error {
	_, err := io.WriteString(w, chart.SVG(f, chart.Options{Titled: true, Formulas: formulas, Budget: chart.FullDetail})+"\n")
	return err
}
