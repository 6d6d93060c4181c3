// Package chart draws a [result.Figure] as SVG. Figures read without colour, and
// nothing is drawn over their data.
//
// gonum/plot supplies the SVG canvas, axes, grids, lines, markers, polygons, labels,
// legends and font metrics. This package adds what it lacks:
//
//   - Ticks (ticks.go). plot.DefaultTicks aims at three labels, such as 0°, 80° and
//     160°, and plot.LogTicks labels every decade, even of forty.
//   - Values that an axis cannot show (scale.go, curves.go). It refuses NaN,
//     and plot.LogScale panics at zero. A run that diverged must still be drawn.
//   - Thinning (series.go, band.go). It would draw every one of 100,000 steps.
//   - Superscripts and line breaking (text.go). Its text is either unformatted or
//     LaTeX, which users' names are not, and is never wrapped.
//   - A legend in columns below the plot (sheet.go). Its own is one column, over the data.
//   - The layout of a stability map (cells.go). plotter.HeatMap has no rules or text.
//   - A view of a mesh (surface.go, visible.go). It draws nothing in three dimensions.
package chart

import (
	"gonum.org/v1/plot/text"

	"github.com/tdie/tdie/verify/internal/plain"
	"github.com/tdie/tdie/verify/result"
)

// FullDetail is the budget beyond which a figure looks no different.
const FullDetail = 12_000

// Options says how a figure is drawn.
type Options struct {
	// Titled draws the title and the caption, for a figure that stands alone.
	Titled bool
	// Formulas sets j_l and q^{N+1} as mathematics. Users' text is best left as it is.
	Formulas bool
	// Budget is about the most points that are drawn. Each takes some 14 bytes.
	Budget int
}

// SVG draws a figure as one svg element, which holds no ids and so can be put in any page.
func SVG(f result.Figure, o Options) string {
	s := &sheet{typesetter: newTypesetter(o.Formulas), width: sheetWidth}
	grids := panels(f.Cells)
	for _, g := range grids {
		s.width = max(s.width, s.widthFor(g))
	}
	if o.Titled {
		s.paragraph(f.Title, titleSize, text.XCenter)
		s.gap()
	}
	switch {
	case f.Surface != nil:
		s.surface(*f.Surface, o.Budget)
	case len(grids) > 0:
		s.stabilityMap(grids, f.X.Label, f.Y.Label)
	default:
		s.curves(f, o.Budget)
	}
	if o.Titled {
		s.gap()
		s.paragraph(f.Caption, smallSize, text.XLeft)
	}
	return inline(s.render(), plain.Line(f.Title))
}
