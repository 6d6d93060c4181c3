package chart

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

// The viewer looks down on the body from 42° above the plane z = 0, so into a
// cavity that opens towards +z.
var (
	toViewer  = r3.Unit(r3.Vec{X: 0.5, Y: -0.87, Z: 0.9})
	viewRight = r3.Unit(r3.Cross(r3.Vec{Z: 1}, toViewer))
	viewUp    = r3.Cross(toViewer, viewRight)
	toLight   = r3.Unit(r3.Vec{X: -0.5, Y: 0.55, Z: 0.67}) // in the viewer's frame
)

const viewSide vg.Length = 235

// shades is how many levels of brightness there are. Facets of one share an element.
const shades = 24

func seen(p r3.Vec) r3.Vec {
	return r3.Vec{X: r3.Dot(p, viewRight), Y: r3.Dot(p, viewUp), Z: r3.Dot(p, toViewer)}
}

// surface draws a shaded view of a mesh, and beside it a section to scale.
func (s *sheet) surface(mesh result.Surface, budget int) {
	triangles := corners(mesh)
	size := bounds(triangles).Size()
	if !(r3.Norm(size) > 0) {
		s.paragraph("The mesh has no triangles that can be drawn.", smallSize, text.XCenter)
		return
	}
	strip := s.take(viewSide + 10)
	view := vg.Point{X: strip.Center().X - viewSide/2, Y: strip.Min.Y + 8}
	note := fmt.Sprintf("%d triangles, drawn flat", len(triangles))
	if s.section(triangles, draw.Crop(strip, viewSide+8, 0, 0, 0)) {
		view.X = strip.Min.X
	} else {
		note += fmt.Sprintf("; %.3g × %.3g × %.3g m", size.X, size.Y, size.Z)
	}
	s.shaded(triangles, view, budget)
	s.triad(strip.Min.Add(vg.Point{X: 8, Y: 12}))
	if bad := len(mesh.Triangles) - len(triangles); bad > 0 {
		note += fmt.Sprintf("; %d more have a missing or non-finite corner", bad)
	}
	s.paragraph(note, smallSize, text.XCenter)
}

func corners(mesh result.Surface) []r3.Triangle {
	var triangles []r3.Triangle
	for _, nodes := range mesh.Triangles {
		var t r3.Triangle
		ok := true
		for k, n := range nodes {
			if ok = ok && n >= 0 && n < len(mesh.Nodes); ok {
				p := mesh.Nodes[n]
				t[k] = r3.Vec{X: float64(p[0]), Y: float64(p[1]), Z: float64(p[2])}
				ok = finite(r3.Norm(t[k]))
			}
		}
		if ok {
			triangles = append(triangles, t)
		}
	}
	return triangles
}

func bounds(triangles []r3.Triangle) r3.Box {
	if len(triangles) == 0 {
		return r3.Box{}
	}
	b := r3.Box{Min: triangles[0][0], Max: triangles[0][0]}
	for _, t := range triangles {
		for _, p := range t {
			b.Min = r3.Vec{X: min(b.Min.X, p.X), Y: min(b.Min.Y, p.Y), Z: min(b.Min.Z, p.Z)}
			b.Max = r3.Vec{X: max(b.Max.X, p.X), Y: max(b.Max.Y, p.Y), Z: max(b.Max.Z, p.Z)}
		}
	}
	return b
}

func mapped(triangles []r3.Triangle, f func(r3.Vec) r3.Vec) []r3.Triangle {
	out := make([]r3.Triangle, len(triangles))
	for i, t := range triangles {
		out[i] = r3.Triangle{f(t[0]), f(t[1]), f(t[2])}
	}
	return out
}

// shade is the brightness of a triangle of the view, lit on whichever side shows.
func shade(t r3.Triangle) int {
	n := r3.Unit(t.Normal())
	if light := r3.Dot(n, toLight) * math.Copysign(1, n.Z); finite(light) {
		return int(math.Round((shades - 1) * max(0, 0.25+0.75*light)))
	}
	return 0
}

func shadeColor(shade int) color.RGBA {
	v := uint8(115 + shade*125/(shades-1))
	return color.RGBA{v - 6, v + 2, v + 12, 0xff}
}

// shaded draws what the viewer sees in a square whose lower left corner is at.
// Where the facets would exceed the budget it draws their image, without edges.
func (s *sheet) shaded(triangles []r3.Triangle, at vg.Point, budget int) {
	triangles = mapped(triangles, seen)
	box := bounds(triangles)
	zoom := 0.92 * rasterSize / max(box.Size().X, box.Size().Y, 1e-9*box.Size().Z)
	triangles = mapped(triangles, func(p r3.Vec) r3.Vec {
		return r3.Add(r3.Scale(zoom, r3.Sub(p, box.Center())), r3.Vec{X: rasterSize / 2, Y: rasterSize / 2})
	})
	buffer := newDepthBuffer(triangles)
	groups, facets := map[[2]int]vg.Path{}, 0
	for i, layer := range buffer.layers() {
		if layer == 0 {
			continue
		}
		t := triangles[i]
		if t.Normal().Z < 0 {
			t[1], t[2] = t[2], t[1]
		}
		place := func(p r3.Vec) vg.Point {
			return at.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}.Scale(viewSide / rasterSize))
		}
		key := [2]int{layer, shade(t)}
		path := groups[key]
		path.Move(place(t[0]))
		path.Line(place(t[1]))
		path.Line(place(t[2]))
		path.Close()
		groups[key], facets = path, facets+1
	}
	if facets > budget/2 {
		s.DrawImage(vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: viewSide, Y: viewSide})}, buffer.image())
		return
	}
	for _, key := range slices.SortedFunc(maps.Keys(groups), func(a, b [2]int) int { return cmp.Or(a[0]-b[0], a[1]-b[1]) }) {
		s.outlined(groups[key], shadeColor(key[1]), color.Gray{Y: 0x30}, 0.3)
	}
}

func (b depthBuffer) image() image.Image {
	colors := color.Palette{color.White}
	for shade := range shades {
		colors = append(colors, shadeColor(shade))
	}
	img := image.NewPaletted(image.Rect(0, 0, rasterSize, rasterSize), colors)
	for pixel, i := range b.nearest {
		if i >= 0 {
			img.SetColorIndex(pixel%rasterSize, rasterSize-1-pixel/rasterSize, uint8(1+shade(b.triangles[i])))
		}
	}
	return img
}

func (s *sheet) triad(at vg.Point) {
	area := draw.Canvas{Canvas: s.canvas}
	for i, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		p := seen(axis)
		tip := vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}
		area.StrokeLines(draw.LineStyle{Color: ink, Width: 0.8}, []vg.Point{at, at.Add(tip.Scale(20))})
		s.label(at.Add(tip.Scale(28)), text.XCenter, smallSize, "xyz"[i:i+1])
	}
}

// section draws the cut through the middle of the body by a plane of constant y.
// It reports false, and draws nothing, if the body is too flat to have one.
func (s *sheet) section(triangles []r3.Triangle, area draw.Canvas) bool {
	box := bounds(triangles)
	size := box.Size()
	if min(size.X, size.Y, size.Z) < 0.01*r3.Norm(size) {
		return false
	}
	xs, zs := newScale(result.Axis{Label: "x (m)"}), newScale(result.Axis{Label: "z (m)"})
	reach := 0.56 * max(size.X, size.Z)
	xs.low, xs.high, xs.fractions = box.Center().X-reach, box.Center().X+reach, true
	zs.low, zs.high, zs.fractions = box.Center().Z-reach, box.Center().Z+reach, true
	xs.intervals, zs.intervals = 4, 4
	p := s.newPlot(xs, zs, area.Size().Y)
	level := box.Center().Y
	for _, t := range triangles {
		var cut plotter.XYs
		for k, a := range t {
			if b := t[(k+1)%3]; (a.Y > level) != (b.Y > level) {
				q := r3.Add(a, r3.Scale((level-a.Y)/(b.Y-a.Y), r3.Sub(b, a)))
				cut = append(cut, plotter.XY{X: q.X, Y: q.Z})
			}
		}
		if len(cut) == 2 {
			p.Add(unranged{&plotter.Line{XYs: cut, LineStyle: draw.LineStyle{Color: ink, Width: 1.2}}})
		}
	}
	area = squared(p, area)
	p.Draw(area)
	data := p.DataCanvas(area)
	s.label(vg.Point{X: data.Center().X, Y: area.Max.Y + 10}, text.XCenter, smallSize, "Central section")
	return true
}
