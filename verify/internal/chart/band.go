package chart

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"github.com/tdie/tdie/verify/result"
)

// bandBar draws a band where it has a single point, and in the legend.
var bandBar = draw.LineStyle{Color: color.RGBA{R: 0xbd, G: 0xd7, B: 0xea, A: 0xff}, Width: 7}

const (
	// A band of fewer points is drawn as separate bars, since nothing is known between them.
	fewestJoined = 20
	// bandColumns is the most points that are drawn of each edge.
	bandColumns = 500
)

// band is an uncertainty in the coordinates of its axes.
type band struct {
	name  string
	spans []span
}

// span is the extent of a band at one x. It is a gap if any part is not finite.
type span struct{ x, low, high float64 }

func (s span) placed() bool { return finite(s.x) && finite(s.low) && finite(s.high) }

func newBand(c result.Curve, xs, ys *scale) band {
	b := band{name: c.Name}
	for i := range min(len(c.X), len(c.Y), len(c.Low)) {
		s := span{x: xs.position(c.X[i]), low: ys.position(c.Low[i]), high: ys.position(c.Y[i])}
		if b.spans = append(b.spans, s); s.placed() {
			xs.include(s.x)
			ys.include(s.low)
			ys.include(s.high)
		}
	}
	return b
}

func (b band) addTo(p *plot.Plot) {
	fill := func(run []span) {
		outline := make(plotter.XYs, 2*len(run))
		for i, s := range run {
			outline[i], outline[len(outline)-1-i] = plotter.XY{X: s.x, Y: s.high}, plotter.XY{X: s.x, Y: s.low}
		}
		if len(run) == 1 {
			p.Add(unranged{&plotter.Line{XYs: outline, LineStyle: bandBar}})
		} else {
			p.Add(unranged{&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: bandBar.Color}})
		}
	}
	var run []span
	for group := range slices.Chunk(b.spans, 1+len(b.spans)/bandColumns) {
		s := envelope(group)
		if s.placed() {
			run = append(run, s)
		}
		if len(run) > 0 && (!s.placed() || len(b.spans) < fewestJoined) {
			fill(run)
			run = nil
		}
	}
	fill(run)
}

// envelope returns the span that holds some neighbours, so that thinning never narrows a band.
func envelope(group []span) span {
	s := group[len(group)/2]
	s.low = slices.MinFunc(group, func(a, b span) int { return cmp.Compare(a.low, b.low) }).low
	s.high = slices.MaxFunc(group, func(a, b span) int { return cmp.Compare(a.high, b.high) }).high
	return s
}
