package chart

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// unitsPerPoint is the resolution of SVG coordinates, which are integers.
const unitsPerPoint = 10

// canvas is a [vg.Canvas] that writes compact SVG: relative integer coordinates,
// and one element for consecutive strokes of one pen. The output of gonum's own
// vgsvg is several times larger, which a page of forty figures cannot afford.
//
// The origin is the top left corner and y points up, so the drawing lies at
// negative y and can grow downwards.
type canvas struct {
	pen
	formulas bool // as in [Options]
	saved    []pen
	body     strings.Builder
	style    string // of the path being built
	data     []byte
}

type pen struct {
	color  color.Color
	width  vg.Length
	dashes []vg.Length
	// A point p is drawn at origin + p.X·right + p.Y·up.
	origin, right, up vg.Point
}

func newCanvas() *canvas {
	return &canvas{pen: pen{color: ink, width: 1, right: vg.Point{X: 1}, up: vg.Point{Y: 1}}}
}

func (c *canvas) SetLineWidth(w vg.Length)               { c.width = w }
func (c *canvas) SetLineDash(d []vg.Length, _ vg.Length) { c.dashes = d }
func (c *canvas) SetColor(col color.Color)               { c.color = col }
func (c *canvas) Push()                                  { c.saved = append(c.saved, c.pen) }
func (c *canvas) Pop()                                   { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }
func (c *canvas) Translate(p vg.Point)                   { c.origin = c.origin.Add(c.vector(p)) }

func (c *canvas) Scale(x, y float64) {
	c.right, c.up = c.right.Scale(vg.Length(x)), c.up.Scale(vg.Length(y))
}

func (c *canvas) Rotate(angle float64) {
	u := polar(1, angle)
	c.right, c.up = c.vector(u), c.vector(vg.Point{X: -u.Y, Y: u.X})
}

func polar(r vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: r * vg.Length(cos), Y: r * vg.Length(sin)}
}

func (c *canvas) vector(p vg.Point) vg.Point { return c.right.Scale(p.X).Add(c.up.Scale(p.Y)) }

func (c *canvas) place(p vg.Point) (x, y int) {
	p = c.origin.Add(c.vector(p))
	return units(p.X), units(-p.Y)
}

func units(l vg.Length) int { return int(math.Round(float64(l) * unitsPerPoint)) }

func (c *canvas) Stroke(p vg.Path) {
	if c.width <= 0 {
		return
	}
	style := fmt.Sprintf(`stroke="%s" stroke-width="%d"`, hex(c.color), units(c.width))
	if len(c.dashes) > 0 {
		var lengths []string
		for _, d := range c.dashes {
			lengths = append(lengths, strconv.Itoa(units(d)))
		}
		style += ` stroke-dasharray="` + strings.Join(lengths, " ") + `"`
	}
	c.path(style, p)
}

func (c *canvas) Fill(p vg.Path) {
	c.path(`fill="`+hex(c.color)+`"`, p)
	c.flush() // overlapping fills in one element would cancel
}

// outlined fills shapes that do not overlap, and strokes their edges.
func (c *canvas) outlined(p vg.Path, fill, edge color.Color, width vg.Length) {
	c.path(fmt.Sprintf(`fill="%s" stroke="%s" stroke-width="%d"`, hex(fill), hex(edge), units(width)), p)
	c.flush()
}

func (c *canvas) path(style string, p vg.Path) {
	if style != c.style {
		c.flush()
	}
	c.style = style
	var x, y int
	var command byte
	to := func(next byte, p vg.Point) {
		px, py := c.place(p)
		if next == 'M' {
			x, y = 0, 0
		} else if px == x && py == y {
			return
		}
		if next != command || next == 'M' {
			c.data = append(c.data, next)
		}
		c.numbers(px-x, py-y)
		x, y, command = px, py, next
	}
	for _, part := range p {
		switch part.Type {
		case vg.MoveComp:
			to('M', part.Pos)
		case vg.CloseComp:
			c.data, command = append(c.data, 'z'), 'z'
		case vg.ArcComp:
			r := units(part.Radius)
			for _, angle := range []float64{part.Start + part.Angle/2, part.Start + part.Angle} {
				c.data, command = append(c.data, 'a'), 'a'
				c.numbers(r, r, 0, 0, int(max(0, -math.Copysign(1, part.Angle))))
				to('a', part.Pos.Add(polar(part.Radius, angle)))
			}
		default: // a line; nothing here draws Bézier curves
			to('l', part.Pos)
		}
	}
}

func (c *canvas) numbers(values ...int) {
	for _, v := range values {
		if last := c.data[len(c.data)-1]; v >= 0 && last >= '0' && last <= '9' {
			c.data = append(c.data, ' ')
		}
		c.data = strconv.AppendInt(c.data, int64(v), 10)
	}
}

func (c *canvas) flush() {
	if len(c.data) > 0 {
		fmt.Fprintf(&c.body, `<path %s d="%s"/>`, c.style, c.data)
	}
	c.data = c.data[:0]
}

func (c *canvas) FillString(f font.Face, at vg.Point, s string) {
	c.text(at, s, textStyle(f.Font.Size, c.color))
}

func (c *canvas) DrawImage(r vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if png.Encode(&encoded, img) != nil {
		return // the image is empty
	}
	c.flush()
	x, y := c.place(vg.Point{X: r.Min.X, Y: r.Max.Y})
	fmt.Fprintf(&c.body, `<image x="%d" y="%d" width="%d" height="%d" href="data:image/png;base64,%s"/>`,
		x, y, units(r.Size().X), units(r.Size().Y), base64.StdEncoding.EncodeToString(encoded.Bytes()))
}

// svg returns the finished drawing, which has the given size.
func (c *canvas) svg(title string, width, height vg.Length) string {
	c.flush()
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%.0fpt" height="%.0fpt" viewBox="0 0 %[3]d %[4]d" `+
		`fill="none" stroke-linejoin="round" font-family="Liberation Sans,Arial,Helvetica,sans-serif">`+
		`<title>%s</title><rect width="%[3]d" height="%[4]d" fill="#fff"/>%[6]s</svg>`,
		width, height, units(width), units(height), html.EscapeString(title), c.body.String())
}

func hex(c color.Color) string {
	r, g, b, _ := c.RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}
