package surface

import (
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// Curve is a run of crease, free edge or junction from one corner to the next.
// A loop is given one corner, where it starts and ends.
type Curve struct {
	Points []int
	Arc    []float64 // the length up to each point
	places []geom.Vec
}

func (s *Surface) newCurve(points []int) *Curve {
	c := &Curve{Points: points, Arc: make([]float64, len(points)), places: make([]geom.Vec, len(points))}
	for i, v := range points {
		if c.places[i] = s.Points[v]; i > 0 {
			c.Arc[i] = c.Arc[i-1] + c.places[i].Distance(c.places[i-1])
		}
	}
	return c
}

// Length returns the length of the whole curve.
func (c *Curve) Length() float64 { return c.Arc[len(c.Arc)-1] }

// At returns the point at an arc length along the curve, or the nearer end.
func (c *Curve) At(arc float64) geom.Vec {
	i, _ := slices.BinarySearch(c.Arc, arc)
	switch i {
	case 0:
		return c.places[0]
	case len(c.Arc):
		return c.places[i-1]
	}
	return c.places[i-1].Toward(c.places[i], (arc-c.Arc[i-1])/(c.Arc[i]-c.Arc[i-1]))
}

// Sag returns the length of the chord between two arc lengths along the curve, and
// the greatest distance of the curve from it.
func (c *Curve) Sag(from, to float64) (chord, sag float64) {
	a, b := c.At(from), c.At(to)
	first, _ := slices.BinarySearch(c.Arc, min(from, to))
	last, _ := slices.BinarySearch(c.Arc, max(from, to))
	const samples = 16 // bounds the work on a finely divided curve
	for i := first; i < last; i += 1 + (last-first)/samples {
		sag = max(sag, geom.FromSegment(c.places[i], a, b))
	}
	return a.Distance(b), sag
}

// addCurves cuts a chain of points at its isolated gentle bends, and records the parts.
func (s *Surface) addCurves(points []int) {
	whole, start, last := s.newCurve(points), 0, len(points)-1
	for i := 1; i <= last; i++ {
		if i == last || s.isolatedBend(whole, i) {
			s.Corner[points[start]], s.Corner[points[i]] = true, true
			s.Curves = append(s.Curves, *s.newCurve(points[start : i+1]))
			start = i
		}
	}
}

// isolatedBend reports whether the curve bends at point i, and has room for an edge on both sides.
func (s *Surface) isolatedBend(c *Curve, i int) bool {
	bend := s.direction(c.Points[i-1], c.Points[i]).Distance(s.direction(c.Points[i], c.Points[i+1]))
	straightRun := func(step int) float64 {
		first := s.direction(c.Points[i], c.Points[i+step])
		for j := i + step; ; j += step {
			length := max(c.Arc[j]-c.Arc[i], c.Arc[i]-c.Arc[j])
			if j == 0 || j == len(c.Points)-1 {
				return featureRoom * length
			}
			if length > s.Edge() || first.Distance(s.direction(c.Points[j], c.Points[j+step])) > straightShare*bend {
				return length
			}
		}
	}
	return bend > leastBend && s.leavesRoom(bend, straightRun(-1)) && s.leavesRoom(bend, straightRun(1))
}
