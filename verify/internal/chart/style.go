package chart

import (
	"image/color"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

var (
	ink   = color.Gray{Y: 0x1a}
	faint = color.Gray{Y: 0xe4}
	// palette is the darker part of Okabe and Ito's, for colour-blind readers.
	palette = []color.Color{
		color.RGBA{R: 0x00, G: 0x72, B: 0xb2, A: 0xff},
		color.RGBA{R: 0xd5, G: 0x5e, B: 0x00, A: 0xff},
		color.RGBA{R: 0x00, G: 0x8a, B: 0x65, A: 0xff},
		color.RGBA{R: 0xb8, G: 0x5c, B: 0x90, A: 0xff},
		color.RGBA{R: 0xb8, G: 0x7f, B: 0x00, A: 0xff},
		color.Gray{Y: 0x50},
	}
	lineDashes  = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}}
	guideDashes = [][]vg.Length{{4, 3}, {1, 2}, {11, 3}, {9, 2, 1, 2, 1, 2}, {2.5, 6}, {11, 2, 4, 2}}
)

// Widths of lines and radii of markers, in points.
const (
	curveWidth  vg.Length = 1.3
	lightWidth  vg.Length = 1 // of a guide, or a line through markers
	denseWidth  vg.Length = 0.8
	denseSample vg.Length = 3 // in the legend, where it stands for a filled band
	markerSize  vg.Length = 2.6
	crowdSize   vg.Length = 1.9 // in a scatter of more than crowd points
	crowd                 = 60
)

// markers begins with the open shapes, which hide nothing.
var markers = []draw.GlyphDrawer{
	bold{draw.RingGlyph{}}, bold{draw.SquareGlyph{}}, bold{draw.TriangleGlyph{}},
	draw.CircleGlyph{}, bold{draw.PlusGlyph{}}, draw.PyramidGlyph{}, draw.BoxGlyph{},
}

// The markers of values above and below the axes. A negative radius turns the triangle over.
var (
	aboveMarker = draw.GlyphStyle{Color: ink, Radius: markerSize, Shape: bold{draw.CrossGlyph{}}}
	belowMarker = draw.GlyphStyle{Color: ink, Radius: -markerSize, Shape: bold{draw.TriangleGlyph{}}}
)

// bold draws one of gonum's open markers with a heavier pen than its fixed half point.
type bold struct{ draw.GlyphDrawer }

func (b bold) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	pen := fixedPen{Canvas: c.Canvas, width: max(style.Radius, -style.Radius) / 3}
	b.GlyphDrawer.DrawGlyph(&draw.Canvas{Canvas: pen, Rectangle: c.Rectangle}, style, at)
}

// fixedPen is a canvas whose lines have one width, whatever is asked for.
type fixedPen struct {
	vg.Canvas
	width vg.Length
}

func (p fixedPen) SetLineWidth(vg.Length) { p.Canvas.SetLineWidth(p.width) }

// pale mixes a colour with as much white.
func pale(c color.Color) color.Color {
	r, g, b, _ := c.RGBA()
	half := func(v uint32) uint8 { return uint8((v>>8 + 0xff) / 2) }
	return color.RGBA{R: half(r), G: half(g), B: half(b), A: 0xff}
}

// look is how one curve is drawn. No two of a figure differ by colour alone.
type look struct {
	line  draw.LineStyle  // of zero width for points
	glyph draw.GlyphStyle // without a shape for a bare line
}

func (l look) entry(name string) entry {
	return entry{name: name, samples: []plot.Thumbnailer{&plotter.Line{LineStyle: l.line}, &plotter.Scatter{GlyphStyle: l.glyph}}}
}

// looks styles the curves of a figure. Curves of different styles whose names
// agree after the first comma, as "Mie, 50 MHz" and "Solver, 50 MHz" do, share a colour.
func looks(all []series) []look {
	type family struct {
		color  color.Color
		styles map[result.Style]bool
	}
	families := map[string]family{}
	var colors, lines, guides, marked int
	out := make([]look, len(all))
	for i, s := range all {
		key := s.name[strings.Index(s.name, ",")+1:]
		f, ok := families[key]
		if !ok || f.styles[s.style] {
			f = family{color: ink, styles: map[result.Style]bool{}}
			if s.style != result.Guide {
				f.color = palette[colors%len(palette)]
				colors++
			}
		}
		f.styles[s.style], families[key] = true, f
		l, needsMarker := look{line: draw.LineStyle{Color: f.color, Width: curveWidth}}, true
		switch {
		case s.style == result.Points:
			l.line.Width = 0
		case s.style == result.Guide:
			l.line.Width, l.line.Dashes = lightWidth, guideDashes[guides%len(guideDashes)]
			needsMarker = guides >= len(guideDashes)
			guides++
		case s.dense: // it fills a band, which would hide dashes: the first is pale, and the rest have markers
			l.line.Width, needsMarker = denseWidth, lines > 0
			if lines == 0 && len(all) > 1 {
				l.line.Color = pale(f.color)
			}
			f.color = ink
			lines++
		case s.style == result.LinePoints:
			l.line.Width, l.line.Dashes = lightWidth, lineDashes[marked/len(markers)%len(lineDashes)]
		default:
			l.line.Dashes, needsMarker = lineDashes[lines%len(lineDashes)], lines >= len(lineDashes)
			lines++
		}
		if needsMarker || s.isolated {
			l.glyph = draw.GlyphStyle{Color: f.color, Radius: markerSize, Shape: markers[marked%len(markers)]}
			if s.style == result.Points && len(s.x) > crowd {
				l.glyph.Radius = crowdSize
			}
			marked++
		}
		out[i] = l
	}
	return out
}
