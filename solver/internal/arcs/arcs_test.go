package arcs_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/arcs"
)

func TestArcs(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "arcs")
}

// The sides 3, 4 and 5 let spheres of a whole radius meet corners and touch sides.
var corners = [3]r3.Vec{{}, {X: 4}, {Y: 3}}

const maxLag = 64

// table lists the eight components of each lag from 0.
type table [maxLag][8]float64

func tabulate(c [3]r3.Vec, r r3.Vec, dt float64) (out table) {
	triangle := arcs.NewTriangle(c[0], c[1], c[2])
	lags := make([]arcs.Lag, maxLag)
	triangle.Integrate(lags, 0, r, dt)
	for k, l := range lags {
		out[k] = [8]float64{l.Charge, l.Current, l.Moment.X, l.Moment.Y, l.Moment.Z, l.Curl.X, l.Curl.Y, l.Curl.Z}
	}
	return out
}

// distance is the largest difference in the first components; NaN if there is one.
func distance(a, b table, components int) (worst float64) {
	for k := range a {
		for c := range components {
			worst = math.Max(worst, math.Abs(a[k][c]-b[k][c]))
		}
	}
	return worst
}

func spline(s float64) (b, db, ddb float64) {
	switch {
	case s <= -1 || s > 2:
		return 0, 0, 0
	case s <= 0:
		return (1 + s) * (1 + s) / 2, 1 + s, 1
	case s <= 1:
		return 0.5 + s - s*s, 1 - 2*s, -2
	}
	return (2 - s) * (2 - s) / 2, s - 2, 1
}

// pieces applies a Gauss rule between the breaks that lie in [lo, hi], under a
// substitution that smooths square roots at the ends.
func pieces(lo, hi float64, breaks []float64, f func(x, w float64)) {
	breaks = slices.DeleteFunc(append(breaks, lo, hi), func(b float64) bool { return !(b >= lo && b <= hi) })
	slices.Sort(breaks)
	for i, a := range breaks[:len(breaks)-1] {
		for q := 0; q < len(nodes) && breaks[i+1]-a > 1e-13; q++ {
			x, span := nodes[q], breaks[i+1]-a
			f(a+span*x*x*(3-2*x), span*weights[q]*6*x*(1-x))
		}
	}
}

var nodes, weights = func() (x, w []float64) {
	x, w = make([]float64, 32), make([]float64, 32)
	quad.Legendre{}.FixedLocations(x, w, 0, 1)
	return x, w
}()

// crossings lists the t at which |from + t·step| is a multiple of dt, or least.
func crossings(from, step r3.Vec, dt float64) []float64 {
	a := r3.Norm2(step)
	middle := -r3.Dot(from, step) / a
	out := []float64{middle}
	for j := range maxLag {
		if square := middle*middle + (math.Pow(float64(j)*dt, 2)-r3.Norm2(from))/a; square > 0 {
			out = append(out, middle-math.Sqrt(square), middle+math.Sqrt(square))
		}
	}
	return out
}

// numeric integrates over corners along lines of constant y, for r off the triangle.
func numeric(r r3.Vec, dt float64) (out table) {
	breaks := slices.Concat(
		crossings(r3.Scale(-1, r), r3.Vec{Y: 1}, dt),
		crossings(r3.Sub(corners[1], r), r3.Vec{X: -4.0 / 3, Y: 1}, dt),
		crossings(r3.Vec{Y: -r.Y, Z: -r.Z}, r3.Vec{Y: 1}, dt))
	pieces(0, 3, breaks, func(y, wy float64) {
		pieces(0, 4-4*y/3, crossings(r3.Sub(r3.Vec{Y: y}, r), r3.Vec{X: 1}, dt), func(x, wx float64) {
			to := r3.Sub(r3.Vec{X: x, Y: y}, r)
			dist := r3.Norm(to)
			for k := int(dist / dt); k < int(dist/dt)+3; k++ {
				b, db, ddb := spline(float64(k) - dist/dt)
				current := ddb / (dt * dt * dist)
				curl := -(current + db/(dt*dist*dist)) / dist
				for c, f := range [8]float64{b / dist, current, current * to.X, current * to.Y, current * to.Z, curl * to.X, curl * to.Y, curl * to.Z} {
					out[k][c] += wx * wy * f
				}
			}
		})
	})
	return out
}

var _ = Describe("Integrate", func() {
	DescribeTable("matches numerical integration",
		func(r r3.Vec, dt float64) {
			Expect(distance(tabulate(corners, r, dt), numeric(r, dt), 8)).To(BeNumerically("<", 1e-9))
		},
		Entry("above the inside", r3.Vec{X: 1.1, Y: 0.8, Z: 0.6}, 0.7),
		Entry("below the outside", r3.Vec{X: 5, Y: 2, Z: -1.3}, 0.9),
		Entry("far away", r3.Vec{X: -20, Y: 31, Z: 11}, 0.8),
		Entry("within one step", r3.Vec{X: 1, Y: 1, Z: 2}, 30.0),
		Entry("in the plane", r3.Vec{X: 3.5, Y: 2.5}, 0.6),
		Entry("on a side's line, with spheres through two corners", r3.Vec{X: -1}, 1.0),
		Entry("with a sphere that touches a side", r3.Vec{X: 2, Y: -1}, 1.0),
		Entry("above a corner, with a sphere that touches the plane", r3.Vec{Z: 4}, 1.0),
		Entry("above a side", r3.Vec{X: 2, Z: 1}, 0.5),
	)

	It("gives the principal value inside the triangle", func() {
		r, lift := r3.Vec{X: 1, Y: 1}, r3.Vec{Z: 1e-10} // the sphere R = 1 touches all three sides
		above, below := tabulate(corners, r3.Add(r, lift), 1), tabulate(corners, r3.Sub(r, lift), 1)
		Expect(above[0][7]-below[0][7]).To(BeNumerically("~", 4*math.Pi, 1e-8), "the jump is 4π B′(k)/Δt")
		for k := range above {
			above[k][7] = (above[k][7] + below[k][7]) / 2
		}
		Expect(distance(tabulate(corners, r, 1), above, 8)).To(BeNumerically("<", 1e-8))
	})

	It("is finite and continuous wherever a sphere meets a corner or touches a side", func() {
		for i := range 13 * 13 * 3 {
			r := r3.Vec{X: float64(i%13)/2 - 1, Y: float64(i/13%13)/2 - 1, Z: float64(i / 169)}
			at := tabulate(corners, r, 0.5)
			Expect(distance(at, table{}, 8)).To(BeNumerically("<", 1e4), "at %v", r)
			for _, nudge := range []r3.Vec{{X: 1e-15, Y: -1e-15}, {X: -1e-11, Y: 2e-11, Z: -1e-11}} {
				// Curl jumps across the triangle; the potentials do not.
				Expect(distance(at, tabulate(corners, r3.Add(r, nudge), 0.5), 5)).To(BeNumerically("<", 1e-8), "at %v", r)
			}
		}
	})

	It("keeps the static limits to rounding, however far the observer", func() {
		random := rand.New(rand.NewPCG(1, 2))
		point := func(scale float64) r3.Vec {
			return r3.Scale(scale, r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
		}
		for range 500 {
			triangle := arcs.NewTriangle(point(1), point(1), point(1))
			r := point(math.Pow(10, 3*random.Float64()-1))
			dt, lags := 0.3+random.Float64(), make([]arcs.Lag, maxLag)
			triangle.Integrate(lags, max(0, int(r3.Norm(r)/dt)-maxLag/2), r, dt)
			var charge, current, ramp, size, curlSize float64
			var curl r3.Vec
			for k, l := range lags {
				charge, current, ramp = charge+l.Charge, current+l.Current, ramp+float64(k)*l.Current
				curl = r3.Add(curl, l.Curl)
				size, curlSize = size+math.Abs(l.Current), curlSize+r3.Norm(l.Curl)
			}
			static := make([]arcs.Lag, 3)
			triangle.Integrate(static, 0, r, 1e4)
			Expect(charge).To(BeNumerically("~", static[0].Charge+static[1].Charge+static[2].Charge, 1e-12))
			Expect(math.Abs(current) + math.Abs(ramp)/float64(len(lags))).To(BeNumerically("<", 1e-14*size))
			Expect(r3.Norm(curl)).To(BeNumerically("<", 1e-13*curlSize))
		}
	})

	It("counts a sliver outside the given lags with the nearest shell", func() {
		triangle, r := arcs.NewTriangle(corners[0], corners[1], corners[2]), r3.Vec{X: 1, Y: 1, Z: 5 - 1e-7}
		lags, whole := make([]arcs.Lag, 3), tabulate(corners, r, 1)
		triangle.Integrate(lags, 5, r, 1)
		Expect(whole[4][1]).To(BeNumerically(">", 1e-7))
		Expect(lags[0].Charge + lags[1].Charge + lags[2].Charge).To(
			BeNumerically("~", whole[4][0]+whole[5][0]+whole[6][0]+whole[7][0], 1e-13))
		Expect(lags[0].Current).To(Equal(lags[2].Current))
	})

	It("allocates nothing", func() {
		triangle, buffer := arcs.NewTriangle(corners[0], corners[1], corners[2]), make([]arcs.Lag, maxLag)
		Expect(testing.AllocsPerRun(10, func() { triangle.Integrate(buffer, 0, r3.Vec{X: 1, Y: 5, Z: 2}, 0.3) })).To(BeZero())
	})
})
