package exact

import "gonum.org/v1/gonum/spatial/r3"

type triangle [3]r3.Vec

// areaVector returns the normal, with twice the area as its length.
func (t triangle) areaVector() r3.Vec { return r3.Cross(r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])) }

func (t triangle) area() float64 { return r3.Norm(t.areaVector()) / 2 }

// lerp returns a + x (b − a).
func lerp(a, b r3.Vec, x float64) r3.Vec { return r3.Add(a, r3.Scale(x, r3.Sub(b, a))) }

// nearestOnSegment returns the x in [0, 1] at which lerp(a, b, x) is nearest to r.
func nearestOnSegment(a, b, r r3.Vec) float64 {
	return min(1, max(0, r3.Dot(r3.Sub(r, a), r3.Sub(b, a))/r3.Norm2(r3.Sub(b, a))))
}

// nearest returns the point of the triangle that is nearest to r.
func (t triangle) nearest(r r3.Vec) r3.Vec {
	normal := r3.Unit(t.areaVector())
	best, inside := t[0], true
	for i, a := range t {
		b := t[(i+1)%3]
		inside = inside && r3.Dot(triangle{a, b, r}.areaVector(), normal) >= 0
		if p := lerp(a, b, nearestOnSegment(a, b, r)); r3.Norm2(r3.Sub(p, r)) < r3.Norm2(r3.Sub(best, r)) {
			best = p
		}
	}
	if inside {
		return r3.Sub(r, r3.Scale(r3.Dot(r3.Sub(r, t[0]), normal), normal))
	}
	return best
}
