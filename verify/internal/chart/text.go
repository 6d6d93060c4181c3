package chart

import (
	"fmt"
	"strings"

	"golang.org/x/text/width"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/tdie/tdie/verify/internal/plain"
)

// Sizes of type, in points.
const (
	titleSize   vg.Length = 13
	headingSize vg.Length = 12.5
	labelSize   vg.Length = 11.5
	smallSize   vg.Length = 10.5
	cellSize    vg.Length = 9.5
)

// Proportions of type, as multiples of its size.
const (
	lineSpacing vg.Length = 1.3
	capHeight   vg.Length = 0.72
	scriptSize  vg.Length = 0.75
)

var baselineShift = map[plain.Level]vg.Length{plain.Superscript: 0.4, plain.Subscript: -0.22}

// longestText is the most characters that are shown of a name or a caption.
const longestText = 300

// typesetter is a [text.Handler] that sets superscripts and subscripts. Each line is
// a box with its capitals in the middle, and nothing below the box.
type typesetter struct {
	text.Plain
	formulas bool // as in [Options]
}

func newTypesetter(formulas bool) typesetter {
	return typesetter{Plain: text.Plain{Fonts: font.DefaultCache}, formulas: formulas}
}

// style is text in ink, centred vertically on its point.
func (t typesetter) style(size vg.Length, align text.XAlignment) text.Style {
	return text.Style{
		Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign: align, YAlign: text.YCenter, Handler: t,
	}
}

// wrap makes users' text safe, and breaks it into lines that fit.
func (t typesetter) wrap(s string, size, limit vg.Length) string {
	return strings.Join(plain.Wrap(plain.Clip(plain.Line(s), longestText), limit, t.style(size, text.XLeft).Width), "\n")
}

func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: lineSpacing * f.Size, Height: lineSpacing * f.Size}
}

func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	face := t.Fonts.Lookup(f, f.Size)
	for _, span := range plain.Spans(line, t.formulas) {
		if span.Level == plain.Baseline {
			width += advance(face, span.Text)
		} else {
			width += scriptSize * advance(face, span.Text)
		}
	}
	return width, lineSpacing * f.Size, 0
}

// Draw leaves it to the viewer to align each line, so that a substituted font does not shift it.
func (t typesetter) Draw(c vg.Canvas, s string, style text.Style, at vg.Point) {
	c.Push()
	defer c.Pop()
	if style.Rotation != 0 {
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	c.SetColor(style.Color)
	size := style.Font.Size
	anchor := map[text.XAlignment]string{text.XCenter: anchorMiddle, text.XRight: anchorEnd}[style.XAlign]
	at.Y += vg.Length(1+style.YAlign)*style.Height(s) - (lineSpacing+capHeight)/2*size // the first baseline
	for _, line := range t.Lines(s) {
		if line != "" {
			c.FillString(t.Fonts.Lookup(style.Font, size), at, anchor+t.markup(line, size))
		}
		at.Y -= lineSpacing * size
	}
}

// markup puts in a tspan each part of a line that leaves the baseline or returns to it.
func (t typesetter) markup(line string, size vg.Length) (out string) {
	attribute := func(name string, l vg.Length) string { return fmt.Sprintf(" %s=%s%.1f%[2]s", name, quote, l) }
	level := plain.Baseline
	for _, span := range plain.Spans(plain.Line(line), t.formulas) {
		if span.Text == "" || span.Level == plain.Baseline && level == plain.Baseline {
			out += span.Text
			continue
		}
		out += openTag + "tspan" + attribute("dy", (baselineShift[level]-baselineShift[span.Level])*size)
		if level = span.Level; level != plain.Baseline {
			out += attribute("font-size", scriptSize*size)
		}
		out += closeTag + span.Text + openTag + "/tspan" + closeTag
	}
	return out
}

// advance is the width of some text. The font measures a wide East Asian character
// as its box for a missing glyph, which is a quarter of an em too narrow.
func advance(face font.Face, s string) vg.Length {
	total := face.Width(s)
	for _, r := range s {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			total += face.Font.Size / 4
		}
	}
	return total
}
