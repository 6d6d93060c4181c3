package exact

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

// node is a point of a rule, and its weight.
type node struct{ x, w float64 }

// rounding is the relative size below which an area or a distance counts as zero.
const rounding = 1e-12

// gauss holds two Gauss–Legendre rules on [0, 1]. radial is for a piece of a ray, and
// across for every other direction.
type gauss struct{ across, radial []node }

func newGauss(points int) gauss {
	// Rays are cut into smooth pieces, which need far fewer points.
	return gauss{across: golubWelsch(points), radial: golubWelsch(2 + points/8)}
}

// golubWelsch takes a rule from the eigenvectors of Legendre's recurrence. The
// table in gonum's quad.Legendre is wrong at n = 26.
func golubWelsch(n int) []node {
	jacobi := mat.NewSymDense(n, nil)
	for k := 1; k < n; k++ {
		jacobi.SetSym(k-1, k, float64(k)/math.Sqrt(float64(4*k*k-1)))
	}
	var eigen mat.EigenSym
	eigen.Factorize(jacobi, true) // the eigenvalues are simple, so it converges
	nodes := make([]node, n)
	for i, x := range eigen.RawValues() {
		first := eigen.RawQ().At(0, i)
		nodes[i] = node{x: (1 + x) / 2, w: first * first}
	}
	return nodes
}

// overTriangle visits points on the three triangles between the centroid and the
// sides. They crowd towards the sides, where a neighbour's field is logarithmic.
func (g gauss) overTriangle(t triangle, visit func(r r3.Vec, weight float64)) {
	centroid := r3.Scale(1.0/3, r3.Add(t[0], r3.Add(t[1], t[2])))
	for i := range t {
		for _, u := range g.across {
			rim := lerp(t[i], t[(i+1)%3], u.x)
			for _, v := range g.across {
				x := 1 - v.x*v.x
				visit(lerp(centroid, rim, x), u.w*v.w*2*v.x*x*2*t.area()/3)
			}
		}
	}
}

// overRays visits points on rays that fan out from the point of t nearest to the
// observer r. Their Jacobian cancels 1/R, and R rises along each.
func (g gauss) overRays(t triangle, r r3.Vec, dt float64, visit func(source r3.Vec, weight float64)) {
	apex, least := t.nearest(r), rounding*t.area()
	for i, a := range t {
		b := t[(i+1)%3]
		area := triangle{apex, a, b}.area()
		if area < least {
			continue
		}
		// x = middle + width·sinh y spreads the rays evenly when r is close to the side.
		middle := nearestOnSegment(a, b, r)
		width := r3.Norm(r3.Sub(lerp(a, b, middle), r)) / r3.Norm(r3.Sub(b, a))
		lo, hi := math.Asinh(-middle/width), math.Asinh((1-middle)/width)
		for _, u := range g.across {
			y := lo + u.x*(hi-lo)
			rim := lerp(a, b, middle+width*math.Sinh(y))
			g.overRay(apex, rim, r, dt, 2*area*u.w*(hi-lo)*width*math.Cosh(y), visit)
		}
	}
}

// overRay visits points on the ray from apex to rim. It cuts the ray where R = jΔt, since
// B″ jumps there, and wherever R has doubled, so that 1/R is smooth on each piece.
func (g gauss) overRay(apex, rim, r r3.Vec, dt, weight float64, visit func(source r3.Vec, weight float64)) {
	start, step := r3.Sub(apex, r), r3.Sub(rim, apex)
	// R² = ax² + 2bx + c, at x from 0 to 1 along the ray.
	a, b, c := r3.Norm2(step), r3.Dot(start, step), r3.Norm2(start)
	radius := math.Sqrt(c)
	onSource := radius < rounding*dt
	for from, sphere := 0.0, math.Floor(radius/dt)+1; from < 1; {
		if radius *= 2; onSource || radius >= sphere*dt {
			radius = sphere * dt
			sphere++
		}
		to := min(1, (math.Sqrt(max(0, b*b+a*(radius*radius-c)))-b)/a)
		for _, v := range g.radial {
			x := from + v.x*(to-from)
			visit(lerp(apex, rim, x), weight*v.w*(to-from)*x)
		}
		from = to
	}
}
