package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/tdie/tdie/verify/result"
)

const (
	// A line is dense if it turns more often than this, and travels more heights of the plot.
	denseTurns, denseTravel = 80, 4
	// pointsPerColumn are the first, lowest, highest and last.
	pointsPerColumn = 4
	// Markers are thinned on a grid of so many cells a side, which is coarsened by this factor.
	finestGrid, coarsening = 600.0, 1.3
	// A long line has fewMarkers. One that is drawn with its points has a marker on each
	// if they are at most allMarkers, and otherwise someMarkers.
	fewMarkers, someMarkers, allMarkers = 7, 20, 45
)

// series is a curve in the coordinates of its axes.
type series struct {
	name     string
	style    result.Style
	x, y     []float64
	dense    bool // it oscillates too fast for dashes
	isolated bool // a line would not show it: no two neighbours can be placed
}

func newSeries(c result.Curve, xs, ys *scale) series {
	s := series{name: c.Name, style: c.Style, isolated: true}
	for i := range min(len(c.X), len(c.Y)) {
		s.x, s.y = append(s.x, xs.position(c.X[i])), append(s.y, ys.position(c.Y[i]))
		if xs.include(s.x[i]); finite(s.x[i]) {
			ys.include(s.y[i])
		}
		s.isolated = s.isolated && (i == 0 || !s.placed(i) || !s.placed(i-1))
	}
	return s
}

func (s series) placed(i int) bool { return finite(s.x[i]) && finite(s.y[i]) }

// oscillates reports whether the line is dense.
func (s series) oscillates(ys *scale) bool {
	var travel, last float64
	turns := 0
	for i := 1; i < len(s.y); i++ {
		if rise := s.y[i] - s.y[i-1]; finite(rise) && rise != 0 {
			if (rise > 0) != (last > 0) {
				turns++
			}
			travel, last = travel+math.Abs(rise), rise
		}
	}
	return turns > denseTurns && travel > denseTravel*(ys.high-ys.low)
}

// pieces returns the unbroken stretches of the line. Within each of so many
// columns only the first, lowest, highest and last points are kept, which draws
// the same envelope. A gap within one column cannot be seen, and is bridged.
func (s series) pieces(xs *scale, columns int) []plotter.XYs {
	column := func(x float64) int { return int(float64(columns) * xs.share(x)) }
	var pieces []plotter.XYs
	var x, y []float64
	flush := func() {
		if thin := result.Thin(x, y, pointsPerColumn); len(x) > 0 {
			for i := range thin.X {
				pieces[len(pieces)-1] = append(pieces[len(pieces)-1], plotter.XY{X: float64(thin.X[i]), Y: float64(thin.Y[i])})
			}
		}
		x, y = nil, nil
	}
	for i := range s.x {
		if !s.placed(i) {
			continue
		}
		if len(x) == 0 || column(s.x[i]) != column(x[0]) {
			flush()
			if i == 0 || !s.placed(i-1) {
				pieces = append(pieces, nil)
			}
		}
		x, y = append(x, s.x[i]), append(y, s.y[i])
	}
	flush()
	return pieces
}

// distinct returns at most limit of the points, by keeping one in each cell of
// the finest grid that allows it. An outlier has a cell to itself.
func distinct(points plotter.XYs, xs, ys *scale, limit int) plotter.XYs {
	for cells := finestGrid; ; cells /= coarsening {
		taken := map[[2]int]bool{}
		kept := slices.DeleteFunc(slices.Clone(points), func(p plotter.XY) bool {
			cell := [2]int{int(cells * xs.share(p.X)), int(cells * ys.share(p.Y))}
			seen := taken[cell]
			taken[cell] = true
			return seen
		})
		if len(kept) <= limit {
			return kept
		}
	}
}

// marked returns the points that get a marker: all of a scatter or a short line,
// and a few of a long line, offset by phase so that curves do not share them.
func (s series) marked(phase float64) plotter.XYs {
	var points plotter.XYs
	for i := range s.x {
		if s.placed(i) {
			points = append(points, plotter.XY{X: s.x[i], Y: s.y[i]})
		}
	}
	most, few := fewMarkers, fewMarkers
	if s.style == result.LinePoints {
		most, few = allMarkers, someMarkers
	}
	if s.style == result.Points || s.isolated || len(points) <= most {
		return points
	}
	sparse := make(plotter.XYs, few)
	for i := range sparse {
		sparse[i] = points[int((float64(i)+phase)*float64(len(points))/float64(few))]
	}
	return sparse
}
