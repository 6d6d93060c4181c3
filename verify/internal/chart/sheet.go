package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

const (
	sheetWidth  vg.Length = 390 // within the margins
	sheetMargin vg.Length = 5
	sampleWidth vg.Length = 28 // of a line in the legend
	legendGap   vg.Length = 10 // between its columns
)

// sheet is a figure as a stack of strips, from the top down. They are drawn once
// the whole height is known.
type sheet struct {
	typesetter
	width, height vg.Length
	strips        []strip
}

type strip struct {
	top, height vg.Length // top is measured down from the margin
	draw        func(draw.Canvas)
}

func (s *sheet) add(height vg.Length, paint func(draw.Canvas)) {
	s.strips = append(s.strips, strip{top: s.height, height: height, draw: paint})
	s.height += height
}

// gap leaves a margin between two strips.
func (s *sheet) gap() { s.height += sheetMargin }

func (s *sheet) render() *vgsvg.Canvas {
	svg := vgsvg.New(s.width+2*sheetMargin, s.height+2*sheetMargin)
	page := draw.New(svg)
	page.SetColor(color.White)
	page.Fill(page.Path())
	page = draw.Crop(page, sheetMargin, -sheetMargin, sheetMargin, -sheetMargin)
	for _, strip := range s.strips {
		strip.draw(draw.Crop(page, 0, 0, s.height-strip.top-strip.height, -strip.top))
	}
	return svg
}

func (s *sheet) paragraph(words string, size vg.Length, align text.XAlignment) {
	if words == "" {
		return
	}
	style, lines := s.style(size, align), s.wrap(words, size, s.width)
	s.add(style.Height(lines), func(c draw.Canvas) {
		c.FillText(style, vg.Point{X: c.X(-float64(align)), Y: c.Center().Y}, lines)
	})
}

// newPlot returns an empty plot in the sheet's type.
func (s *sheet) newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Padding, a.Color, a.Tick.Color, a.Tick.Length = 0, ink, ink, 4
		a.Label.TextStyle, a.Label.Padding = s.style(labelSize, text.XCenter), 2
		a.Label.TextStyle.YAlign = text.YBottom
	}
	p.X.Tick.Label, p.Y.Tick.Label = s.style(smallSize, text.XCenter), s.style(smallSize, text.XRight)
	p.X.Tick.Label.YAlign = text.YTop
	return p
}

// unranged hides a plotter's extent, so that it moves neither the axes nor the frame.
type unranged struct{ plot.Plotter }

// entry is one item of a legend. Its samples are drawn on top of each other.
type entry struct {
	name    string
	samples []plot.Thumbnailer
}

// legend sets the entries that have a name below the plot, in as few rows as fit.
func (s *sheet) legend(entries []entry) {
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.name == "" })
	for rows := 1; rows <= len(entries); rows++ {
		count := (len(entries) + rows - 1) / rows
		if rows > 1 && count > 1 && len(entries)%2 == 0 {
			count -= count % 2 // curves often come in pairs
		}
		columns, size := s.legendColumns(entries, count)
		if size.X > s.width && count > 1 {
			continue
		}
		s.gap()
		s.add(size.Y, func(c draw.Canvas) {
			c.Min.X += (s.width - size.X) / 2
			for _, column := range columns {
				column.Draw(c)
				c.Min.X += column.Rectangle(c).Size().X + legendGap
			}
		})
		return
	}
}

// legendColumns deals entries out to so many columns, and returns their size side by side.
func (s *sheet) legendColumns(entries []entry, count int) (columns []plot.Legend, size vg.Point) {
	style := s.style(smallSize, text.XLeft)
	style.YAlign = text.YBottom
	size.X = -legendGap
	for j := range count {
		column := plot.Legend{TextStyle: style, Top: true, Left: true, YPosition: draw.PosBottom, ThumbnailWidth: sampleWidth, Padding: 1}
		for i := j; i < len(entries); i += count {
			column.Add(s.wrap(entries[i].name, smallSize, s.width-sampleWidth-legendGap), entries[i].samples...)
		}
		extent := column.Rectangle(draw.Canvas{}).Size()
		columns, size = append(columns, column), vg.Point{X: size.X + legendGap + extent.X, Y: max(size.Y, extent.Y)}
	}
	return columns, size
}
