package chart

import (
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

var (
	ink   = color.Gray{Y: 0x1a}
	faint = color.Gray{Y: 0xe4}
	// palette is the darker part of Okabe and Ito's, for colour-blind readers.
	palette = []color.Color{
		color.RGBA{0x00, 0x72, 0xb2, 0xff}, color.RGBA{0xd5, 0x5e, 0x00, 0xff}, color.RGBA{0x00, 0x8a, 0x65, 0xff},
		color.RGBA{0xb8, 0x5c, 0x90, 0xff}, color.RGBA{0xb8, 0x7f, 0x00, 0xff}, color.Gray{Y: 0x50},
	}
	lineDashes  = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}}
	guideDashes = [][]vg.Length{{4, 3}, {1, 2}, {11, 3}, {9, 2, 1, 2, 1, 2}, {2.5, 6}, {11, 2, 4, 2}}
)

// marker is an open symbol. It implements [draw.GlyphDrawer].
type marker struct {
	corners int     // 0 for a circle
	turn    float64 // direction of the first corner, in degrees
	spokes  bool    // join the corners to the centre, not to each other
}

var (
	cross     = marker{4, 45, true}
	downwards = marker{corners: 3, turn: -90}
	markers   = []marker{{}, {corners: 4, turn: 45}, {corners: 3, turn: 90}, {corners: 4}, {4, 0, true}, {corners: 3}, {6, 90, true}}
)

func (m marker) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	c.SetLineStyle(draw.LineStyle{Color: style.Color, Width: 0.35 * style.Radius})
	var p vg.Path
	if m.corners == 0 {
		p.Move(at.Add(vg.Point{X: style.Radius}))
		p.Arc(at, style.Radius, 0, 2*math.Pi)
	}
	for i := range m.corners {
		corner := at.Add(polar(1.3*style.Radius, (m.turn/180+2*float64(i)/float64(m.corners))*math.Pi))
		if m.spokes {
			p.Move(at)
		}
		if i == 0 && !m.spokes {
			p.Move(corner)
		} else {
			p.Line(corner)
		}
	}
	if !m.spokes {
		p.Close()
	}
	c.Stroke(p)
}

func pale(c color.Color) color.Color {
	r, g, b, _ := c.RGBA()
	half := func(v uint32) uint8 { return uint8((v>>8 + 0xff) / 2) }
	return color.RGBA{half(r), half(g), half(b), 0xff}
}

// look is how one curve is drawn. No two of a figure differ by colour alone.
type look struct {
	line  draw.LineStyle  // of zero width for points
	glyph draw.GlyphStyle // without a shape for a bare line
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
			f = family{ink, map[result.Style]bool{}}
			if s.style != result.Guide {
				f.color = palette[colors%len(palette)]
				colors++
			}
		}
		f.styles[s.style], families[key] = true, f
		l, needsMarker := look{line: draw.LineStyle{Color: f.color, Width: 1.3}}, true
		switch {
		case s.style == result.Points:
			l.line.Width = 0
		case s.style == result.Guide:
			l.line.Width, l.line.Dashes = 1, guideDashes[guides%len(guideDashes)]
			needsMarker = guides >= len(guideDashes)
			guides++
		case s.dense: // dashes would be lost in the band, so the first is pale and the rest are marked
			l.line.Width, needsMarker = 0.8, lines > 0
			if lines == 0 && len(all) > 1 {
				l.line.Color = pale(f.color)
			}
			f.color = ink
			lines++
		case s.style == result.LinePoints:
			l.line.Width, l.line.Dashes = 1, lineDashes[marked/len(markers)%len(lineDashes)]
		default:
			l.line.Dashes, needsMarker = lineDashes[lines%len(lineDashes)], lines >= len(lineDashes)
			lines++
		}
		if needsMarker || s.isolated {
			l.glyph = draw.GlyphStyle{Color: f.color, Radius: 2.6, Shape: markers[marked%len(markers)]}
			if s.style == result.Points && len(s.x) > 60 {
				l.glyph.Radius = 1.9
			}
			marked++
		}
		out[i] = l
	}
	return out
}
