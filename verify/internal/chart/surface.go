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

const (
	viewSide vg.Length = 235  // of the square that holds the view
	viewGap  vg.Length = 8    // below it, and before the section
	viewFill           = 0.92 // the share of that square that the body spans
	// shades is how many levels of brightness there are. Facets of one share an element.
	shades = 24
	// ambient is the brightness of a facet that the light only grazes.
	ambient = 0.25
	// pointsPerFacet is what a facet costs, in points of a figure's budget.
	pointsPerFacet = 2
	// A body that is thinner than this share of its diagonal is a sheet, and has no section.
	thinnestSolid = 0.01
	// sectionReach is half the range of a section's axes, over the body's size.
	sectionReach, sectionIntervals = 0.56, 4
)

// seen returns a point in the viewer's frame.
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
	note := fmt.Sprintf("%d triangles, drawn flat", len(triangles))
	solid := min(size.X, size.Y, size.Z) >= thinnestSolid*r3.Norm(size)
	if !solid {
		note += fmt.Sprintf("; %.3g × %.3g × %.3g m", size.X, size.Y, size.Z)
	}
	s.add(viewSide+viewGap, func(c draw.Canvas) {
		view := vg.Point{X: c.Center().X - viewSide/2, Y: c.Min.Y + viewGap}
		if solid {
			s.section(draw.Crop(c, viewSide+viewGap, 0, 0, 0), triangles)
			view.X = c.Min.X
		}
		drawShaded(c, view, triangles, budget)
		s.triad(c, c.Min.Add(vg.Point{X: viewGap, Y: 1.5 * viewGap}))
	})
	if bad := len(mesh.Triangles) - len(triangles); bad > 0 {
		note += fmt.Sprintf("; %d more have a missing or non-finite corner", bad)
	}
	s.paragraph(note, smallSize, text.XCenter)
}

// corners returns the triangles whose corners exist and are finite.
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
		return int(math.Round((shades - 1) * max(0, ambient+(1-ambient)*light)))
	}
	return 0
}

// shadeColor is a bluish grey.
func shadeColor(shade int) color.RGBA {
	const darkest, lightest = 115, 240
	v := uint8(darkest + shade*(lightest-darkest)/(shades-1))
	return color.RGBA{R: v - 6, G: v + 2, B: v + 12, A: 0xff}
}

// drawShaded draws what the viewer sees in a square whose lower left corner is at.
// Where the facets would exceed the budget it draws their image, without edges.
func drawShaded(c draw.Canvas, at vg.Point, triangles []r3.Triangle, budget int) {
	triangles = mapped(triangles, seen)
	box := bounds(triangles)
	zoom := viewFill * rasterSize / max(box.Size().X, box.Size().Y, 1e-9*box.Size().Z)
	triangles = mapped(triangles, func(p r3.Vec) r3.Vec {
		return r3.Add(r3.Scale(zoom, r3.Sub(p, box.Center())), r3.Vec{X: rasterSize / 2, Y: rasterSize / 2})
	})
	buffer := newDepthBuffer(triangles)
	type group struct{ layer, shade int }
	groups, facets := map[group]vg.Path{}, 0
	for i, layer := range buffer.layers() {
		if layer == 0 {
			continue
		}
		t := triangles[i]
		if t.Normal().Z < 0 { // a path that winds both ways would have holes where it overlaps itself
			t[1], t[2] = t[2], t[1]
		}
		place := func(p r3.Vec) vg.Point {
			return at.Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}.Scale(viewSide / rasterSize))
		}
		key := group{layer: layer, shade: shade(t)}
		path := groups[key]
		path.Move(place(t[0]))
		path.Line(place(t[1]))
		path.Line(place(t[2]))
		path.Close()
		groups[key], facets = path, facets+1
	}
	if facets > budget/pointsPerFacet {
		c.DrawImage(vg.Rectangle{Min: at, Max: at.Add(vg.Point{X: viewSide, Y: viewSide})}, buffer.image())
		return
	}
	for _, key := range slices.SortedFunc(maps.Keys(groups), func(a, b group) int { return cmp.Or(a.layer-b.layer, a.shade-b.shade) }) {
		c.SetColor(shadeColor(key.shade))
		c.Fill(groups[key])
		c.SetLineStyle(draw.LineStyle{Color: color.Gray{Y: 0x30}, Width: 0.3})
		c.Stroke(groups[key])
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

// triad shows the directions of x, y and z.
func (s *sheet) triad(c draw.Canvas, at vg.Point) {
	const arm, letter = 20, 28 // distances from the origin
	for i, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
		p := seen(axis)
		tip := vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)}
		c.StrokeLines(draw.LineStyle{Color: ink, Width: 0.8}, []vg.Point{at, at.Add(tip.Scale(arm))})
		c.FillText(s.style(smallSize, text.XCenter), at.Add(tip.Scale(letter)), "xyz"[i:i+1])
	}
}

// section draws the cut through the middle of the body by a plane of constant y.
func (s *sheet) section(c draw.Canvas, triangles []r3.Triangle) {
	box := bounds(triangles)
	reach := sectionReach * max(box.Size().X, box.Size().Z)
	xs, zs := newScale(result.Axis{Label: "x (m)"}), newScale(result.Axis{Label: "z (m)"})
	xs.centre(box.Center().X, reach)
	zs.centre(box.Center().Z, reach)
	xs.intervals, zs.intervals = sectionIntervals, sectionIntervals
	p := s.newAxes(xs, zs)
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
	c = squared(p, c)
	p.Draw(c)
	data := p.DataCanvas(c)
	c.FillText(s.style(smallSize, text.XCenter), vg.Point{X: data.Center().X, Y: c.Max.Y + smallSize}, "Central section")
}
