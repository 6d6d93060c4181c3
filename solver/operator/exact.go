package operator

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/arcs"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/quadrature"
)

// integrateExact integrates over the source triangle in closed form, and over the test
// triangle by quadrature. That treats the two unequally, so it is done both ways round.
// With the kernel Exact the EFIE takes the mean of the two, which makes it symmetric.
func (w *worker) integrateExact(p *pair) {
	w.addExactField(p, p.test, p.source, false)
	w.addExactField(p, p.source, p.test, true)
}

// exactTestRule returns the test points of the kernel Exact, on a triangle that light
// crosses in the given number of steps. The source integrals are continuous, but have a
// kink wherever a light sphere meets a corner or a side, so the degree grows with the
// steps. Beside the source they also have a logarithmic singularity.
func (q Quadrature) exactTestRule(gap, steps float64) []quadrature.Point {
	const maxSteps = 40 // beyond it the cost is out of all proportion
	steps = min(steps, maxSteps)
	// The .01 keeps a regular mesh off the thresholds at which a rule changes.
	switch {
	case q.Classical:
		return quadrature.Triangle(q.degree(gap, 0))
	case gap < tightGap:
		return quadrature.Graded(int(4.01+steps) + 2*q.Refine)
	case gap < nearGap:
		return quadrature.Triangle(int(6.01+2*steps) + 4*q.Refine)
	}
	return quadrature.Triangle(int(4.01+1.5*steps) + 4*q.Refine)
}

// collocationRule returns the test points of the kernel Collocated: 3 on each triangle,
// and 6, 12, 16 and so on when refined. They do not follow the time step.
func (q Quadrature) collocationRule(gap float64) []quadrature.Point {
	if q.Classical {
		return quadrature.Triangle(q.degree(gap, 0))
	}
	return quadrature.Triangle(2 + 2*q.Refine)
}

// addExactField adds the field of source, tested on test. If swapped is set, test is
// the pair's source triangle and source is its test triangle.
func (w *worker) addExactField(p *pair, test, source *element, swapped bool) {
	ru, rv := test.tangents()
	normal, green := r3.Unit(r3.Cross(ru, rv)), 1/(4*math.Pi*r3.Norm(r3.Cross(source.tangents())))
	triangle := arcs.NewTriangle(source.corners[0], source.corners[1], source.corners[2])
	var buffer [32]arcs.Lag // keeps all but the longest filters off the heap
	count := p.last - p.first + 1
	lags := slices.Grow(buffer[:0], count)[:count]
	var points []quadrature.Point
	if w.Kernel == Collocated {
		points = w.Quadrature.collocationRule(p.gap)
	} else {
		points = w.Quadrature.exactTestRule(p.gap, test.size/w.step)
	}
	for _, point := range points {
		halves := mesh.RWGHalves(point.At[1], point.At[2], ru, rv)
		r := r3.Add(test.corners[0], halves[0]) // on a flat triangle, half i is r − corner i
		triangle.Integrate(lags, p.first, r, w.step)
		electric, magnetic := point.W*green*w.expansion.Electric/2, point.W*green*w.expansion.Magnetic
		if test == source {
			magnetic = 0 // only the identity term acts within a flat triangle
		}
		for k := range 9 {
			i, j := k/3, k%3
			// The source's half is f′ = (r′ − r) + arm, so R̂ × f′ = R̂ × arm.
			f, arm := halves[i], r3.Sub(r, source.corners[j])
			dot, twist := r3.Dot(f, arm), r3.Cross(arm, r3.Cross(f, normal))
			if swapped {
				i, j = j, i
			}
			for l := range lags {
				in, lag := &lags[l], p.first+l
				e := electric * (divergences*in.Charge + dot*in.Current + r3.Dot(f, in.Moment)) // half the EFIE's tap
				switch {
				case w.Kernel == Collocated:
					w.add(p, swapped, i, j, lag, 2*e+magnetic*r3.Dot(twist, in.Curl))
				case w.magnetic:
					w.add(p, swapped, i, j, lag, e+magnetic*r3.Dot(twist, in.Curl))
					w.add(p, !swapped, i, j, lag, e)
				default:
					w.add(p, false, i, j, lag, e)
				}
			}
		}
	}
}

// tangents returns r_u and r_v of the flat triangle.
func (o *outline) tangents() (ru, rv r3.Vec) {
	return r3.Sub(o.corners[1], o.corners[0]), r3.Sub(o.corners[2], o.corners[0])
}
