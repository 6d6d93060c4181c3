package chart

import (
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
	for _, span := range plain.Spans(line, t.formulas) {
		width += advance(t.face(f, span.Level), span.Text)
	}
	return width, lineSpacing * f.Size, 0
}

// face returns the font at a level of the line: smaller, if it is off the baseline.
func (t typesetter) face(f font.Font, level plain.Level) font.Face {
	if level == plain.Baseline {
		return t.Fonts.Lookup(f, f.Size)
	}
	return t.Fonts.Lookup(f, scriptSize*f.Size)
}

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
	at.Y += vg.Length(1+style.YAlign)*style.Height(s) - (lineSpacing+capHeight)/2*size // the first baseline
	for _, line := range t.Lines(s) {
		x := at.X + vg.Length(style.XAlign)*style.Width(line)
		for _, span := range plain.Spans(plain.Line(line), t.formulas) {
			// SVG drops the spaces that a piece of text begins with, so they are skipped here.
			face, words := t.face(style.Font, span.Level), strings.TrimLeft(span.Text, " ")
			if x += advance(face, span.Text); words != "" {
				c.FillString(face, vg.Point{X: x - advance(face, words), Y: at.Y + baselineShift[span.Level]*size}, words)
			}
		}
		at.Y -= lineSpacing * size
	}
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
