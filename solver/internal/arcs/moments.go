package arcs

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// moments are integrals over a part of the triangle.
type moments struct {
	inverse  float64 // ∫ 1/R
	area     float64 // ∫ 1
	distance float64 // ∫ R
	offset   r3.Vec  // ∫ (r′ − r)/R
	field    r3.Vec  // ∫ (r − r′)/R³
}

func (m *moments) minus(n *moments) moments {
	return moments{
		inverse: m.inverse - n.inverse, area: m.area - n.area, distance: m.distance - n.distance,
		offset: r3.Sub(m.offset, n.offset), field: r3.Sub(m.field, n.field),
	}
}

// view is a triangle in coordinates about one observer.
type view struct {
	*Triangle
	height            float64 // d, of the observer along the normal
	nearest, farthest float64 // the least and the greatest R
	sides             [3]side
}

// side is one side of the triangle. The foot is the observer's projection on the
// triangle's plane.
type side struct {
	offset     float64 // p, of the side's line from the foot; positive if the foot is inside
	closest    float64 // R₀ = √(p² + d²)
	farthest   float64 // R at its farther end
	start, end station
}

// station is a point of a side, at the signed distance l from where the side's line is
// closest to the observer. It holds antiderivatives along the side, all odd in l.
type station struct {
	l        float64
	angle    float64 // ∫ dφ, about the foot
	solid    float64 // ∫ (1 − |d|/R) dφ
	inverse  float64 // ∫ dl/R
	distance float64 // ∫ R dl
}

const (
	// coplanar is the height, relative to the size of the coordinates, below which an
	// observer is taken to lie in the plane.
	coplanar = 1e-14
	// offLine is the least R₀, relative to the side's length. It keeps ln R₀ finite on a
	// side's line, and cancels unless the observer is on the side itself.
	offLine = 1e-30
)

// observe sets a new view of a triangle from r.
func (v *view) observe(r r3.Vec) {
	t := v.Triangle
	v.height = r3.Dot(r3.Sub(r, t.corner[0]), t.normal)
	if math.Abs(v.height) < coplanar*(math.Sqrt(r3.Norm2(r))+t.length[0]) {
		v.height = 0
	}
	d := math.Abs(v.height)
	v.nearest = math.Inf(1)
	inside := true
	for i := range v.sides {
		s, to := &v.sides[i], r3.Sub(t.corner[i], r)
		s.offset = r3.Dot(to, t.outward[i])
		s.closest = max(math.Sqrt(s.offset*s.offset+d*d), offLine*t.length[i])
		l := r3.Dot(to, t.along[i])
		s.start, s.end = s.at(l, d), s.at(l+t.length[i], d)
		v.nearest = min(v.nearest, s.distanceAt(max(l, min(0, s.end.l))))
		s.farthest = s.distanceAt(max(-l, s.end.l))
		v.farthest = max(v.farthest, s.farthest)
		inside = inside && s.offset >= 0
	}
	if inside {
		v.nearest = d
	}
}

func (s *side) distanceAt(l float64) float64 { return math.Sqrt(s.closest*s.closest + l*l) }

// at returns the station at l, for an observer at the height d ≥ 0.
func (s *side) at(l, d float64) station {
	r, closest2 := s.distanceAt(l), s.closest*s.closest
	// asinh(l/R₀), in a form that does not cancel for l < 0.
	inverse := math.Copysign(math.Log((math.Abs(l)+r)/s.closest), l)
	var angle float64 // a side in line with the foot subtends none
	if s.offset != 0 {
		angle = math.Atan(l / s.offset)
	}
	return station{
		l:        l,
		angle:    angle,
		solid:    math.Atan(s.offset * l / (closest2 + d*r)),
		inverse:  inverse,
		distance: (l*r + closest2*inverse) / 2,
	}
}

// mirrored returns the station at −l.
func (s station) mirrored() station {
	return station{l: -s.l, angle: -s.angle, solid: -s.solid, inverse: -s.inverse, distance: -s.distance}
}

// chord returns the ends of the part of the side that has R ≤ radius. They are
// equal if there is none.
func (s *side) chord(radius, d float64) (from, to station) {
	if radius >= s.farthest {
		return s.start, s.end
	}
	if radius <= s.closest {
		return from, to
	}
	half := math.Sqrt((radius - s.closest) * (radius + s.closest))
	if s.start.l >= half || s.end.l <= -half {
		return from, to
	}
	from, to = s.start, s.end
	if from.l < -half || to.l > half {
		cut := s.at(half, d)
		if from.l < -half {
			from = cut.mirrored()
		}
		if to.l > half {
			to = cut
		}
	}
	return from, to
}

// within returns the moments of the part of the triangle that has R ≤ a. The divergence
// theorem in the plane turns each into an integral over that part's boundary: chords of
// the sides, and arcs. R = a on the arcs, so only their total angle matters.
func (v *view) within(a float64) (m moments) {
	d := math.Abs(v.height)
	if a <= d {
		return m
	}
	var arc, solid, logarithm, distance float64
	for i := range v.sides {
		s := &v.sides[i]
		from, to := s.chord(a, d)
		length, inverse, along := to.l-from.l, to.inverse-from.inverse, to.distance-from.distance
		arc += (s.end.angle - s.start.angle) - (to.angle - from.angle)
		solid += to.solid - from.solid
		logarithm += s.offset * inverse
		distance += s.offset * along
		m.area += s.offset * length / 2
		m.offset = r3.Add(m.offset, r3.Scale(along-a*length, v.outward[i]))
		m.field = r3.Add(m.field, r3.Scale(inverse-length/a, v.outward[i]))
	}
	chords := logarithm - d*solid // ∫ (R − |d|) dφ
	m.inverse = chords + arc*(a-d)
	m.area += arc * (a - d) * (a + d) / 2
	m.distance = (distance + d*d*chords + arc*(a-d)*(a*a+a*d+d*d)) / 3
	if d > 0 {
		m.offset = r3.Sub(m.offset, r3.Scale(v.height*m.inverse, v.normal))
		m.field = r3.Add(m.field, r3.Scale(v.height/d*(solid+arc*(a-d)/a), v.normal))
	}
	return m
}
