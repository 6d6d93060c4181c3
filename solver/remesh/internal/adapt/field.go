package adapt

import (
	"math"

	"github.com/tdie/tdie/solver/remesh/internal/geom"
)

// growth is how fast the size may rise with the distance from a place that needs
// small triangles: each ring is about half as large again as the last.
const growth = 0.5

// sizeField gives the edge length wanted at each point p:
//
//	min(largest, min over the sources of size + growth·|p − at|).
type sizeField struct {
	largest  float64 // the size far from every source
	growth   float64
	sources  []source
	tree     *geom.Tree
	smallest float64 // of the sources' sizes, which bounds the search
}

// source is a point that needs edges of a given size.
type source struct {
	at   geom.Vec
	size float64
}

func (f *sizeField) at(p geom.Vec) float64 {
	size := f.largest
	if f.tree != nil {
		f.tree.Search(p, (size-f.smallest)/f.growth, func(i int) float64 {
			size = min(size, f.sources[i].size+float64(f.growth*p.Distance(f.sources[i].at)))
			return (size - f.smallest) / f.growth
		})
	}
	return size
}

// requestSize adds a source, unless the field is about that small there already.
func (m *mesh) requestSize(at geom.Vec, size float64) {
	const finest = 1.0 / 64 // of the largest size; finer detail is kept by the guards alone
	const near = 0.95       // a source that would lower the field by less is not worth keeping
	if size = max(size, finest*m.field.largest); size < near*m.field.at(at) {
		m.field.sources = append(m.field.sources, source{at: at, size: size})
	}
}

// applySizes makes the new sources take effect, and updates the size at each vertex.
func (m *mesh) applySizes() {
	f := &m.field
	if len(f.sources) > 0 {
		f.smallest, f.growth = f.largest, growth/m.given.Refinement
		for _, s := range f.sources {
			f.smallest = min(f.smallest, s.size)
		}
		f.tree = geom.NewTree(len(f.sources), func(i int) geom.Box { return geom.BoxOf(f.sources[i].at) })
	}
	for v := range m.vertices {
		if p := &m.vertices[v]; len(p.faces) > 0 {
			p.size = f.at(p.at)
		}
	}
}

// sizeCurves asks for small faces beside short curves, and where curves are tight.
func (m *mesh) sizeCurves() {
	s := m.given
	for i := range s.Curves {
		c := &s.Curves[i]
		const beside = 1.6 // the size beside a short curve, in lengths of that curve
		m.requestSize(c.At(c.Length()/2), beside*c.Length()/s.Refinement)
		next := 0.0
		for _, arc := range c.Arc[1 : len(c.Arc)-1] {
			if arc < next {
				continue
			}
			// The size shrinks until a chord fits the curve. A search upwards would stop too soon,
			// since one bend of a polygon looks ever tighter as the chord shortens.
			const shrink = 0.9
			size := s.Edge()
			for size > s.Negligible() {
				chord, sag := c.Sag(arc-float64(size/2), arc+float64(size/2))
				if sag <= max(s.Negligible(), min(s.Sag(), s.Turn()*chord/8)) {
					break
				}
				size *= shrink
			}
			m.requestSize(c.At(arc), size)
			next = arc + float64(size/2)
		}
	}
}

// sizeRims asks for small faces along the free edges.
func (m *mesh) sizeRims() {
	s := m.given
	if s.Rim <= 1 {
		return
	}
	size := s.Edge() / s.Rim
	for _, e := range m.edges(func(a, b int) bool { return m.onCurve(a, b) && len(m.facesOn(m.pair[:0], a, b)) == 1 }) {
		a, b := m.vertices[e[0]].at, m.vertices[e[1]].at
		for i, n := 0.5, math.Ceil(2*a.Distance(b)/size); i < n; i++ {
			m.requestSize(a.Toward(b, i/n), size)
		}
	}
}

// sizeCurvature asks for small faces where the surface is tightly curved. It takes the
// radius c²/(8·sag) from the edges of the coarsened mesh, each of length c. So it
// finds the curvature of the body, and not that of the noise in a fine mesh.
func (m *mesh) sizeCurvature() {
	s := m.given
	for _, e := range m.edges(func(a, b int) bool { return !m.onCurve(a, b) }) {
		f := m.facesOn(m.pair[:0], e[0], e[1])[0]
		if s.Flat(m.faces[f].home) {
			continue
		}
		a, b := m.vertices[e[0]].at, m.vertices[e[1]].at
		middle := a.Toward(b, 0.5)
		if sag := middle.Distance(m.onSurface(middle, f)); sag > s.Negligible() {
			radius := a.Sub(b).Dot(a.Sub(b)) / (8 * sag)
			across := s.OnArc(radius, s.SagAt(m.faces[f].home))
			m.requestSize(middle, max(across, s.AlongStrip(across*s.Refinement)))
		}
	}
}

// sizeStrips asks for shorter faces where features leave room only for narrow ones.
func (m *mesh) sizeStrips() {
	s := m.given
	for _, f := range m.faces {
		if f.home == removed {
			continue
		}
		const (
			narrow     = 2.5 // the length over the width from which a face is narrow
			aspect     = 2   // the length over the width that is asked for
			maxSources = 64  // along one face
		)
		shape := m.shape(f)
		k, length := shape.Longest()
		// On a curved region the guards may be what keeps a face narrow, so the limit is doubled.
		if width := shape.Width(); m.onFeatures(f) && length > narrow*width || !s.Flat(f.home) && length > 2*narrow*width {
			size := max(aspect*width/s.Refinement, s.AlongStrip(width))
			a, b := shape[(k+1)%3], shape[(k+2)%3]
			for i, n := 0.5, math.Ceil(min(length/size, maxSources)); i < n; i++ {
				m.requestSize(a.Toward(b, i/n), size)
			}
		}
	}
}

// onFeatures reports whether every corner of a face is on a feature.
func (m *mesh) onFeatures(f face) bool {
	return m.vertices[f.corners[0]].role != inRegion && m.vertices[f.corners[1]].role != inRegion && m.vertices[f.corners[2]].role != inRegion
}
