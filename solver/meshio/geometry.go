package meshio

import "gonum.org/v1/gonum/spatial/r3"

// combine returns Σ weights[i]·points[i].
func combine(points []r3.Vec, weights ...float64) (sum r3.Vec) {
	for i, w := range weights {
		sum = r3.Add(sum, r3.Scale(w, points[i]))
	}
	return sum
}

// distance returns |a − b|.
func distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }

// lerp returns a + t (b − a).
func lerp(a, b r3.Vec, t float64) r3.Vec { return r3.Add(a, r3.Scale(t, r3.Sub(b, a))) }
