package adapt

import (
	"math"
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

const (
	// maxSags is how far any point of a face may lie from the surface, in sags of a
	// typical edge. An edge may be 4/3 as long and so sag (4/3)² as far, and a face's
	// centre lies 4/3 as far again: about 2.4 in all, and this leaves a margin.
	maxSags = 8.0 / 3
	// sagOfWidth limits that distance on a small face too, as a share of its width, so
	// that a thin wire stays round. It lets an edge span about a radian of arc.
	sagOfWidth = 0.12
	// minFacing is the cosine of the largest tilt of a face against the surface.
	minFacing = 0.5
)

// trial is a face that a change would remove or add.
type trial struct {
	face
	shape geom.Triangle
	index int // of one that exists
}

// begin starts a change that would remove the given faces.
func (m *mesh) begin(faces ...int) {
	m.before, m.after = m.before[:0], m.after[:0]
	for _, f := range faces {
		m.remove(f)
	}
}

// remove proposes that an existing face be removed.
func (m *mesh) remove(f int) {
	m.before = append(m.before, trial{face: m.faces[f], shape: m.shape(m.faces[f]), index: f})
}

// add proposes a face, with its corner v at a new place.
func (m *mesh) add(f face, v int, at geom.Vec) {
	t := trial{face: f}
	for k, corner := range f.corners {
		if t.shape[k] = at; corner != v {
			t.shape[k] = m.vertices[corner].at
		}
	}
	m.after = append(m.after, t)
}

// worstQuality returns the least quality among some faces.
func worstQuality(trials []trial) float64 {
	smallest := 1.0
	for i := range trials {
		smallest = min(smallest, trials[i].shape.Quality())
	}
	return smallest
}

// followsSurface reports whether the proposed faces are within their allowance of the
// surface, or no farther than the faces that they replace. They must also pass near
// the vertices that the change gives up, or a small bump could be lost between
// the points at which the deviation is sampled.
func (m *mesh) followsSurface(lost ...geom.Vec) bool {
	if len(m.after) == 0 {
		return false
	}
	limit, curved := 1.0, false
	for i := range m.after {
		deviation := m.deviation(&m.after[i])
		if deviation > limit && limit == 1 && !math.IsInf(deviation, 1) {
			for j := range m.before {
				limit = max(limit, m.deviation(&m.before[j]))
			}
		}
		if deviation > limit || math.IsInf(deviation, 1) {
			return false
		}
		curved = curved || !m.given.Flat(m.after[i].home)
	}
	return !curved || !slices.ContainsFunc(lost, func(p geom.Vec) bool { return !m.passesNear(p, limit) })
}

// passesNear reports whether some proposed face is within limit allowances of p.
func (m *mesh) passesNear(p geom.Vec, limit float64) bool {
	for i := range m.after {
		t := &m.after[i]
		if _, distance := t.shape.Nearest(p); distance <= limit*m.allowance(t.shape.Width()) {
			return true
		}
	}
	return false
}

// allowance returns how far a face or an edge of some width may lie from the surface.
func (m *mesh) allowance(width float64) float64 {
	return max(m.given.Negligible(), min(maxSags*m.given.Sag(), sagOfWidth*width/m.given.Refinement))
}

// deviation returns a face's distance from the surface over its allowance, so that 1 is
// the limit. It samples the centroid and the middles of the edges, and is infinite
// if the face is turned over. It also updates the face's home.
func (m *mesh) deviation(t *trial) float64 {
	s := m.given
	normal := t.shape.Normal().Unit()
	if s.Flat(t.home) {
		if normal.Dot(s.Normal(t.home)) < minFacing {
			return math.Inf(1)
		}
		return 0
	}
	allowed := m.allowance(t.shape.Width())
	_, longest := t.shape.Longest()
	reach := max(allowed, longest/2)
	foot := s.NearestWithin(t.shape.Centroid(), normal, t.home, allowed, reach)
	if math.IsInf(foot.Distance, 1) || normal.Dot(s.Normal(foot.Triangle)) < minFacing {
		return math.Inf(1)
	}
	t.home = foot.Triangle
	distance := foot.Distance
	for k := range 3 {
		middle := t.shape[k].Toward(t.shape[(k+1)%3], 0.5)
		distance = max(distance, s.NearestWithin(middle, normal, t.home, allowed, reach).Distance)
	}
	if distance > s.Negligible() {
		allowed = max(s.Negligible(), min(allowed, maxSags*s.SagAt(t.home)))
	}
	return distance / allowed
}

// spanDeviation is deviation for an edge that follows a curve.
func (m *mesh) spanDeviation(s span) float64 {
	chord, sag := m.given.Curves[s.curve].Sag(s.from, s.to)
	return sag / m.allowance(chord)
}

// onSurface returns the point of the surface nearest to p, on the region of a face.
func (m *mesh) onSurface(p geom.Vec, f int) geom.Vec {
	s, home := m.given, m.faces[f].home
	if s.Flat(home) {
		return p
	}
	shape := m.shape(m.faces[f])
	normal := s.Normal(home).Add(shape.Normal().Unit())
	if foot := s.Nearest(p, normal, home, s.Negligible()); !math.IsInf(foot.Distance, 1) {
		return s.Point(foot)
	}
	return p
}
