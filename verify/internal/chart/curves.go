package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

const (
	plotHeight, circleHeight vg.Length = 255, 300
	// An axis's label has so many lines at most, and leaves this room for the other axis.
	labelLines           = 3
	axisRoom   vg.Length = 45
	// Margins round the data, as shares of its range. A line may run from side to side; a marker may not.
	sideMargin, topMargin, circleMargin = 0.025, 0.06, 0.1
	// edgeInset puts the marker of a value that is off the axes just inside the frame.
	edgeInset = 0.022
	// farthest is the largest |Re z| and |Im z| shown beside the unit circle.
	farthest = 3
)

// How a figure's budget of points is spent.
const (
	leastPoints     = 200 // of a curve, however many there are
	mostColumns     = 500 // into which a line is thinned
	pointsPerMarker = 10  // a marker takes as many bytes as so many points of a line
	leastMarkers    = 100
	mostEdgeMarkers = 25
)

func (s *sheet) curves(f result.Figure, budget int) {
	if f.UnitCircle {
		f.X, f.Y = result.Axis{Label: cmp.Or(f.X.Label, "Re z")}, result.Axis{Label: cmp.Or(f.Y.Label, "Im z")}
	}
	xs, ys := newScale(f.X), newScale(f.Y)
	var all []series
	var bands []band
	for _, c := range f.Curves {
		if c.Style == result.Band {
			bands = append(bands, newBand(c, xs, ys))
		}
	}
	f.Curves = slices.DeleteFunc(slices.Clone(f.Curves), func(c result.Curve) bool { return c.Style == result.Band })
	for _, c := range f.Curves {
		all = append(all, newSeries(c, xs, ys))
	}
	var notes []entry
	if f.UnitCircle {
		notes = fitCircle(all, xs, ys)
	} else {
		margin := 0.0
		if slices.ContainsFunc(all, func(s series) bool { return s.style == result.Points || s.style == result.LinePoints }) {
			margin = sideMargin
		}
		xs.widen(margin)
		ys.widen(topMargin)
	}
	for i := range all {
		all[i].dense = all[i].style != result.Points && all[i].oscillates(ys)
	}
	p := s.newAxes(xs, ys)
	var legend []entry
	styles := looks(all)
	for i, l := range styles {
		name := all[i].name
		if all[i].dense {
			l.line.Width = denseSample
		}
		if len(f.Curves[i].X) == 0 && name != "" {
			name += " (no data)"
		}
		legend = append(legend, l.entry(name))
	}
	for _, b := range bands {
		b.addTo(p)
		legend = append(legend, look{line: bandBar}.entry(b.name))
	}
	// Dense lines go beneath, and guides on top.
	for _, layer := range []func(series) bool{
		func(s series) bool { return s.dense && s.style != result.Guide },
		func(s series) bool { return !s.dense && s.style != result.Guide },
		func(s series) bool { return s.style == result.Guide },
	} {
		for i, one := range all {
			if layer(one) {
				addSeries(p, one, styles[i], xs, ys, max(leastPoints, budget/len(all)), (float64(i)+0.5)/float64(len(all)))
			}
		}
	}
	notes = append(notes, addUnplaced(p, all, xs, ys)...)
	if f.UnitCircle {
		circle := unitCircle()
		p.Add(unranged{circle})
		legend = append(legend, look{line: circle.LineStyle}.entry("Unit circle"))
		s.add(circleHeight, func(c draw.Canvas) { p.Draw(squared(p, c)) })
	} else {
		s.add(plotHeight, p.Draw)
	}
	s.legend(legend)
	s.legend(notes)
}

// fitCircle gives both axes one range about the origin, and drops the points
// that would shrink the circle to a dot.
func fitCircle(all []series, xs, ys *scale) []entry {
	reach, beyond, largest := 1.0, 0, 0.0
	for k := range all {
		s := &all[k]
		var x, y []float64
		for i := range s.x {
			size := max(math.Abs(s.x[i]), math.Abs(s.y[i]))
			if s.placed(i) && size > farthest {
				beyond, largest = beyond+1, max(largest, math.Hypot(s.x[i], s.y[i]))
				continue
			}
			if x, y = append(x, s.x[i]), append(y, s.y[i]); s.placed(i) {
				reach = max(reach, size)
			}
		}
		s.x, s.y = x, y
	}
	xs.centre(0, (1+circleMargin)*reach)
	ys.centre(0, (1+circleMargin)*reach)
	if beyond == 0 {
		return nil
	}
	return []entry{{name: fmt.Sprintf("Outside the frame: %s, up to a modulus of %.3g", values(beyond), largest)}}
}

func unitCircle() *plotter.Line {
	const sides = 120
	points := make(plotter.XYs, sides+1)
	for i := range points {
		points[i].Y, points[i].X = math.Sincos(2 * math.Pi * float64(i) / sides)
	}
	return &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 0.7}}
}

// newAxes returns an empty plot of two scales, with a grid and a frame.
func (s *sheet) newAxes(xs, ys *scale) *plot.Plot {
	p := s.newPlot()
	set := func(a *plot.Axis, sc *scale, length vg.Length) {
		lines := s.Lines(s.wrap(sc.Label, labelSize, length-axisRoom))
		a.Min, a.Max, a.Tick.Marker, a.Label.Text = sc.low, sc.high, sc, strings.Join(lines[:min(labelLines, len(lines))], "\n")
	}
	set(&p.X, xs, s.width)
	set(&p.Y, ys, plotHeight)
	rule := draw.LineStyle{Color: faint, Width: 0.5}
	p.Add(&plotter.Grid{Vertical: rule, Horizontal: rule}, frame{})
	return p
}

// frame closes the two sides of a plot that have no axis.
type frame struct{}

func (frame) Plot(c draw.Canvas, p *plot.Plot) {
	c.SetLineStyle(p.X.LineStyle)
	c.Stroke(c.Path())
}

// squared crops an area, about its centre, until the plot's frame is a square.
func squared(p *plot.Plot, area draw.Canvas) draw.Canvas {
	for range 3 { // the room for tick labels depends a little on the size
		size := p.DataCanvas(area).Size()
		dx, dy := max(0, size.X-size.Y)/2, max(0, size.Y-size.X)/2
		area = draw.Crop(area, dx, -dx, dy, -dy)
	}
	return area
}

// addSeries draws about so many points of a series. Phase is as in [series.marked].
func addSeries(p *plot.Plot, s series, l look, xs, ys *scale, budget int, phase float64) {
	if l.line.Width > 0 {
		for _, piece := range s.pieces(xs, min(mostColumns, budget/pointsPerColumn)) {
			p.Add(unranged{&plotter.Line{XYs: piece, LineStyle: l.line}})
			if len(piece) == 1 && l.glyph.Shape == nil { // a lone point between gaps
				p.Add(unranged{&plotter.Scatter{XYs: piece, GlyphStyle: draw.GlyphStyle{Color: l.line.Color, Radius: l.line.Width, Shape: draw.CircleGlyph{}}}})
			}
		}
	}
	if l.glyph.Shape != nil {
		p.Add(unranged{&plotter.Scatter{XYs: distinct(s.marked(phase), xs, ys, max(leastMarkers, budget/pointsPerMarker)), GlyphStyle: l.glyph}})
	}
}

// addUnplaced marks, along the edges, the values that the axes cannot show, and
// returns the key to those marks.
func addUnplaced(p *plot.Plot, all []series, xs, ys *scale) (notes []entry) {
	var above, below plotter.XYs
	lost, inset := 0, edgeInset*(ys.high-ys.low)
	for _, s := range all {
		for i, x := range s.x {
			switch {
			case !finite(x):
				lost++
			case math.IsInf(s.y[i], -1):
				below = append(below, plotter.XY{X: x, Y: ys.low + inset})
			case !finite(s.y[i]):
				above = append(above, plotter.XY{X: x, Y: ys.high - inset})
			}
		}
	}
	mark := func(points plotter.XYs, glyph draw.GlyphStyle, what string) {
		if len(points) > 0 {
			p.Add(unranged{&plotter.Scatter{XYs: distinct(points, xs, ys, mostEdgeMarkers), GlyphStyle: glyph}})
			notes = append(notes, look{glyph: glyph}.entry(what))
		}
	}
	mark(above, aboveMarker, "Not finite (at the top edge)")
	if ys.Log {
		mark(below, belowMarker, "Zero or negative (at the bottom edge)")
	} else {
		mark(below, belowMarker, "−∞ (at the bottom edge)")
	}
	if lost > 0 {
		notes = append(notes, entry{name: "Not shown: " + values(lost) + " with no place on the horizontal axis"})
	}
	if !slices.ContainsFunc(all, func(s series) bool { return len(s.x) > 0 }) {
		notes = append(notes, entry{name: "No data"})
	}
	return notes
}

func values(n int) string {
	if n == 1 {
		return "1 value"
	}
	return fmt.Sprintf("%d values", n)
}
