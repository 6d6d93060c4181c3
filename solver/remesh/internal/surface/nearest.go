package surface

import (
	"math"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// Foot is a foot point: the point of the surface that is nearest to a given one.
// Distance is infinite if none was found.
type Foot struct {
	Triangle int
	Weights  geom.Weights
	Distance float64
}

// Point returns where a foot is.
func (s *Surface) Point(f Foot) geom.Vec {
	shape := s.Shape(f.Triangle)
	return shape.At(f.Weights)
}

// Nearest returns the foot of p in the region of the triangle from, which should be
// near p. Only triangles that face the way of normal count, which tells the two
// sides of a thin body apart. The search ends at a foot within the distance enough.
func (s *Surface) Nearest(p, normal geom.Vec, from int, enough float64) Foot {
	return s.NearestWithin(p, normal, from, enough, math.Inf(1))
}

// NearestWithin is [Surface.Nearest], but looks no farther than reach. Without that
// bound, a face that is turned over would have the whole surface searched.
func (s *Surface) NearestWithin(p, normal geom.Vec, from int, enough, reach float64) Foot {
	best := Foot{Triangle: from, Weights: geom.Weights{1}, Distance: math.Inf(1)}
	try := func(t int) float64 {
		if s.region[t] == s.region[from] && s.normals[t].Dot(normal) > 0 {
			shape := s.Shape(t)
			if w, distance := shape.Nearest(p); distance < best.Distance {
				best = Foot{Triangle: t, Weights: w, Distance: distance}
			}
		}
		return min(best.Distance, reach)
	}
	if try(s.walk(p, from)); best.Distance > enough {
		s.tree.Search(p, min(best.Distance, reach), try)
	}
	return best
}

// walk steps from triangle t towards p. It returns the triangle that p lies over, or
// the one at which a feature stopped it.
func (s *Surface) walk(p geom.Vec, t int) int {
	const maxSteps = 48 // past that the tree is quicker
	previous := none
	for range maxSteps {
		shape := s.Shape(t)
		next, least := none, 0.0
		for k, w := range shape.Project(p) {
			if u := s.across[t][k]; w < least && u != none && u != previous {
				next, least = u, w
			}
		}
		if next == none {
			break
		}
		previous, t = t, next
	}
	return t
}

// SagAt returns how far a typical edge may lie from a triangle. That is less where
// another wall is near, so that the two sides of a thin shell do not cross.
func (s *Surface) SagAt(t int) float64 {
	const gapInSags = 6 // twice the most that any edge strays
	ratio := gapInSags * max(1, s.Refinement*s.Refinement)
	if s.gaps[t] == 0 {
		s.gaps[t] = max(s.clearance(t, ratio*s.Sag()), s.Negligible())
	}
	return s.gaps[t] / ratio
}

// clearance returns the distance from a triangle's centroid along its normal,
// either way, to a wall that is about parallel; or reach, if that is less.
func (s *Surface) clearance(t int, reach float64) float64 {
	const parallel = 0.9 // the cosine of 26°
	shape, normal := s.Shape(t), s.normals[t]
	p := shape.Centroid()
	s.tree.Search(p, reach, func(u int) float64 {
		if slope := normal.Dot(s.normals[u]); u != t && math.Abs(slope) > parallel {
			wall := s.Shape(u)
			gap := wall[0].Sub(p).Dot(s.normals[u]) / slope
			if math.Abs(gap) < reach && wall.Project(p.Add(normal.Scale(gap))).Inside() {
				reach = math.Abs(gap)
			}
		}
		return reach
	})
	return reach
}
