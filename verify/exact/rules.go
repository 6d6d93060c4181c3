package exact

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"
)

type triangle [3]r3.Vec

// span returns the normal, with twice the area as its length.
func (t triangle) span() r3.Vec { return r3.Cross(r3.Sub(t[1], t[0]), r3.Sub(t[2], t[0])) }

func (t triangle) area() float64 { return r3.Norm(t.span()) / 2 }

func between(a, b r3.Vec, x float64) r3.Vec { return r3.Add(a, r3.Scale(x, r3.Sub(b, a))) }

// foot returns the x in [0, 1] at which between(a, b, x) is nearest to r.
func foot(a, b, r r3.Vec) float64 {
	return min(1, max(0, r3.Dot(r3.Sub(r, a), r3.Sub(b, a))/r3.Norm2(r3.Sub(b, a))))
}

// nearest returns the point of the triangle that is nearest to r.
func (t triangle) nearest(r r3.Vec) r3.Vec {
	normal := r3.Unit(t.span())
	best, inside := t[0], true
	for i, a := range t {
		b := t[(i+1)%3]
		inside = inside && r3.Dot(triangle{a, b, r}.span(), normal) >= 0
		if p := between(a, b, foot(a, b, r)); r3.Norm2(r3.Sub(p, r)) < r3.Norm2(r3.Sub(best, r)) {
			best = p
		}
	}
	if inside {
		return r3.Sub(r, r3.Scale(r3.Dot(r3.Sub(r, t[0]), normal), normal))
	}
	return best
}

type node struct{ x, w float64 }

// gauss holds Gauss–Legendre rules on [0, 1].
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
		nodes[i] = node{(1 + x) / 2, first * first}
	}
	return nodes
}

// overTriangle visits points on the three triangles between the centroid and the
// sides. They crowd towards the sides, where a neighbour's field is logarithmic.
func (g gauss) overTriangle(t triangle, visit func(r r3.Vec, weight float64)) {
	centroid := r3.Scale(1.0/3, r3.Add(t[0], r3.Add(t[1], t[2])))
	for i := range t {
		for _, u := range g.across {
			rim := between(t[i], t[(i+1)%3], u.x)
			for _, v := range g.across {
				x := 1 - v.x*v.x
				visit(between(centroid, rim, x), u.w*v.w*2*v.x*x*2*t.area()/3)
			}
		}
	}
}

// overRays visits points on rays that fan out from the point of t nearest to the
// observer r. Their Jacobian cancels 1/R, and R rises along each.
func (g gauss) overRays(t triangle, r r3.Vec, dt float64, visit func(source r3.Vec, weight float64)) {
	apex, least := t.nearest(r), 1e-12*t.area()
	for i, a := range t {
		b := t[(i+1)%3]
		area := triangle{apex, a, b}.area()
		if area < least {
			continue
		}
		// x = middle + width·sinh y spreads the rays evenly when r is close to the side.
		middle := foot(a, b, r)
		width := r3.Norm(r3.Sub(between(a, b, middle), r)) / r3.Norm(r3.Sub(b, a))
		lo, hi := math.Asinh(-middle/width), math.Asinh((1-middle)/width)
		for _, u := range g.across {
			y := lo + u.x*(hi-lo)
			rim := between(a, b, middle+width*math.Sinh(y))
			g.overRay(apex, rim, r, dt, 2*area*u.w*(hi-lo)*width*math.Cosh(y), visit)
		}
	}
}

// overRay cuts a ray at every light sphere, and wherever R has doubled.
func (g gauss) overRay(apex, rim, r r3.Vec, dt, weight float64, visit func(source r3.Vec, weight float64)) {
	start, step := r3.Sub(apex, r), r3.Sub(rim, apex)
	a, b, c := r3.Norm2(step), r3.Dot(start, step), r3.Norm2(start)
	radius := math.Sqrt(c)
	onSource := radius < 1e-12*dt
	for from, sphere := 0.0, math.Floor(radius/dt)+1; from < 1; {
		if radius *= 2; onSource || radius >= sphere*dt {
			radius = sphere * dt
			sphere++
		}
		to := min(1, (math.Sqrt(max(0, b*b+a*(radius*radius-c)))-b)/a)
		for _, v := range g.radial {
			x := from + v.x*(to-from)
			visit(between(apex, rim, x), weight*v.w*(to-from)*x)
		}
		from = to
	}
}
