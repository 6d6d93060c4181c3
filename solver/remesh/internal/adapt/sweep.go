package adapt

import (
	"cmp"
	"slices"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// Edges outside these shares of the size are split or collapsed. Either change
// then brings the lengths nearer to the size (Botsch and Kobbelt).
const (
	tooLong  = 4.0 / 3
	tooShort = 0.7
	// overlong edges are split at the end, even if balance has left them.
	overlong = 1.5
)

// byLength sorts edges, the shortest first.
func (m *mesh) byLength(edges []edge) []edge {
	slices.SortFunc(edges, func(e, f edge) int {
		return cmp.Or(cmp.Compare(m.relativeLength(e[0], e[1]), m.relativeLength(f[0], f[1])), slices.Compare(e[:], f[:]))
	})
	return edges
}

// splitLong halves each edge that is longer than a share of the size, once.
func (m *mesh) splitLong(share float64) {
	for _, e := range slices.Backward(m.byLength(m.edges(func(a, b int) bool { return m.relativeLength(a, b) > share }))) {
		m.split(e[0], e[1])
	}
}

// collapseShort merges vertices along edges that are too short. No vertex absorbs two
// others in one sweep, so a fine mesh coarsens evenly, in linear time.
func (m *mesh) collapseShort() {
	grown := make([]bool, len(m.vertices))
	for a := range m.vertices {
		if grown[a] || m.vertices[a].role == atCorner {
			continue
		}
		m.ring = slices.DeleteFunc(m.neighbours(m.ring[:0], a), func(b int) bool { return m.relativeLength(a, b) >= tooShort })
		slices.SortStableFunc(m.ring, func(b, c int) int { return cmp.Compare(m.relativeLength(a, b), m.relativeLength(a, c)) })
		// These bound the work at one vertex.
		const tries, maxFaces = 3, 64
		for i, b := range m.ring {
			if i >= tries && m.vertices[a].role == inRegion || len(m.vertices[a].faces) > maxFaces {
				break
			}
			if grown[b] {
				continue
			}
			if m.collapse(a, b, collapseRule{longest: tooLong, halfway: m.relativeLength(a, b) > tooShort/2}) {
				grown[b] = true
				break
			}
		}
	}
}

// flipAll flips edges until none would gain by it.
func (m *mesh) flipAll() {
	const sweeps = 12 // bounds the work
	for sweep, since := 0, -1; sweep < sweeps && since < m.clock; sweep++ {
		fresh := func(a, b int) bool { return m.vertices[a].changed > since && m.vertices[b].changed > since }
		edges := m.edges(fresh)
		since = m.clock
		for _, e := range edges {
			m.flip(e[0], e[1])
		}
	}
}

// wellShaped is the quality down to which a face may be worsened for the sake of even sizes.
const wellShaped = 0.75

// relax moves each vertex towards the middle of its neighbours, as the sizes weigh them.
func (m *mesh) relax() {
	for v := range m.vertices {
		switch p := &m.vertices[v]; {
		case len(p.faces) == 0:
		case p.role == onCurve:
			a, b := m.alongCurve(v)
			first, second := m.vertices[a].size+p.size, m.vertices[b].size+p.size
			m.slide(v, first/(first+second), wellShaped)
		case p.role == inRegion:
			m.step(v, m.middle(v).Sub(p.at), wellShaped)
		}
	}
}

// middle returns the centroid of a vertex's faces, weighted by area over size².
func (m *mesh) middle(v int) geom.Vec {
	var sum geom.Vec
	var whole float64
	origin := m.vertices[v].at
	for _, f := range m.vertices[v].faces {
		shape, weight := m.shape(m.faces[f]), m.relativeArea(m.faces[f])
		sum, whole = sum.Add(shape.Centroid().Sub(origin).Scale(weight)), whole+weight
	}
	const overshoot = 1.5 // since the centroids lie only 2/3 of the way to the opposite sides
	return origin.Add(sum.Scale(overshoot / whole))
}

// relativeArea returns a face's area over that of an equilateral one of the size wanted there.
func (m *mesh) relativeArea(f face) float64 {
	shape := m.shape(f)
	size := (m.vertices[f.corners[0]].size + m.vertices[f.corners[1]].size + m.vertices[f.corners[2]].size) / 3
	return shape.Area() / (geom.EquilateralArea * size * size)
}

// step moves a vertex within its region, by the tangential part of a displacement.
func (m *mesh) step(v int, by geom.Vec, enough float64) bool {
	p := &m.vertices[v]
	var normal geom.Vec
	for _, f := range p.faces {
		shape := m.shape(m.faces[f])
		normal = normal.Add(shape.Normal())
	}
	normal = normal.Unit()
	by = by.Sub(normal.Scale(by.Dot(normal)))
	const settled = 0.005 // of the size; a shorter step is not worth its tests
	return by.Norm() > settled*p.size && m.move(v, m.onSurface(p.at.Add(by), p.faces[0]), enough)
}

// balance splits or collapses edges until each curve and each region has the number of
// vertices that the size field asks for. The limits on length alone would leave that
// number anywhere within a factor of three, and two sizes might give the same mesh.
func (m *mesh) balance() {
	curves := len(m.given.Curves)
	// group returns the index in missing of the curve or region that an edge lies in.
	group := func(e edge) int {
		if s, ok := m.span(e[0], e[1]); ok {
			return s.curve
		}
		if m.pair = m.facesOn(m.pair[:0], e[0], e[1]); len(m.pair) == 0 {
			return removed
		}
		return curves + m.given.Region(m.faces[m.pair[0]].home)
	}
	edges := m.byLength(m.edges(func(int, int) bool { return true }))
	missing := m.missingVertices(edges)
	start := m.clock
	untouched := func(e edge) bool { return m.vertices[e[0]].changed <= start && m.vertices[e[1]].changed <= start }
	const worthwhile = 0.53 // vertices; just over the half at which round dimensions would tie
	for _, e := range slices.Backward(edges) {
		if g := group(e); g != removed && missing[g] > worthwhile && (g < curves || untouched(e)) && m.relativeLength(e[0], e[1]) > 1 && m.split(e[0], e[1]) {
			missing[g]--
		}
	}
	const stretch = 1.3 // edges may get this much too long, since relaxation evens them out
	d := collapseRule{longest: stretch * tooLong, halfway: true}
	for _, e := range edges {
		if g := group(e); g != removed && missing[g] < -worthwhile && untouched(e) && m.relativeLength(e[0], e[1]) < 1 &&
			(m.collapse(e[0], e[1], d) || m.collapse(e[1], e[0], d)) {
			missing[g]++
		}
	}
}

// missingVertices returns how many more vertices the size field asks for on each
// curve, and then in each region. A surplus is negative.
func (m *mesh) missingVertices(edges []edge) []float64 {
	curves := len(m.given.Curves)
	missing := make([]float64, curves+m.given.Regions)
	for _, e := range edges {
		if s, ok := m.span(e[0], e[1]); ok {
			missing[s.curve] += m.relativeLength(e[0], e[1]) - 1
		}
	}
	// A face of less relative area is kept small by a feature or a guard. The others
	// need not make up for it.
	const heldBack = 0.4
	for _, f := range m.faces {
		if f.home != removed && m.relativeArea(f) > heldBack {
			missing[curves+m.given.Region(f.home)] += float64((m.relativeArea(f) - 1) / 2) // a vertex adds two faces
		}
	}
	return missing
}

// polish tries every small change round the poorest faces, and keeps those that improve them.
func (m *mesh) polish() {
	const poor = 0.8 * wellShaped // below this quality, flips and collapses are tried too
	const stretch = 1.1           // edges may get this much too long for the sake of a better face
	for f := range m.faces {
		if m.faces[f].home == removed {
			continue
		}
		shape, corners := m.shape(m.faces[f]), m.faces[f].corners
		if shape.Quality() >= wellShaped {
			continue
		}
		for _, v := range corners {
			m.nudge(v)
		}
		if shape = m.shape(m.faces[f]); shape.Quality() >= poor {
			continue
		}
		d := collapseRule{longest: stretch * tooLong, better: true}
		for k := range 3 {
			if a, b := corners[k], corners[(k+1)%3]; m.flip(a, b) || m.collapse(a, b, d) || m.collapse(b, a, d) {
				break
			}
		}
	}
}

// nudge searches round a vertex for a place where its worst face is better.
func (m *mesh) nudge(v int) {
	const onlyGains = 1                     // no face has a higher quality, so a move must improve the worst
	const curveStep, regionStep = 0.15, 0.1 // shares of the way to a neighbour
	switch p := &m.vertices[v]; p.role {
	case onCurve:
		a, b := m.alongCurve(v)
		first, _ := m.span(a, v)
		second, _ := m.span(v, b)
		share := (first.to - first.from) / (second.to - first.from)
		_ = m.slide(v, geom.Lerp(share, 0, curveStep), onlyGains) || m.slide(v, geom.Lerp(share, 1, curveStep), onlyGains)
	case inRegion:
		m.ring = m.neighbours(m.ring[:0], v)
		for _, n := range m.ring {
			by := m.vertices[n].at.Sub(p.at).Scale(regionStep)
			_ = m.step(v, by, onlyGains) || m.step(v, by.Scale(-1), onlyGains)
		}
	}
}
