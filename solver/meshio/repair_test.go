package meshio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio"
)

// loose writes a sample as OBJ with three vertices for each triangle, each moved by f.
func loose(name string, f func(r3.Vec) r3.Vec) string {
	var text strings.Builder
	for _, p := range parsed(name, contents("samples/"+name)).Mesh.Patches() {
		for _, r := range p.Nodes {
			r = f(r)
			fmt.Fprintln(&text, "v", r.X, r.Y, r.Z)
		}
		text.WriteString("f -3 -2 -1\n")
	}
	return text.String()
}

// stretched scales z, then everything, and adds noise.
func stretched(z, all, noise float64) func(r3.Vec) r3.Vec {
	random := rand.New(rand.NewPCG(3, 4))
	jitter := func(x float64) float64 { return all * (x + noise*(random.Float64()-0.5)) }
	return func(r r3.Vec) r3.Vec { return r3.Vec{X: jitter(r.X), Y: jitter(r.Y), Z: jitter(z * r.Z)} }
}

func shifted(by r3.Vec) func(r3.Vec) r3.Vec { return func(r r3.Vec) r3.Vec { return r3.Add(r, by) } }

// gmshText writes nodes, tagged from 1, and elements given as a type and its nodes.
func gmshText(nodes []string, elements ...string) string {
	text := fmt.Sprintf("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", len(nodes))
	for i, node := range nodes {
		text += fmt.Sprintln(i+1, node)
	}
	text += fmt.Sprintf("$EndNodes\n$Elements\n%d\n", len(elements))
	for i, element := range elements {
		text += fmt.Sprintln(i+1, edited(element, ":", " 0"))
	}
	return text + "$EndElements\n"
}

var _ = Describe("welding", func() {
	DescribeTable("restores the topology of", func(name string, move func(r3.Vec) r3.Vec, unknowns int) {
		f := parsed("", loose(name, move))
		Expect(f.Mesh.Unknowns()).To(Equal(unknowns))
		Expect(f.Mesh.Components()).To(Equal(1))
		Expect(f.Warnings).NotTo(ContainElement(ContainSubstring("free edge")))
	},
		Entry("a sphere rounded to six digits", "sphere.msh", stretched(1, 1, 1e-5), 231),
		Entry("a sphere a nanometre across", "sphere.msh", stretched(1, 1e-9, 1e-7), 231),
		Entry("a sphere far from the origin", "sphere.msh", shifted(r3.Vec{X: 1e8}), 231),
		Entry("a box a millionth as thick as it is wide", "thin-box.msh", stretched(1e-5, 1, 1e-10), 417),
		Entry("slivers", "disc-slivers.msh", stretched(1, 1, 1e-7), 512),
		Entry("a junction", "fin-on-plate.msh", stretched(1, 1, 1e-7), 244),
	)

	DescribeTable("keeps apart", func(name string, gap r3.Vec, unknowns int) {
		m := parsed("", loose(name, shifted(r3.Vec{}))+loose(name, shifted(gap))).Mesh
		Expect(m.Components()).To(Equal(2))
		Expect(m.Unknowns()).To(Equal(2 * unknowns))
	},
		Entry("closed bodies that all but touch", "thin-box.msh", r3.Vec{Z: 0.1 + 1e-9}, 417),
		Entry("sheets laid one over the other", "plate-quads.msh", r3.Vec{Z: 1e-7}, 120),
		Entry("the sides of a narrow slot", "plate-quads.msh", r3.Vec{X: 1.0001}, 120),
	)

	It("warns where faces touch without sharing vertices", func() {
		f := parsed("", "v 0 0 0\nv 2 0 0\nv 1 1 0\nv 1 0 0\nv 1 -1 0\nf 1 2 3\nf 4 1 5\nf 2 4 5\n")
		Expect(f.Warnings).To(ConsistOf(MatchRegexp(`line 6: .*at \(1, 0, 0\) m .*no current crosses`), ContainSubstring("shares no edge")))
	})
})

var _ = Describe("a polygon", func() {
	DescribeTable("is covered once, from whichever corner it begins", func(area float64, corners ...string) {
		for start := range corners {
			text := "v " + strings.Join(corners, " 0\nv ") + " 0\nf"
			for i := range corners {
				text += fmt.Sprint(" ", 1+(start+i)%len(corners))
			}
			f := parsed("", text)
			Expect(f.Mesh.Triangles()).To(HaveLen(len(corners) - 2))
			Expect(f.Mesh.Area()).To(BeNumerically("~", area, 1e-13))
			Expect(f.Repairs.Reversed).To(BeZero())
		}
	},
		Entry("if it is a dart", 2.0, "0 0", "3 -1", "2 0", "3 1"),
		Entry("if it is a U", 5.0, "0 0", "3 0", "3 2", "2 2", "2 1", "1 1", "1 2", "0 2"),
		Entry("if it has corners along its sides", 4.5, "0 0", "1 0", "2 0", "3 0", "2 1", "0 3"),
		Entry("if it has a hole", 8.0, "0 0", "3 0", "3 3", "0 3", "0 0", "1 1", "1 2", "2 2", "2 1", "1 1"),
	)
	It("is dropped when repeated from another corner", func() {
		f := parsed("", objVertices+"f 1 2 3 4\nf 4 3 2 1\nf 2 3 4 1")
		Expect(f.Mesh.Triangles()).To(HaveLen(2))
		Expect(f.Repairs).To(Equal(meshio.Repairs{Repeated: 2, Split: 1}))
	})
})

var _ = Describe("a surface", func() {
	It("stays closed when triangles without area are dropped", func() {
		f := parsed("", "v 0 0 0\nv 3 0 0\nv 0 1 0\nv 0 0 1\nv 1 0 0\nv 2 0 0\n"+
			"f 1 3 2\nf 2 3 4\nf 1 4 3\nf 1 5 4\nf 5 6 4\nf 6 2 4\nf 1 2 5\nf 5 2 6\nf 3 3 4\n")
		Expect(f.Repairs).To(Equal(meshio.Repairs{Degenerate: 3}))
		Expect(f.Mesh.Outward()).To(BeTrue())
		Expect(f.Mesh.Area()).To(BeNumerically("~", 3.5+math.Sqrt(19)/2, 1e-13))
	})
	It("loses a sliver that only an STL's single precision gave a height, and is warned of any other", func() {
		text := "solid\n"
		const a, b, c = "vertex 0 0 0 ", "vertex 3 1 0 ", "vertex 1 0.3333334 0 "
		for _, facet := range []string{a + "vertex 3 0 0 " + b, a + b + c, a + c + "vertex 0 1 0 ", c + b + "vertex 0 1 0 "} {
			text += "facet outer loop " + facet + "endloop endfacet\n"
		}
		f := parsed("", text+"endsolid")
		Expect(f.Repairs.Degenerate).To(Equal(1))
		Expect(f.Mesh.Summary().BoundaryEdges).To(Equal(4))
		Expect(f.Warnings).To(BeEmpty())
		Expect(parsed("", strings.ReplaceAll(text, "3333334", "3334")+"endsolid").Warnings).To(ConsistOf(HavePrefix("line 3: the triangle is a sliver")))
	})
	It("is reported if it has only one side", func() {
		f := parsed("", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 1 1 1\nf 1 2 3\nf 2 3 4\nf 3 4 5\nf 4 5 1\nf 5 1 2\n")
		Expect(f.Warnings).To(ConsistOf(ContainSubstring("not orientable"), ContainSubstring("passes through")))
	})
	It("is refused past the limit on triangles", func() {
		text := objVertices + strings.Repeat("f"+strings.Repeat(" 1", 1002)+"\n", 1001)
		Expect(meshio.Parse("a.obj", []byte(text), meshio.Metre)).Error().To(MatchError("a.obj: line 1005: there are more triangles than the limit of 1000000"))
	})
})

var _ = Describe("curved neighbours", func() {
	// Two triangles either side of the x axis. The upper one has an arched base.
	nodes := []string{
		"0 0 0", "2 0 0", "0 2 0", "1 0 0.2", "1 1 0", "0 1 0",
		"0 -2 0", "1e-9 0 0", "2 0 0", "1 0 0.2000001", "0 -1 0", "1 -1 0", "1 0 -0.2", "1 1.5 0",
	}
	const upper = "9: 1 2 3 4 5 6"
	DescribeTable("share their edge's nodes", func(repairs meshio.Repairs, elements ...string) {
		f := parsed("", gmshText(nodes, elements...))
		Expect(f.Repairs).To(Equal(repairs))
		Expect(f.Mesh.Nodes()).To(HaveLen(9))
		Expect(f.Mesh.Area()).To(BeNumerically("~", 2*parsed("", gmshText(nodes, upper)).Mesh.Area(), 1e-6))
	},
		Entry("when the file does not", meshio.Repairs{Welded: 2}, upper, "9: 9 8 7 10 11 12"),
		Entry("when a flat one comes after", meshio.Repairs{Bent: 1}, upper, "2: 2 1 7"),
		Entry("when a flat one comes before", meshio.Repairs{Bent: 1}, "2: 2 1 7", upper),
	)
	It("are refused if they curve apart", func() {
		Expect(meshio.Parse("a.msh", []byte(gmshText(nodes, upper, "9: 2 1 7 13 11 12")), meshio.Metre)).Error().
			To(MatchError(ContainSubstring("line 24: the element shares two corners")))
	})
	It("are reported if one folds over", func() {
		Expect(parsed("", gmshText(nodes, "9: 1 2 3 14 5 6")).Warnings).To(ConsistOf(ContainSubstring("line 23: the curved element folds")))
	})
	It("keep their shape when raised to a higher order", func() {
		cubic := append(nodes[:6:6], "0 0 5", "3 0 5", "0 3 5", "1 0 5", "2 0 5", "2 1 5", "1 2 5", "0 2 5", "0 1 5")
		raised := parsed("", gmshText(cubic, upper, "20: 7 8 9 10 11 12 13 14 15")).Mesh
		Expect(raised.Area()).To(BeNumerically("~", 4.5+parsed("", gmshText(nodes, upper)).Mesh.Area(), 1e-13))
	})
})

var _ = Describe("faces that meet wrongly", func() {
	const square = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n"

	It("drops triangles that repeat a quadrangle along either diagonal", func() {
		for _, again := range []string{"f 1 2 3\nf 1 3 4\n", "f 1 2 4\nf 2 3 4\n"} {
			f := parsed("", square+again)
			Expect(f.Mesh.Area()).To(BeNumerically("~", 1, 1e-12))
			Expect(f.Repairs.Repeated).To(Equal(2))
			Expect(f.Warnings).To(BeEmpty())
		}
	})

	It("keeps the triangle that fills a dart's notch", func() {
		f := parsed("", "v 0 0 0\nv 2 0 0\nv 0.5 0.5 0\nv 0 2 0\nf 1 2 3 4\nf 2 4 3\n")
		Expect(f.Mesh.Area()).To(BeNumerically("~", 2, 1e-12))
	})

	DescribeTable("warns of", func(more, warning string) {
		Expect(parsed("", square+more).Warnings).To(ConsistOf(MatchRegexp(warning)))
	},
		Entry("a loose triangle", "v 0 0 5\nv 1 0 5\nv 0 1 5\nf 5 6 7\n", "line 9: .* carries no current"),
		Entry("a face upon another", "v 0.5 0.3 0\nf 1 2 5\n", "lies on that of line"),
		Entry("a face through another", "v 0.4 0.2 -1\nv 0.4 0.7 -1\nv 0.4 0.7 1\nv 0.4 0.2 1\nf 5 6 7 8\n", "passes through that of line"),
	)
})
