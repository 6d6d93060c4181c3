package shape_test

import (
	"flag"
	"math"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

func TestShape(t *testing.T) {
	RegisterFailHandler(Fail)
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		Expect(seed.Value.Set("1")).To(Succeed())
	}
	RunSpecs(t, "Shape")
}

// maxAspect is the bound that the package states.
const maxAspect = 5

func must(m *mesh.Mesh, err error) *mesh.Mesh {
	GinkgoHelper()
	Expect(err).NotTo(HaveOccurred())
	return m
}

func worstAspect(m *mesh.Mesh) (worst float64) {
	for _, p := range m.Patches() {
		worst = max(worst, p.Aspect())
	}
	return worst
}

func euler(m *mesh.Mesh) int {
	corners := map[int]bool{}
	for _, t := range m.Triangles() {
		corners[t[0]], corners[t[1]], corners[t[2]] = true, true, true
	}
	return len(corners) - len(m.Edges()) + len(m.Triangles())
}

// enclosed returns the volume ⅓∮ r·n̂ dS, by a collapsed Gauss rule that is exact on cubic triangles.
func enclosed(m *mesh.Mesh) (volume float64) {
	var x, w [5]float64
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	for _, p := range m.Patches() {
		for i, u := range x {
			for j, s := range x {
				r, ru, rv := p.At(u, s*(1-u))
				volume += w[i] * w[j] * (1 - u) * r3.Dot(r, r3.Cross(ru, rv)) / 3
			}
		}
	}
	return volume
}

// deviation returns the largest distance from the surface among points (u, v) of every triangle.
func deviation(m *mesh.Mesh, distance func(r3.Vec) float64, points ...[2]float64) (worst float64) {
	for _, p := range m.Patches() {
		for _, uv := range points {
			r, _, _ := p.At(uv[0], uv[1])
			worst = max(worst, math.Abs(distance(r)))
		}
	}
	return worst
}

// offNodes are points that are no Lagrange node of any order.
var offNodes = [][2]float64{{0.15, 0}, {0.45, 0}, {0, 0.8}, {0.55, 0.45}, {0.2, 0.2}, {0.6, 0.15}, {0.1, 0.45}}

// fromProfile returns the distance to the body of revolution of a polygon in (ρ, z).
func fromProfile(profile ...r3.Vec) func(r3.Vec) float64 {
	return func(r r3.Vec) float64 {
		point, nearest := r3.Vec{X: math.Hypot(r.X, r.Y), Z: r.Z}, math.Inf(1)
		for i, end := range profile[1:] {
			along, offset := r3.Sub(end, profile[i]), r3.Sub(point, profile[i])
			t := min(max(r3.Dot(offset, along)/r3.Norm2(along), 0), 1)
			nearest = min(nearest, r3.Norm(r3.Sub(offset, r3.Scale(t, along))))
		}
		return nearest
	}
}

// frustums returns the area and the volume of the same body.
func frustums(profile ...r3.Vec) (area, volume float64) {
	for i, q := range profile[1:] {
		p := profile[i]
		area += math.Pi * (p.X + q.X) * r3.Norm(r3.Sub(q, p))
		volume += math.Pi / 3 * (p.X*p.X + p.X*q.X + q.X*q.X) * (q.Z - p.Z)
	}
	return area, volume
}

var (
	chamfer = 0.4 * math.Tan(math.Pi/9)
	nacelle = []r3.Vec{
		{}, {X: 1.6 - chamfer}, {X: 1.6, Z: 0.4}, {X: 1.6, Z: 2.6}, {X: 1.6 - chamfer, Z: 3},
		{X: 1 + chamfer, Z: 3}, {X: 1, Z: 2.6}, {X: 1, Z: 0.6}, {Z: 0.6},
	}
	cone = []r3.Vec{{}, {X: 1}, {Z: 2}}
)

// body is a curved shape with an independent description of its surface.
type body struct {
	build    func(size float64, order int) (*mesh.Mesh, error)
	distance func(r3.Vec) float64
	euler    int
}

var (
	sphereBody = body{
		func(size float64, order int) (*mesh.Mesh, error) { return shape.Sphere(1.5, size, order) },
		func(r r3.Vec) float64 { return r3.Norm(r) - 1.5 }, 2,
	}
	nacelleBody = body{shape.Nacelle, fromProfile(nacelle...), 2}
	gradedBody  = body{
		func(size float64, order int) (*mesh.Mesh, error) { return shape.GradedNacelle(size, 8, order) },
		fromProfile(nacelle...), 2,
	}
	coneBody = body{
		func(size float64, order int) (*mesh.Mesh, error) { return shape.Cone(1, 2, size, order) },
		fromProfile(cone...), 2,
	}
	torusBody = body{
		func(size float64, order int) (*mesh.Mesh, error) { return shape.Torus(1.5, 0.6, size, order) },
		func(r r3.Vec) float64 { return math.Hypot(math.Hypot(r.X, r.Y)-1.5, r.Z) - 0.6 }, 0,
	}
	almondBody = body{
		func(size float64, order int) (*mesh.Mesh, error) { return shape.Almond(5, size, order) },
		func(r r3.Vec) float64 {
			t, w := r.X/5, math.Hypot(r.Y, 3*r.Z)/5
			if t < 0 {
				return math.Hypot(t/0.416667, w/0.193333) - 1
			}
			return math.Hypot(t/2.083332, w/4.833325+0.96) - 1
		}, 2,
	}
)

var _ = Describe("A curved body", func() {
	DescribeTable("is closed, faces outward and has every node on the true surface", func(b body) {
		for order := 1; order <= mesh.MaxOrder; order++ {
			for _, size := range []float64{100, 0.7, 0.3} {
				m := must(b.build(size, order))
				Expect(m.Outward()).To(BeTrue())
				Expect(m.Components()).To(Equal(1))
				Expect(euler(m)).To(Equal(b.euler))
				Expect(deviation(m, b.distance, mesh.ReferenceNodes(order)...)).To(BeNumerically("<", 1e-13))
				Expect(m.Patches()).NotTo(ContainElement(Satisfy(mesh.Patch.Folded)))

				corners := b.euler + len(m.Edges()) - len(m.Triangles())
				Expect(m.Nodes()).To(HaveLen(corners+(order-1)*len(m.Edges())+order/3*len(m.Triangles())), "shared nodes")
			}
		}
	},
		Entry("sphere", sphereBody), Entry("nacelle", nacelleBody), Entry("graded nacelle", gradedBody),
		Entry("cone", coneBody), Entry("torus", torusBody), Entry("almond", almondBody))

	// A triangle across a crease would leave an error of the first order.
	DescribeTable("approaches the surface as size^(order+1)", func(b body) {
		for order := 1; order <= mesh.MaxOrder; order++ {
			coarse, fine := must(b.build(0.45, order)), must(b.build(0.15, order))
			gain := deviation(coarse, b.distance, offNodes...) / deviation(fine, b.distance, offNodes...)
			observed := math.Log(gain) / math.Log(coarse.MeanEdge()/fine.MeanEdge())
			Expect(observed).To(BeNumerically(">", float64(order)+0.6), "order %d", order)
		}
	}, Entry("sphere", sphereBody), Entry("nacelle", nacelleBody), Entry("torus", torusBody))

	nacelleArea, nacelleVolume := frustums(nacelle...)
	coneArea, coneVolume := frustums(cone...)
	// Flat triangles lose O(h²) of each, and curved ones O(h⁴) but for the O(h²) at a tip.
	DescribeTable("converges in area and volume", func(b body, area, volume, curvedOrder float64) {
		for order, expected := range map[int]float64{1: 2, 2: curvedOrder, 3: curvedOrder} {
			// Signed errors partly cancel by chance, so the sizes are far apart.
			coarse, fine := must(b.build(0.6, order)), must(b.build(0.12, order))
			bound := math.Pow(fine.MeanEdge()/coarse.MeanEdge(), expected-0.5)
			Expect(math.Abs((fine.Area()-area)/(coarse.Area()-area))).To(BeNumerically("<", bound), "area, order %d", order)
			Expect(math.Abs((enclosed(fine)-volume)/(enclosed(coarse)-volume))).To(BeNumerically("<", bound), "volume, order %d", order)
		}
	},
		Entry("sphere", sphereBody, 9*math.Pi, 4.5*math.Pi, 4.0),
		Entry("nacelle", nacelleBody, nacelleArea, nacelleVolume, 4.0),
		Entry("cone", coneBody, coneArea, coneVolume, 2.0),
		Entry("torus", torusBody, 4*math.Pi*math.Pi*1.5*0.6, 2*math.Pi*math.Pi*1.5*0.36, 4.0))

	DescribeTable("has edges of about the size asked for", func(b body) {
		for _, size := range []float64{0.3, 0.2} {
			Expect(must(b.build(size, 1)).MeanEdge()).To(BeNumerically("~", size, 0.05*size))
		}
	}, Entry("sphere", sphereBody), Entry("nacelle", nacelleBody), Entry("cone", coneBody), Entry("torus", torusBody), Entry("almond", almondBody))
})

var _ = Describe("Any body", func() {
	DescribeTable("has well-shaped triangles at any size and proportion", func(build func(a, b, size float64) (*mesh.Mesh, error)) {
		rapid.Check(GinkgoT(), func(t *rapid.T) {
			a, b := rapid.Float64Range(0.05, 1).Draw(t, "a"), rapid.Float64Range(0.05, 1).Draw(t, "b")
			m, err := build(a, b, math.Exp(rapid.Float64Range(-1.5, 2).Draw(t, "ln size")))
			g := NewWithT(t)
			g.Expect(err).NotTo(HaveOccurred())
			g.Expect(worstAspect(m)).To(BeNumerically("<=", maxAspect))
		})
	},
		Entry("sphere", func(a, _, size float64) (*mesh.Mesh, error) { return shape.Sphere(a, size, 1) }),
		Entry("nacelle", func(_, _, size float64) (*mesh.Mesh, error) { return shape.Nacelle(size, 1) }),
		Entry("plate", shape.Plate),
		Entry("box", func(a, b, size float64) (*mesh.Mesh, error) { return shape.Box(a, b, 1, size) }),
		Entry("cone", func(a, b, size float64) (*mesh.Mesh, error) { return shape.Cone(a, 3*a*b, size, 1) }),
		Entry("torus", func(a, _, size float64) (*mesh.Mesh, error) { return shape.Torus(1, 0.9*a, size, 1) }),
		Entry("almond", func(a, _, size float64) (*mesh.Mesh, error) { return shape.Almond(5*a, size, 1) }))

	DescribeTable("keeps its triangles when rounding moves its size", func(build func(size float64) (*mesh.Mesh, error)) {
		for _, size := range []float64{2, 1, 0.8, 2.0 / 3, 0.5, 0.4, 0.25} {
			below, above := must(build(size*(1-1e-14))), must(build(size*(1+1e-14)))
			Expect(below.Triangles()).To(Equal(above.Triangles()), "size %g", size)
		}
	},
		Entry("plate", func(size float64) (*mesh.Mesh, error) { return shape.Plate(1, 3, size) }),
		Entry("box", func(size float64) (*mesh.Mesh, error) { return shape.Box(0.7, 1, 0.1, size) }),
		Entry("nacelle", func(size float64) (*mesh.Mesh, error) { return shape.GradedNacelle(size, 4, 1) }))

	refusal := func(_ *mesh.Mesh, err error) error { return err }
	DescribeTable("refuses", func(err error, cause string) {
		Expect(err).To(MatchError(ContainSubstring(cause)))
	},
		Entry("a negative radius", refusal(shape.Sphere(-1, 0.3, 1)), "radius must be a positive length"),
		Entry("a size of NaN", refusal(shape.Nacelle(math.NaN(), 1)), "size must be"),
		Entry("an infinite side", refusal(shape.Box(1, math.Inf(1), 1, 1)), "ly must be"),
		Entry("a flat cone", refusal(shape.Cone(1, 0, 1, 1)), "height must be"),
		Entry("order 4", refusal(shape.Almond(1, 0.1, 4)), "order must be from 1 to 3"),
		Entry("a torus with no hole", refusal(shape.Torus(1, 1, 0.3, 1)), "less than the major radius"),
		Entry("a ratio below 1", refusal(shape.GradedPlate(1, 1, 0.2, 0.5)), "ratio"),
		Entry("too fine a sphere", refusal(shape.Sphere(1e12, 1e-12, 3)), "limit"),
		Entry("too fine a nacelle", refusal(shape.Nacelle(0.01, 3)), "limit"),
		Entry("too thin a torus", refusal(shape.Torus(1, 1e-9, 1, 3)), "limit"),
		Entry("too fine a plate", refusal(shape.Plate(1, 1, 1e-9)), "limit"),
		Entry("too thin a box", refusal(shape.Box(1, 1, 1e-9, 1)), "limit"))
})

var _ = Describe("The sphere", func() {
	It("has 30ν² unknowns and nearly equal triangles", func() {
		for size, unknowns := range map[float64]int{5: 30, 0.6: 120, 0.3: 480, 0.2: 1080, 0.15: 1920} {
			m := must(shape.Sphere(1, size, 1))
			Expect(m.Unknowns()).To(Equal(unknowns))
			Expect(worstAspect(m)).To(BeNumerically("<", 1.46), "a 72° apex, as at the icosahedron's vertices, gives 1.453")
		}
	})
})

var _ = Describe("The nacelle", func() {
	It("has 200/size² unknowns, to 5%", func() {
		for size := 0.2; size < 0.62; size *= 1.04 {
			Expect(float64(must(shape.Nacelle(size, 1)).Unknowns())*size*size).To(BeNumerically("~", 200, 10), "size %g", size)
		}
	})

	It("is graded towards its lip", func() {
		belowLip := func(m *mesh.Mesh) float64 {
			gap := math.Inf(1)
			for _, r := range m.Nodes() {
				if r.Z < 3-1e-9 {
					gap = min(gap, 3-r.Z)
				}
			}
			return gap
		}
		Expect(belowLip(must(shape.Nacelle(0.4, 1)))).To(BeNumerically("~", 0.4, 1e-12))
		Expect(belowLip(must(shape.GradedNacelle(0.4, 8, 1)))).To(BeNumerically("~", 0.05, 0.015))
	})
})

var _ = Describe("The almond", func() {
	It("has the length asked for, with its tip at +x", func() {
		box := must(shape.Almond(2, 0.1, 1)).Bounds()
		Expect(box.Min.X).To(BeNumerically("~", -2*0.416667, 1e-6))
		Expect(box.Max.X).To(BeNumerically("~", 2*0.583333, 1e-6))
	})
})

var _ = Describe("Flat bodies", func() {
	It("include a centred, open plate facing +z, graded or not", func() {
		for _, ratio := range []float64{1, 1.1, 4, 100} {
			m := must(shape.GradedPlate(2, 1, 0.1, ratio))
			Expect(m.Closed()).To(BeFalse())
			Expect(euler(m)).To(Equal(1))
			Expect(m.Area()).To(BeNumerically("~", 2, 1e-12))
			Expect(m.Bounds()).To(Equal(r3.Box{Min: r3.Vec{X: -1, Y: -0.5}, Max: r3.Vec{X: 1, Y: 0.5}}))
			narrowest := math.Inf(1)
			for _, p := range m.Patches() {
				_, ru, rv := p.At(0, 0)
				Expect(r3.Cross(ru, rv).Z).To(BeNumerically(">", 0))
				narrowest = min(narrowest, r3.Norm(ru), r3.Norm(rv))
			}
			Expect(narrowest*ratio).To(BeNumerically("~", 0.1, 0.035), "ratio %g", ratio)
		}
	})

	It("include a closed box", func() {
		m := must(shape.Box(1, 2, 0.25, 0.25))
		Expect(m.Outward()).To(BeTrue())
		Expect(euler(m)).To(Equal(2))
		Expect(m.Triangles()).To(HaveLen(4 * (4*8 + 8 + 4)))
		Expect(m.Area()).To(BeNumerically("~", 5.5, 1e-12))
		Expect(enclosed(m)).To(BeNumerically("~", 0.5, 1e-12))
	})
})
