package mesh

import (
	"math"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"
)

var _ = DescribeTable("shape functions reproduce every monomial of their order, with its derivatives", func(order int) {
	nodes := ReferenceNodes(order)
	const u, v = 0.23, 0.41
	shapes := shapeFunctions(make([]shapeValue, len(nodes)), u, v)
	for i := 0.0; i <= float64(order); i++ {
		for j := 0.0; i+j <= float64(order); j++ {
			var got shapeValue
			for n, s := range shapes {
				c := math.Pow(nodes[n][0], i) * math.Pow(nodes[n][1], j)
				got = shapeValue{got.N + c*s.N, got.Du + c*s.Du, got.Dv + c*s.Dv}
			}
			want := math.Pow(u, i) * math.Pow(v, j)
			Expect(got.N).To(BeNumerically("~", want, 1e-14), "u^%g v^%g", i, j)
			Expect(got.Du).To(BeNumerically("~", i*want/u, 1e-14), "∂u of u^%g v^%g", i, j)
			Expect(got.Dv).To(BeNumerically("~", j*want/v, 1e-14), "∂v of u^%g v^%g", i, j)
		}
	}
}, Entry(nil, 1), Entry(nil, 2), Entry(nil, 3))

// outflow returns the point a part s along an edge from its first node, and the
// current per unit length that one half of an RWG function carries out there.
func outflow(m *Mesh, e Edge, side Side, s float64) (r r3.Vec, density, speed float64) {
	corner := ReferenceNodes(1)
	a, b := corner[(side.Corner+1)%3], corner[(side.Corner+2)%3]
	if m.Triangles()[side.Triangle][(side.Corner+1)%3] != e.Nodes[0] {
		s = 1 - s
	}
	u, v := a[0]+s*(b[0]-a[0]), a[1]+s*(b[1]-a[1])
	patch := m.Patches()[side.Triangle]
	r, halves, normal := patch.RWGAt(u, v)
	_, ru, rv := patch.At(u, v)
	tangent := r3.Add(r3.Scale(b[0]-a[0], ru), r3.Scale(b[1]-a[1], rv))
	f := r3.Scale(1/r3.Norm(normal), halves[side.Corner])
	return r, r3.Dot(f, r3.Unit(r3.Cross(tangent, normal))), r3.Norm(tangent)
}

func expectContinuousCurrent(m *Mesh) {
	GinkgoHelper()
	edgeOf := map[Side]Edge{}
	for _, e := range m.Edges() {
		for _, side := range e.Sides {
			edgeOf[side] = e
		}
	}
	Expect(m.Basis()).NotTo(BeEmpty())
	for _, f := range m.Basis() {
		for _, s := range []float64{0.1, 0.45, 0.8} {
			here, out, speed := outflow(m, edgeOf[f.Plus], f.Plus, s)
			there, in, _ := outflow(m, edgeOf[f.Plus], f.Minus, s)
			Expect(r3.Norm(r3.Sub(here, there))).To(BeNumerically("<", 1e-14), "gap at %v", f)
			Expect(in).To(BeNumerically("~", out, 1e-13), "normal current of %v", f)
			Expect(out*speed).To(BeNumerically("~", 1, 1e-13), "amperes of %v", f)
		}
	}
}

var _ = Describe("an RWG function carries 1 A with a continuous normal component", func() {
	warp := func(r r3.Vec) r3.Vec {
		return r3.Add(r, r3.Scale(0.1, r3.Vec{X: math.Sin(3 * r.Z), Y: math.Exp(r.X * r.Z), Z: math.Cos(2*r.Y + r.Z)}))
	}
	for order := 1; order <= MaxOrder; order++ {
		DescribeTable("across", func(f figure, order int) { expectContinuousCurrent(f.curved(order, warp)) },
			Entry(EntryDescription("curved edges, whichever way triangles face, at order %[2]d"), octahedron().reversed(2, 5), order),
			Entry(EntryDescription("a junction at order %[2]d"), book(), order),
		)
	}
})

var _ = Describe("a patch", func() {
	It("has aspect 2 if it is half a square", func() {
		Expect(square(1).flat().Patches()[0].Aspect()).To(BeNumerically("~", 2, 1e-15))
	})
	It("is folded once an edge bulges through it", func() {
		bulge := func(y float64) Patch {
			return Patch{[]r3.Vec{{}, {X: 1}, {Y: 1}, {X: 0.5, Y: y}, {X: 0.5, Y: 0.5}, {Y: 0.5}}}
		}
		Expect(bulge(0.2).Folded()).To(BeFalse())
		Expect(bulge(0.5).Folded()).To(BeTrue())
	})
})
