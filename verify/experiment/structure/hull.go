package structure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// hullDistance returns the distance between the convex hulls of two sets of points, or 0 if
// they meet. It uses the Gilbert–Johnson–Keerthi (GJK) iteration, which finds the point
// nearest the origin in the hull of the differences a − b. It shares no formula with the
// solver.
func hullDistance(a, b []r3.Vec) float64 {
	const rounding, mostRounds = 1e-9, 50
	nearest := r3.Sub(a[0], b[0])
	face := []r3.Vec{nearest}
	for range mostRounds {
		// Of all the differences, this lies farthest towards the origin.
		next := r3.Sub(extreme(a, r3.Scale(-1, nearest)), extreme(b, nearest))
		if r3.Dot(r3.Sub(nearest, next), nearest) <= rounding*r3.Norm(nearest) {
			return r3.Norm(nearest)
		}
		nearest, face = nearestFace(face, next)
	}
	return 0 // they meet, since no plane was found between them
}

// extreme returns the point that lies farthest along a direction.
func extreme(points []r3.Vec, along r3.Vec) r3.Vec {
	best := points[0]
	for _, p := range points {
		if r3.Dot(p, along) > r3.Dot(best, along) {
			best = p
		}
	}
	return best
}

// nearestFace returns the point nearest the origin on any corner, side or triangle that
// joins next to a face, and the corners of that.
func nearestFace(face []r3.Vec, next r3.Vec) (nearest r3.Vec, corners []r3.Vec) {
	nearest, corners = next, []r3.Vec{next}
	try := func(s, t float64, p, q r3.Vec, joined ...r3.Vec) {
		r := r3.Add(next, r3.Add(r3.Scale(s, p), r3.Scale(t, q)))
		if math.Min(s, t) >= 0 && s+t <= 1 && r3.Norm2(r) < r3.Norm2(nearest) {
			nearest, corners = r, append(joined, next)
		}
	}
	for i, first := range face {
		p := r3.Sub(first, next)
		try(-r3.Dot(next, p)/r3.Norm2(p), 0, p, p, first)
		for _, second := range face[:i] {
			// The normal equations of next + s·p + t·q ≈ 0.
			q := r3.Sub(second, next)
			pp, pq, qq, np, nq := r3.Norm2(p), r3.Dot(p, q), r3.Norm2(q), r3.Dot(next, p), r3.Dot(next, q)
			try((nq*pq-np*qq)/(pp*qq-pq*pq), (np*pq-nq*pp)/(pp*qq-pq*pq), p, q, first, second)
		}
	}
	return nearest, corners
}
