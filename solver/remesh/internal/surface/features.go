package surface

import (
	"math"
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// A bend of angle θ is measured as the distance between two unit vectors,
// 2 sin(θ/2) ≈ θ. These limits avoid the angles of regular polygons, at which the
// rounding of the file would decide.
const (
	sharpBend   = 0.551 // 32°: any more is a crease, or a corner of a curve
	leastBend   = 0.019 // 1.1°: any less is smooth
	crampedBend = 0.337 // 19.4°: two creases that meet at less would leave slivers between them
)

// tipCosine is cos 26°. A point is a tip if the normals round it are, on average,
// farther than that from their mean.
const tipCosine = 0.899

// The rules by which a gentle bend is a feature.
const (
	// The surface beside a bend counts as straight until it has turned by this share of the bend.
	straightShare = 0.45
	// A bend is isolated if the straight runs beside it are this share of the local edge length.
	roomShare = 0.8
	// A bend of this share of [Scale.Turn] is kept in any case, so a coarse prism stays one.
	tightShare = 0.55
	// A straight run that ends at a sharp feature counts this many times its length.
	featureRoom = 4
	// shortestCrease is the least length of a gentle crease, in edges.
	shortestCrease = 1.4
)

// pruneStages are the bends up to which gentle creases are dropped, in turn. The
// last is repeated, since dropping one crease may leave another too short.
var pruneStages = []float64{0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, sharpBend, sharpBend}

// feature is an edge that the new mesh must follow.
type feature struct {
	ends [2]int
	// gentle is the bend of a crease that may be given up, and 0 for any other.
	gentle         float64
	triangle, side int // one triangle on it, and which side of that it is
}

// findFeatures traces the curves, marks the corners, and unlinks the triangles
// on either side of each crease.
func (s *Surface) findFeatures(stars [][]int) {
	var features, gentle []feature
	s.eachEdge(func(f feature, u int) {
		if u == none || s.misoriented(f.triangle, f.side) {
			features = append(features, f)
		} else if bend := s.normals[f.triangle].Distance(s.normals[u]); bend > sharpBend {
			features = append(features, f)
		} else if bend > leastBend {
			f.gentle = bend
			gentle = append(gentle, f)
		}
	})
	s.unlink(features)
	for _, f := range gentle {
		if s.isolatedCrease(f) {
			features = append(features, f)
		}
	}
	features = s.prune(features)
	s.unlink(features)
	net := s.newNetwork(features)
	s.findTips(stars, net)
	for _, c := range net.chains() {
		s.addCurves(c.points)
	}
}

// eachEdge visits every edge once, with the triangle beyond it.
func (s *Surface) eachEdge(visit func(f feature, beyond int)) {
	seen := make(map[[2]int]bool) // of free edges and junctions
	for t := range s.Triangles {
		for k, u := range s.across[t] {
			a, b := s.ends(t, k)
			ends := [2]int{min(a, b), max(a, b)}
			if u == none && !seen[ends] {
				seen[ends] = true
			} else if u < t {
				continue
			}
			visit(feature{ends: ends, triangle: t, side: k}, u)
		}
	}
}

// unlink parts the triangles on either side of each feature.
func (s *Surface) unlink(features []feature) {
	for _, f := range features {
		if u := s.across[f.triangle][f.side]; u != none {
			s.across[f.triangle][f.side], s.across[u][s.side(u, f.ends[0], f.ends[1])] = none, none
		}
	}
}

// leavesRoom reports whether a bend, with a straight run of the given length beside it,
// is a feature. Were it part of a faceted arc, the radius would be run/bend.
func (s *Surface) leavesRoom(bend, run float64) bool {
	return bend >= tightShare*s.Turn() || run >= roomShare*s.OnArc(run/bend, s.Sag())
}

// isolatedCrease reports whether a gentle bend has room for triangles on both sides.
func (s *Surface) isolatedCrease(f feature) bool {
	return s.leavesRoom(f.gentle, s.straightRun(f, f.triangle)) && s.leavesRoom(f.gentle, s.straightRun(f, s.across[f.triangle][f.side]))
}

// straightRun returns how far the surface runs straight from an edge, on the side of
// triangle t. It follows the section of the surface by a plane normal to the edge.
func (s *Surface) straightRun(f feature, t int) (length float64) {
	a, b := f.ends[0], f.ends[1]
	const offCentre = 0.47 // so that the plane misses the points of a regular grid
	origin, axis := s.Points[a].Toward(s.Points[b], offCentre), s.Points[b].Sub(s.Points[a]).Unit()
	height := func(v int) float64 { return s.Points[v].Sub(origin).Dot(axis) }
	first, at := s.normals[t], origin
	for range len(s.Triangles) {
		// a is below the plane, and b above it.
		if c := s.Triangles[t][s.side(t, a, b)]; height(c) < 0 {
			a = c
		} else {
			b = c
		}
		next := s.Points[a].Toward(s.Points[b], height(a)/(height(a)-height(b)))
		length, at = length+at.Distance(next), next
		if t = s.across[t][s.side(t, a, b)]; t == none {
			return featureRoom * length
		}
		if length > s.Edge() || math.Abs(first.Cross(s.normals[t]).Dot(axis)) > straightShare*f.gentle {
			break
		}
	}
	return length
}

// prune gives up the gentle creases that are too short or too close together to
// mesh well. The gentlest go first, which may leave the others whole.
func (s *Surface) prune(features []feature) []feature {
	for _, limit := range pruneStages {
		net := s.newNetwork(features)
		drop := make([]bool, len(features))
		for _, c := range net.chains() {
			last := len(c.edges) - 1
			if s.newCurve(c.points).Length() >= shortestCrease*s.Edge() &&
				!net.cramped(c.points[0], c.edges[0]) && !net.cramped(c.points[last+1], c.edges[last]) {
				continue
			}
			for _, e := range c.edges {
				drop[e] = features[e].gentle > 0 && features[e].gentle <= limit
			}
		}
		var kept []feature
		for e, f := range features {
			if !drop[e] {
				kept = append(kept, f)
			}
		}
		features = kept
	}
	return features
}

// findPinches marks as corners the points where parts touch without sharing an edge.
// There a closed fan of triangles is not the whole star. An open fan ends on
// features, from which the network finds the corner.
func (s *Surface) findPinches(stars [][]int) {
	met := make([]int, len(s.Triangles)) // 1 + the last point whose fan reached each triangle
	for v, star := range stars {
		for _, first := range star {
			t, fan := first, 0
			spoke := s.Triangles[t][(slices.Index(s.Triangles[t][:], v)+1)%3]
			for ; t != none && met[t] != v+1; fan++ {
				met[t] = v + 1
				if t = s.across[t][s.side(t, v, spoke)]; t != none {
					spoke = s.Triangles[t][s.side(t, v, spoke)]
				}
			}
			s.Corner[v] = s.Corner[v] || t == first && fan > 0 && fan < len(star)
		}
	}
}

// findTips marks the points, like a cone's, that are sharp though no crease leads to them.
func (s *Surface) findTips(stars [][]int, net network) {
	for v, star := range stars {
		if len(star) == 0 || len(net.at[v]) > 0 {
			continue
		}
		var axis geom.Vec
		var whole float64
		for _, t := range star {
			a, b := s.ends(t, slices.Index(s.Triangles[t][:], v))
			angle := s.direction(v, a).Distance(s.direction(v, b))
			axis, whole = axis.Add(s.normals[t].Scale(angle)), whole+angle
		}
		s.Corner[v] = s.Corner[v] || axis.Norm() < tipCosine*whole
	}
}

// direction returns the unit vector from one point to another.
func (s *Surface) direction(from, to int) geom.Vec { return s.Points[to].Sub(s.Points[from]).Unit() }
