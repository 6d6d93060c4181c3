package adapt

import (
	"math"
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// split puts a vertex on the surface at the middle of an edge. It does nothing, and
// reports false, if that would turn a face over.
func (m *mesh) split(a, b int) bool {
	m.pair = m.facesOn(m.pair[:0], a, b)
	if len(m.pair) == 0 {
		return false
	}
	v := vertex{role: onCurve}
	s, follows := m.span(a, b)
	middle := geom.Lerp(s.from, s.to, 0.5)
	if follows {
		v.at = m.given.Curves[s.curve].At(middle)
	} else {
		v = vertex{at: m.onSurface(m.vertices[a].at.Toward(m.vertices[b].at, 0.5), m.pair[0])}
	}
	index := len(m.vertices)
	m.begin(m.pair...)
	for _, f := range m.pair {
		m.add(m.faces[f].with(a, index), index, v.at)
		m.add(m.faces[f].with(b, index), index, v.at)
	}
	for i := range m.after {
		if math.IsInf(m.deviation(&m.after[i]), 1) && !math.IsInf(m.deviation(&m.before[i/2]), 1) {
			return false
		}
	}
	v.size = m.field.at(v.at)
	m.vertices = append(m.vertices, v)
	m.replace()
	if follows {
		delete(m.spans, edgeOf(a, b))
		m.setSpan(a, index, span{curve: s.curve, from: s.from, to: middle})
		m.setSpan(index, b, span{curve: s.curve, from: middle, to: s.to})
	}
	return true
}

// collapseRule says what a collapse must achieve to be made.
type collapseRule struct {
	// longest limits the new edges, as a share of the size.
	longest float64
	// better asks that the worst face improve. Otherwise it may worsen, but not to a sliver.
	better bool
	// halfway moves the vertex that stays to the middle of the edge, if it is free to go.
	halfway bool
}

// collapse merges vertex a into its neighbour b, if the rule and the guards allow it.
func (m *mesh) collapse(a, b int, d collapseRule) bool {
	from, to := &m.vertices[a], &m.vertices[b]
	follows := m.onCurve(a, b)
	if from.role == atCorner || from.role == onCurve && !follows {
		return false
	}
	if m.pair = m.facesOn(m.pair[:0], a, b); len(m.pair) == 0 {
		return false
	}
	at, size := to.at, to.size
	moves := d.halfway && to.role == inRegion
	if moves {
		at, size = m.onSurface(from.at.Toward(to.at, 0.5), m.pair[0]), geom.Lerp(from.size, to.size, 0.5)
	}
	m.begin(from.faces...)
	for _, f := range from.faces {
		if !m.faces[f].has(b) {
			m.add(m.faces[f].with(a, b), b, at)
		}
	}
	for i := 0; moves && i < len(to.faces); i++ {
		if f := to.faces[i]; !m.faces[f].has(a) {
			m.remove(f)
			m.add(m.faces[f], b, at)
		}
	}
	if !m.satisfies(d, a, b, at, size) || !m.keepsTopology(a, b) {
		return false
	}
	var far int
	var merged span
	if follows {
		var ok bool
		if far, merged, ok = m.mergeSpans(a, b); !ok {
			return false
		}
	}
	if !m.followsSurface(from.at, to.at) {
		return false
	}
	m.replace()
	if to.at = at; moves {
		to.size = m.field.at(at)
	}
	if follows {
		delete(m.spans, edgeOf(a, b))
		delete(m.spans, edgeOf(a, far))
		m.setSpan(far, b, merged)
	}
	return true
}

// mergeSpans returns the other neighbour of a on its curve, and the span from there
// to b once a is gone. It reports false if that edge would leave the curve too far,
// or if it exists already.
func (m *mesh) mergeSpans(a, b int) (far int, merged span, ok bool) {
	first, second := m.alongCurve(a)
	far = first + second - b
	kept, _ := m.span(far, a)
	gone, _ := m.span(a, b)
	merged = span{curve: kept.curve, from: kept.from, to: gone.to}
	refused := m.onCurve(far, b) || m.spanDeviation(merged) > max(1, m.spanDeviation(kept), m.spanDeviation(gone))
	return far, merged, !refused
}

// satisfies reports whether the faces proposed for a collapse of a into b meet the rule.
func (m *mesh) satisfies(d collapseRule, a, b int, at geom.Vec, size float64) bool {
	for _, t := range m.after {
		for _, n := range t.corners {
			// An edge that is already far too long may stay so: this clears fans of slivers.
			const slack = 1.15
			other := &m.vertices[n]
			if length := 2 * at.Distance(other.at) / (size + other.size); n != b && length > d.longest {
				if was := m.relativeLength(a, n); was < d.longest || length > slack*was {
					return false
				}
			}
		}
	}
	if d.better {
		return worstQuality(m.after) > minGain*worstQuality(m.before)
	}
	// The worst face must keep this quality, or this share of what it had.
	const sliver, share = 0.15, 0.4
	return worstQuality(m.after) > min(sliver, share*worstQuality(m.before))
}

// keepsTopology tests the link condition for a collapse. The only neighbours that a and
// b share must be the third corners of the faces on their edge, which are in m.pair,
// and no two faces may become one.
func (m *mesh) keepsTopology(a, b int) bool {
	opposite := func(n int) bool {
		return slices.ContainsFunc(m.pair, func(f int) bool { return m.faces[f].has(n) })
	}
	for _, f := range m.vertices[a].faces {
		if m.faces[f].has(b) {
			continue
		}
		shared := 0
		for _, n := range m.faces[f].corners {
			if n != a && opposite(n) {
				shared++
			} else if n != a && m.joined(n, b) {
				return false
			}
		}
		if shared == 2 && m.exists(m.faces[f].with(a, b)) {
			return false
		}
	}
	return true
}

// exists reports whether the mesh has a face with the same corners as f.
func (m *mesh) exists(f face) bool {
	var faces [4]int
	return slices.ContainsFunc(m.facesOn(faces[:0], f.corners[0], f.corners[1]), func(g int) bool { return m.faces[g].has(f.corners[2]) })
}

// minGain is the ratio by which a change must raise the quality to be worth making.
const minGain = 1.001

// flip exchanges an edge for the other diagonal of its two faces, if that improves the worse.
func (m *mesh) flip(a, b int) bool {
	if m.pair = m.facesOn(m.pair[:0], a, b); len(m.pair) != 2 {
		return false
	}
	f, g := m.faces[m.pair[0]], m.faces[m.pair[1]]
	c, d := f.third(a, b), g.third(a, b)
	m.begin(m.pair...)
	m.add(f.with(a, d), removed, geom.Vec{})
	m.add(g.with(b, c), removed, geom.Vec{})
	if !(worstQuality(m.after) > minGain*worstQuality(m.before)) || c == d || m.onCurve(a, b) || m.joined(c, d) || !m.followsSurface() {
		return false
	}
	m.replace()
	return true
}

// move puts a vertex at a new point of the surface. It does so only if the worst face
// there improves, or still has the quality enough.
func (m *mesh) move(v int, at geom.Vec, enough float64) bool {
	p := &m.vertices[v]
	m.begin(p.faces...)
	for _, f := range p.faces {
		m.add(m.faces[f], v, at)
	}
	if !(worstQuality(m.after) > min(enough, minGain*worstQuality(m.before))) || !m.followsSurface(p.at) {
		return false
	}
	m.clock++
	for i, t := range m.after {
		m.faces[p.faces[i]].home = t.home
		for _, n := range t.corners {
			m.vertices[n].changed = m.clock
		}
	}
	p.at, p.size = at, m.field.at(at)
	return true
}

// slide moves a vertex along its curve, to a share of the way from its first neighbour to its second.
func (m *mesh) slide(v int, share, enough float64) bool {
	a, b := m.alongCurve(v)
	first, _ := m.span(a, v)
	second, _ := m.span(v, b)
	limit := max(1, m.spanDeviation(first), m.spanDeviation(second))
	first.to = geom.Lerp(first.from, second.to, share)
	second.from = first.to
	if max(m.spanDeviation(first), m.spanDeviation(second)) > limit || !m.move(v, m.given.Curves[first.curve].At(first.to), enough) {
		return false
	}
	m.setSpan(a, v, first)
	m.setSpan(v, b, second)
	return true
}
