package geom

import "math"

// EquilateralArea is √3/4, the area of a triangle with sides of 1.
const EquilateralArea = 0.4330127018922193

// Triangle is three corners. Side k lies opposite corner k.
type Triangle [3]Vec

// Weights are the barycentric coordinates of a point.
type Weights [3]float64

// Normal returns the normal whose length is twice the area.
func (t *Triangle) Normal() Vec { return t[1].Sub(t[0]).Cross(t[2].Sub(t[0])) }

// Area returns the area.
func (t *Triangle) Area() float64 { return float64(t.Normal().Norm() / 2) }

// Centroid returns the mean of the corners.
func (t *Triangle) Centroid() Vec { return t.At(Weights{1.0 / 3, 1.0 / 3, 1.0 / 3}) }

// At returns the point with the given weights.
func (t *Triangle) At(w Weights) Vec {
	return t[0].Add(t[1].Sub(t[0]).Scale(w[1])).Add(t[2].Sub(t[0]).Scale(w[2]))
}

// Longest returns the longest side and its length.
func (t *Triangle) Longest() (side int, length float64) {
	for k := range 3 {
		if d := t[(k+1)%3].Sub(t[(k+2)%3]); d.Dot(d) > length {
			side, length = k, d.Dot(d)
		}
	}
	return side, math.Sqrt(length)
}

// Width returns the least altitude.
func (t *Triangle) Width() float64 {
	if _, length := t.Longest(); length > 0 {
		return t.Normal().Norm() / length
	}
	return 0
}

// Quality returns 4√3 area/Σ side²: 1 when equilateral, and 0 without area.
func (t *Triangle) Quality() float64 {
	const twoRoot3 = 3.4641016151377544
	a, b, c := t[1].Sub(t[0]), t[2].Sub(t[0]), t[2].Sub(t[1])
	if sum := a.Dot(a) + b.Dot(b) + c.Dot(c); sum > 0 {
		return twoRoot3 * a.Cross(b).Norm() / sum
	}
	return 0
}

// Project returns the weights of p's projection on the triangle's plane. If the
// triangle has no area, it returns weights that are not [Weights.Inside].
func (t *Triangle) Project(p Vec) Weights {
	a, b, d := t[1].Sub(t[0]), t[2].Sub(t[0]), p.Sub(t[0])
	n := a.Cross(b)
	whole := n.Dot(n)
	if whole == 0 {
		return Weights{-1, 1, 1}
	}
	u, v := d.Cross(b).Dot(n)/whole, a.Cross(d).Dot(n)/whole
	return Weights{1 - u - v, u, v}
}

// Inside reports whether the point lies on the triangle.
func (w Weights) Inside() bool { return w[0] >= 0 && w[1] >= 0 && w[2] >= 0 }

// Nearest returns the point of the triangle nearest to p, and its distance.
func (t *Triangle) Nearest(p Vec) (nearest Weights, distance float64) {
	w := t.Project(p)
	if w.Inside() {
		return w, p.Distance(t.At(w))
	}
	distance = math.Inf(1)
	for k := range 3 {
		if w[k] >= 0 {
			continue
		}
		i, j := (k+1)%3, (k+2)%3
		s := Along(p, t[i], t[j])
		if d := p.Distance(t[i].Toward(t[j], s)); d < distance {
			nearest[k], nearest[i], nearest[j], distance = 0, 1-s, s, d
		}
	}
	return nearest, distance
}
