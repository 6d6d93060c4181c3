// Package chart draws a [result.Figure] as SVG, with gonum/plot. Figures read
// without colour, and nothing is drawn over their data.
package chart

import (
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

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
	// Budget is about the most points that are drawn. Each takes some six bytes.
	Budget int
}

// SVG draws a figure as one svg element, which holds no ids and so can be put in any page.
func SVG(f result.Figure, o Options) string {
	s := &sheet{canvas: newCanvas(), width: sheetWidth}
	s.formulas = o.Formulas
	grids := panels(f.Cells)
	for _, g := range grids {
		s.width = max(s.width, g.naturalWidth())
	}
	s.take(sheetMargin)
	if o.Titled {
		s.paragraph(f.Title, 13, text.XCenter)
		s.take(sheetMargin)
	}
	switch {
	case f.Surface != nil:
		s.surface(*f.Surface, o.Budget)
	case len(grids) > 0:
		s.cells(grids, f.X.Label, f.Y.Label)
	default:
		s.curves(f, o.Budget)
	}
	if o.Titled {
		s.take(sheetMargin)
		s.paragraph(f.Caption, smallSize, text.XLeft)
	}
	s.take(sheetMargin)
	return s.svg(plain.Line(f.Title), s.width, s.height)
}

const (
	sheetWidth  vg.Length = 400
	sheetMargin vg.Length = 5
)

// sheet is a canvas that is filled from the top down.
type sheet struct {
	*canvas
	width, height vg.Length
}

// take returns the next strip of the sheet.
func (s *sheet) take(height vg.Length) draw.Canvas {
	s.height += height
	return draw.Canvas{Canvas: s.canvas, Rectangle: vg.Rectangle{
		Min: vg.Point{X: sheetMargin, Y: -s.height},
		Max: vg.Point{X: s.width - sheetMargin, Y: height - s.height},
	}}
}

func (s *sheet) paragraph(words string, size vg.Length, align text.XAlignment) {
	if words == "" {
		return
	}
	lines := wrap(words, size, s.width-2*sheetMargin)
	strip := s.take(lineSpacing * size * vg.Length(len(lines)))
	s.label(vg.Point{X: strip.X(-float64(align)), Y: strip.Center().Y}, align, size, lines...)
}

// entry is one item of a legend.
type entry struct {
	name string
	look
}

// legend sets entries below the plot, in as many columns as fit.
func (s *sheet) legend(entries []entry) {
	const sample, gap vg.Length = 28, 5
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.name == "" })
	if len(entries) == 0 {
		return
	}
	room := s.width - 2*sheetMargin
	names := make([][]string, len(entries))
	for i, e := range entries {
		names[i] = wrap(e.name, smallSize, room-sample-3*gap)
	}
	var widths []vg.Length
	var total vg.Length
	for rows := 1; rows <= len(entries) && (widths == nil || total > room); rows++ {
		columns := (len(entries) + rows - 1) / rows
		if rows > 1 && columns > 1 && len(entries)%2 == 0 {
			columns -= columns % 2 // curves often come in pairs
		}
		widths, total = make([]vg.Length, columns), 0
		for i, lines := range names {
			for _, line := range lines {
				widths[i%columns] = max(widths[i%columns], sample+3*gap+textWidth(line, smallSize))
			}
		}
		for _, w := range widths {
			total += w
		}
	}
	s.take(gap)
	for first := 0; first < len(entries); first += len(widths) {
		last := min(first+len(widths), len(entries))
		tallest := slices.MaxFunc(names[first:last], func(a, b []string) int { return len(a) - len(b) })
		strip := s.take(1 + lineSpacing*smallSize*vg.Length(len(tallest)))
		at := vg.Point{X: strip.Center().X - total/2 + gap, Y: strip.Center().Y}
		for i, e := range entries[first:last] {
			if e.line.Width > 0 {
				strip.StrokeLine2(e.line, at.X, at.Y, at.X+sample, at.Y)
			}
			strip.DrawGlyphNoClip(e.glyph, at.Add(vg.Point{X: sample / 2}))
			s.label(at.Add(vg.Point{X: sample + gap}), text.XLeft, smallSize, names[first+i]...)
			at.X += widths[i]
		}
	}
}
