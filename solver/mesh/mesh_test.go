package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"
)

func TestMesh(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Meshes")
}

// figure is a surface of flat triangles.
type figure struct {
	corners   []r3.Vec
	triangles [][]int
}

func octahedron() figure {
	return figure{
		[]r3.Vec{{X: 1}, {Y: 1}, {X: -1}, {Y: -1}, {Z: 1}, {Z: -1}},
		[][]int{{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}},
	}
}

// book has three pages on one spine.
func book() figure {
	return figure{[]r3.Vec{{}, {Z: 1}, {X: 1}, {Y: 1}, {X: -1, Y: -1}}, [][]int{{0, 1, 2}, {3, 1, 0}, {1, 4, 0}}}
}

// lattice cuts a grid of n × m cells in two. index says which points are one.
func lattice(n, m int, index func(i, j int) int, at func(i, j float64) r3.Vec) figure {
	f := figure{corners: make([]r3.Vec, (n+1)*(m+1))}
	for i := range n + 1 {
		for j := range m + 1 {
			f.corners[index(i, j)] = at(float64(i)/float64(n), float64(j)/float64(m))
			if i < n && j < m {
				a, b, c, d := index(i, j), index(i+1, j), index(i+1, j+1), index(i, j+1)
				f.triangles = append(f.triangles, []int{a, b, c}, []int{a, c, d})
			}
		}
	}
	return f
}

func square(n int) figure {
	return lattice(n, n, func(i, j int) int { return i*(n+1) + j }, func(u, v float64) r3.Vec { return r3.Vec{X: u, Y: v} })
}

func around(turns, radius, z float64) r3.Vec {
	sin, cos := math.Sincos(2 * math.Pi * turns)
	return r3.Vec{X: radius * cos, Y: radius * sin, Z: z}
}

func torus() figure {
	return lattice(6, 4, func(i, j int) int { return i%6*4 + j%4 }, func(u, v float64) r3.Vec {
		tube := around(v, 1, 0)
		return around(u, 3+tube.X, tube.Y)
	})
}

func moebius() figure {
	return lattice(8, 1, func(i, j int) int { return i%8*2 + (j+i/8)%2 }, func(u, v float64) r3.Vec {
		across := around(u/2, v-0.5, 0)
		return around(u, 3+across.X, across.Y)
	})
}

// with adds a second figure, moved by f.
func (f figure) with(g figure, move func(r3.Vec) r3.Vec) figure {
	n := len(f.corners)
	for _, r := range g.corners {
		f.corners = append(f.corners, move(r))
	}
	for _, t := range g.triangles {
		f.triangles = append(f.triangles, []int{n + t[0], n + t[1], n + t[2]})
	}
	return f
}

func (f figure) reversed(triangles ...int) figure {
	for _, t := range triangles {
		slices.Reverse(f.triangles[t])
	}
	return f
}

// curved raises the figure to an order, and moves every node by bend.
func (f figure) curved(order int, bend func(r3.Vec) r3.Vec) *Mesh {
	GinkgoHelper()
	nodes, triangles := slices.Clone(f.corners), make([][]int, len(f.triangles))
	for t, c := range f.triangles {
		triangles[t] = slices.Clone(c)
		for _, uv := range ReferenceNodes(order)[3:] {
			r, _, _ := Patch{[]r3.Vec{f.corners[c[0]], f.corners[c[1]], f.corners[c[2]]}}.At(uv[0], uv[1])
			triangles[t], nodes = append(triangles[t], len(nodes)), append(nodes, r)
		}
	}
	for i, r := range nodes {
		nodes[i] = bend(r)
	}
	m, err := New(order, nodes, triangles)
	Expect(err).NotTo(HaveOccurred())
	return m
}

func (f figure) flat() *Mesh { return f.curved(1, func(r r3.Vec) r3.Vec { return r }) }

var _ = Describe("New", func() {
	corners := []r3.Vec{{}, {X: 1}, {Y: 1}, {X: 2}, {Z: math.NaN()}}
	DescribeTable("refuses", func(order int, triangles [][]int, cause string) {
		Expect(New(order, corners, triangles)).Error().To(MatchError(ContainSubstring(cause)))
	},
		Entry("order 4", 4, [][]int{{0, 1, 2}}, "order 4"),
		Entry("an empty mesh", 1, nil, "no triangles"),
		Entry("too few nodes", 2, [][]int{{0, 1, 2}}, "triangle 1 has 3 nodes"),
		Entry("a missing node", 1, [][]int{{0, 1, 2}, {0, 1, 5}}, "triangle 2 names node 5"),
		Entry("NaN", 1, [][]int{{0, 1, 4}}, "not finite"),
		Entry("corners on a line", 1, [][]int{{0, 1, 3}}, "no area"),
	)
})

// On a manifold, loops are the interior vertices of a disc, or vertices − 1 + 2·genus when closed.
var _ = DescribeTable("topology", func(f figure, unknowns, components, loops int, closed bool) {
	m := f.flat()
	Expect([]int{m.Unknowns(), m.Components(), m.Loops()}).To(Equal([]int{unknowns, components, loops}))
	Expect(m.Closed()).To(Equal(closed))
},
	Entry("of a sphere", octahedron(), 12, 1, 6-1, true),
	Entry("of a torus", torus(), 72, 1, 24-1+2, true),
	Entry("of a disc", square(3), 21, 1, 4, false),
	Entry("of a junction", book(), 2, 1, 0, false),
	Entry("of two bodies", octahedron().with(torus(), func(r r3.Vec) r3.Vec { return r }), 84, 2, 30, true),
)

var _ = Describe("measures", func() {
	It("give the area of a parabolic cylinder", func() {
		m := square(2).curved(2, func(r r3.Vec) r3.Vec { return r3.Vec{X: r.X, Y: r.Y, Z: r.X * r.X / 2} })
		Expect(m.Area()).To(BeNumerically("~", (math.Sqrt2+math.Asinh(1))/2, 1e-10))
		Expect(m.Bounds()).To(Equal(r3.Box{Max: r3.Vec{X: 1, Y: 1, Z: 0.5}}))
	})
	It("summarise a junction", func() {
		s := book().flat().Summary()
		Expect([]int{s.Vertices, s.BoundaryEdges, s.JunctionEdges}).To(Equal([]int{5, 6, 1}))
		want := []float64{1, math.Sqrt(3), math.Atan(1/math.Sqrt2) * 180 / math.Pi, 2, 3 / math.Sqrt2, -1.0 / 3}
		for i, got := range []float64{s.ShortestEdge, s.LongestEdge, s.SmallestAngle, s.MedianAspect, s.WorstAspect, s.WorstAt[0]} {
			Expect(got).To(BeNumerically("~", want[i], 1e-13), "measure %d", i)
		}
	})
	It("follow a transformation", func() {
		m, err := octahedron().flat().Transform(func(r r3.Vec) r3.Vec { return r3.Add(r3.Scale(2, r), r3.Vec{X: 1e6}) })
		Expect(err).NotTo(HaveOccurred())
		Expect(m.Area()).To(BeNumerically("~", 16*math.Sqrt(3), 1e-12))
		Expect(m.MeanEdge()).To(BeNumerically("~", 2*math.Sqrt2, 1e-12))
		Expect(m.Diameter()).To(BeNumerically("~", 4, 1e-12))
	})
	DescribeTable("give the diameter that trying every pair gives", func(place func(r3.Vec) r3.Vec) {
		random := rand.New(rand.NewPCG(1, 2))
		f := square(30)
		var want float64
		for i := range f.corners {
			f.corners[i] = place(r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()})
			for _, r := range f.corners[:i] {
				want = max(want, r3.Norm(r3.Sub(r, f.corners[i])))
			}
		}
		Expect(f.flat().Diameter()).To(BeNumerically("~", want, 1e-13*want))
	},
		Entry("in a cloud", func(r r3.Vec) r3.Vec { return r }),
		Entry("on a sphere", r3.Unit),
		Entry("on a hemisphere", func(r r3.Vec) r3.Vec { return r3.Unit(r3.Vec{X: r.X, Y: r.Y, Z: math.Abs(r.Z)}) }),
	)
})

var _ = Describe("orientation", func() {
	DescribeTable("turns a curved body outward without moving it", func(order int, reversed ...int) {
		m := octahedron().reversed(reversed...).curved(order, r3.Unit)
		Expect(m.Outward()).To(Equal(len(reversed) == 0))
		oriented, found := m.Oriented()
		Expect(found).To(Equal(Orientation{Reversed: len(reversed)}))
		Expect(oriented.Outward()).To(BeTrue())
		Expect(oriented.Area()).To(BeNumerically("~", m.Area(), 1e-4))
		for _, p := range oriented.Patches() {
			r, ru, rv := p.At(0.2, 0.3)
			Expect(r3.Cos(r, r3.Cross(ru, rv))).To(BeNumerically(">", 0.9))
		}
		expectContinuousCurrent(oriented)
	},
		Entry("when it already is", 3),
		Entry("when its first triangle is reversed", 2, 0),
		Entry("when most are", 3, 1, 2, 3, 5, 7),
		Entry("when all are", 1, 0, 1, 2, 3, 4, 5, 6, 7),
	)
	It("judges each component alone", func() {
		m := torus().with(octahedron(), func(r r3.Vec) r3.Vec { return r3.Scale(-0.1, r) }).flat()
		Expect(m.Outward()).To(BeFalse())
		_, found := m.Oriented()
		Expect(found.Reversed).To(Equal(8))
	})
	It("follows the majority of an open sheet, which is never outward", func() {
		m, found := square(2).reversed(0, 5).flat().Oriented()
		Expect(found.Reversed).To(Equal(2))
		Expect(m.Outward()).To(BeFalse())
	})
	It("leaves a Möbius strip alone", func() {
		_, found := moebius().flat().Oriented()
		Expect(found).To(Equal(Orientation{OneSided: 1}))
	})
})
