package chart

import (
	"fmt"
	"html"
	"image/color"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/width"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/tdie/tdie/verify/internal/plain"
)

// Type sizes, in points, and the distance between lines as a multiple of them.
const (
	labelSize   vg.Length = 11.5
	smallSize   vg.Length = 10.5
	lineSpacing vg.Length = 1.3
	raisedScale vg.Length = 0.75
)

func textStyle(size vg.Length, c color.Color) text.Style {
	return text.Style{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}}
}

var raise = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func powerOfTen(e int) string { return "10" + raise.Replace(strconv.Itoa(e)) }

func textWidth(s string, size vg.Length) vg.Length {
	face := font.DefaultCache.Lookup(textStyle(size, ink).Font, size)
	var total vg.Length
	for _, span := range plain.Spans(s, false) {
		if span.Level == 0 {
			total += face.Width(span.Text)
		} else {
			total += raisedScale * face.Width(span.Text)
		}
	}
	for _, r := range s {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			total += size / 4 // measured as the font's box for a missing glyph, 0.75 em
		}
	}
	return total
}

// wrap makes users' text safe, and breaks it into lines that fit.
func wrap(s string, size, limit vg.Length) []string {
	const longest = 300
	return plain.Wrap(plain.Clip(plain.Line(s), longest), float64(limit), func(s string) float64 { return float64(textWidth(s, size)) })
}

// text sets lines of text. The viewer aligns them, so that a substituted font
// does not shift them.
func (c *canvas) text(at vg.Point, s string, style text.Style) {
	c.flush()
	size, lines := style.Font.Size, strings.Split(s, "\n")
	const capHeight = 0.72
	block := size * (capHeight + lineSpacing*vg.Length(len(lines)-1))
	first := block*vg.Length(1+style.YAlign) - capHeight*size
	for i, line := range lines {
		if line == "" {
			continue
		}
		x, y := c.place(at.Add(polar(first-lineSpacing*size*vg.Length(i), style.Rotation+math.Pi/2)))
		fmt.Fprintf(&c.body, `<text x="%d" y="%d" font-size="%d" fill="%s"`, x, y, units(size), hex(style.Color))
		switch style.XAlign {
		case text.XCenter:
			c.body.WriteString(` text-anchor="middle"`)
		case text.XRight:
			c.body.WriteString(` text-anchor="end"`)
		}
		if style.Rotation != 0 {
			fmt.Fprintf(&c.body, ` transform="rotate(%.0f %d %d)"`, -style.Rotation*180/math.Pi, x, y)
		}
		c.body.WriteString(">" + c.markup(line, size) + "</text>")
	}
}

// markup escapes a line, and sets its superscripts and subscripts.
func (c *canvas) markup(line string, size vg.Length) (out string) {
	shifts := map[int]int{+1: -units(0.4 * size), -1: units(0.22 * size)}
	shift := 0
	for _, span := range plain.Spans(line, c.formulas) {
		words, step := html.EscapeString(span.Text), shifts[span.Level]-shift
		switch {
		case words == "":
			continue
		case span.Level != 0:
			out += fmt.Sprintf(`<tspan dy="%d" font-size="%d">%s</tspan>`, step, units(raisedScale*size), words)
		case step != 0:
			out += fmt.Sprintf(`<tspan dy="%d">%s</tspan>`, step, words)
		default:
			out += words
		}
		shift += step
	}
	return out
}

// label sets lines in ink, centred vertically on a point.
func (c *canvas) label(at vg.Point, align text.XAlignment, size vg.Length, lines ...string) {
	style := textStyle(size, ink)
	style.XAlign, style.YAlign = align, text.YCenter
	c.text(at, strings.Join(lines, "\n"), style)
}

// typesetter is the [text.Handler] through which gonum/plot writes on a canvas.
type typesetter struct {
	text.Handler
	canvas *canvas
}

func (t typesetter) Box(s string, f font.Font) (width, height, depth vg.Length) {
	_, height, depth = plot.DefaultTextHandler.Box(s, f)
	return textWidth(s, f.Size), height, depth
}

// Draw undoes the shift by one descent with which gonum's axes place their text.
func (t typesetter) Draw(_ vg.Canvas, s string, style text.Style, at vg.Point) {
	if style.YAlign != text.YBottom {
		at.Y -= t.Extents(style.Font).Descent
	}
	if style.YAlign == text.YTop {
		at.Y -= 3
	}
	t.canvas.text(at, s, style)
}
