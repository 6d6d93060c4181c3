// Package surface finds the features of a triangulated surface, which a new mesh must
// keep, and the point of the surface that is nearest to any other.
//
// A feature edge is a crease, a free edge or a junction. Chains of them form curves,
// which end at corners. The curves divide the surface into smooth regions.
//
// A bend is the angle between the normals of two neighbouring triangles, or between
// two edges of a curve. A sharp bend is always a feature. A gentle one is a feature
// only if it is isolated, and not one of the many that make up a faceted arc.
//
// The sag of an edge is its greatest distance from the arc that it spans.
package surface

import (
	"math"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// Surface is a flat triangulation and its features.
type Surface struct {
	Scale
	Points    []geom.Vec
	Triangles [][3]int // oriented alike within each region
	// Reversed marks the triangles whose last two corners were exchanged for that.
	Reversed []bool
	Corner   []bool // of each point
	Curves   []Curve
	Regions  int // their number

	normals []geom.Vec
	across  [][3]int // the neighbour across each side, or none on a feature
	region  []int    // of each triangle
	flat    []bool   // of each region
	tree    *geom.Tree
	gaps    []float64 // each triangle's clearance; 0 until it is needed
}

// none stands for a missing triangle or side.
const none = -1

// New finds the features of a triangulation that matter at a scale. It takes
// ownership of both slices.
func New(points []geom.Vec, triangles [][3]int, scale Scale) *Surface {
	// Features are found at the unrefined scale. Every level of a convergence study
	// must have the same ones, or their errors follow no power law.
	unrefined := scale
	unrefined.Refinement = 1
	s := &Surface{Scale: unrefined, Points: points, Triangles: triangles, Corner: make([]bool, len(points))}
	stars := Stars(len(points), triangles)
	s.join(stars)
	if s.orient() {
		s.join(stars)
	}
	s.findNormals()
	s.findPinches(stars)
	s.findFeatures(stars)
	s.findRegions()
	s.Scale = scale
	s.gaps = make([]float64, len(triangles))
	s.tree = geom.NewTree(len(triangles), func(t int) geom.Box {
		shape := s.Shape(t)
		return geom.BoxOf(shape[0], shape[1], shape[2])
	})
	return s
}

// Shape returns the corners of a triangle.
func (s *Surface) Shape(t int) geom.Triangle {
	v := &s.Triangles[t]
	return geom.Triangle{s.Points[v[0]], s.Points[v[1]], s.Points[v[2]]}
}

// Normal returns the unit normal of a triangle.
func (s *Surface) Normal(t int) geom.Vec { return s.normals[t] }

// Region returns the number of the region that a triangle is part of.
func (s *Surface) Region(t int) int { return s.region[t] }

// Flat reports whether a triangle's region lies in one plane.
func (s *Surface) Flat(t int) bool { return s.flat[s.region[t]] }

// findNormals sets the unit normals. A sliver of negligible width gets that of the
// triangle on its long side: exporters add such slivers to close T-junctions, and
// their own normals are rounding noise.
func (s *Surface) findNormals() {
	const muchWider = 30 // a neighbour that is less wide may be a sliver too
	s.normals = make([]geom.Vec, len(s.Triangles))
	for t := range s.Triangles {
		shape := s.Shape(t)
		s.normals[t] = shape.Normal().Unit()
		if width := shape.Width(); width < s.Negligible() {
			k, _ := shape.Longest()
			if u := s.across[t][k]; u != none && !s.misoriented(t, k) {
				if wide := s.Shape(u); wide.Width() > muchWider*width {
					s.normals[t] = wide.Normal().Unit()
				}
			}
		}
	}
}

// findRegions numbers the regions between the features, and finds the flat ones.
func (s *Surface) findRegions() {
	s.region = make([]int, len(s.Triangles))
	seen := make([]bool, len(s.Triangles))
	var members []int
	for seed := range s.Triangles {
		if seen[seed] {
			continue
		}
		members = append(members[:0], seed)
		s.flood(seed, seen, func(t, k int) { members = append(members, s.across[t][k]) })
		normal, flat := s.plane(members)
		for _, t := range members {
			if s.region[t] = s.Regions; flat {
				s.normals[t] = normal
			}
		}
		s.flat = append(s.flat, flat)
		s.Regions++
	}
}

// plane returns the mean normal of some triangles, and whether they lie in its plane.
func (s *Surface) plane(triangles []int) (normal geom.Vec, flat bool) {
	var area float64
	for _, t := range triangles {
		shape := s.Shape(t)
		normal, area = normal.Add(shape.Normal()), area+shape.Normal().Norm()
	}
	const aligned = 0.9999 // rules out a region that is curved, but too small to leave the plane
	if !(normal.Norm() > aligned*area) {
		return normal, false
	}
	tolerance := s.Negligible() / 4 // leaves a margin, since a flat region is never checked again
	normal = normal.Unit()
	origin := s.Points[s.Triangles[triangles[0]][0]]
	for _, t := range triangles {
		for _, p := range s.Shape(t) {
			if math.Abs(p.Sub(origin).Dot(normal)) > tolerance {
				return normal, false
			}
		}
	}
	return normal, true
}
