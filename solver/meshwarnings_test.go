package solver

import (
	"math"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/testbody"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

func exported(name string) *mesh.Mesh {
	file, err := meshio.Read("remesh/testdata/"+name+".stl", meshio.Metre)
	Expect(err).NotTo(HaveOccurred())
	return file.Mesh
}

// beside returns two meshes as one, with the second moved along x.
func beside(a, b *mesh.Mesh, x float64) *mesh.Mesh {
	var nodes []r3.Vec
	var triangles [][]int
	for i, m := range []*mesh.Mesh{a, b} {
		for _, t := range m.Triangles() {
			triangles = append(triangles, []int{t[0] + len(nodes), t[1] + len(nodes), t[2] + len(nodes)})
		}
		for _, r := range m.Nodes() {
			nodes = append(nodes, r3.Add(r, r3.Vec{X: float64(i) * x}))
		}
	}
	return testbody.Must(mesh.New(1, nodes, triangles))
}

var _ = Describe("A mesh", func() {
	must := testbody.Must[*mesh.Mesh]
	cube := func(side, size float64) *mesh.Mesh { return must(shape.Box(side, side, side, size)) }

	It("is coarse if long triangles cover it, however short its mean edge", func() {
		rod := exported("cad-long-edges")
		Expect(rod.MeanEdge()).To(BeNumerically("<", field.SpeedOfLight/180e6/3))
		Expect(MeshWarnings(rod, 180e6)).To(ContainElement(MatchRegexp(
			`coarse: 95% of its area .* half the shortest wavelength .* up to 1 m at \(.*\) m; above 149.9 MHz .* decibel.* remesh = true`)))
	})
	It("is coarse at any frequency if its triangles are long for the body", func() {
		for _, hz := range []float64{0, 1e6} {
			Expect(MeshWarnings(cube(1, 0.5), hz)).To(ConsistOf(ContainSubstring("a third of the part")))
			Expect(MeshWarnings(must(shape.Plate(1, 1, 0.25)), hz)).To(ConsistOf(ContainSubstring("a fifth of the part")))
		}
	})
	It("is judged part by part, and by each part's area", func() {
		Expect(MeshWarnings(beside(cube(1, 0.25), cube(1, 1), 15), 0)).To(ConsistOf(MatchRegexp(`50% of its area .* at \(1[45]\.`)))
		Expect(MeshWarnings(beside(cube(1, 0.25), cube(0.1, 1), 15), 0)).To(BeEmpty())
	})
	It("is warned of from the highest frequency on", func() {
		for _, m := range []*mesh.Mesh{cube(1, 0.2), beside(cube(1, 0.04), cube(1, 0.3), 2)} {
			Expect(MeshWarnings(m, 0.999*HighestFrequency(m))).To(BeEmpty())
			Expect(MeshWarnings(m, 1.001*HighestFrequency(m))).To(HaveLen(1))
		}
	})
	It("is warned of its slivers", func() {
		Expect(MeshWarnings(exported("cad-blow-up"), 0)).To(ContainElement(MatchRegexp(`slivers .* 451 times .* may blow up.* remesh = true`)))
	})
	DescribeTable("draws no warning at six edges a wavelength", func(m *mesh.Mesh) {
		Expect(MeshWarnings(m, field.SpeedOfLight/(6*m.MeanEdge()))).To(BeEmpty())
	},
		Entry("a sphere", must(shape.Sphere(1, 0.6, 3))), Entry("a nacelle", must(shape.Nacelle(0.85, 2))),
		Entry("a graded nacelle", must(shape.GradedNacelle(0.45, 10, 2))), Entry("a graded plate", must(shape.GradedPlate(1, 1, 0.1, 16))),
		Entry("a thin box", must(shape.Box(1, 1, 0.01, 0.25))), Entry("a slender cone", must(shape.Cone(0.1, 1, 0.04, 3))),
		Entry("a torus", must(shape.Torus(1, 0.3, 0.3, 3))), Entry("an almond", must(shape.Almond(1, 1.0/12, 3))),
	)
})

var _ = DescribeTable("The likely cause of an instability", func(change func(*Case), cause string) {
	c := pebble()
	change(&c)
	Expect(c.LikelyCause()).To(ContainSubstring(cause))
},
	Entry("a kernel", func(c *Case) { c.Kernel = operator.Direct }, "the direct kernel"),
	Entry("a quadrature", func(c *Case) { c.Quadrature = operator.Classical() }, "solver.quadrature"),
	Entry("an order", func(c *Case) { c.ExpansionOrder = 2 }, "expansion order of 2"),
	Entry("slivers", func(c *Case) { c.Mesh = exported("cad-blow-up") }, "slivers"),
	Entry("a short step", func(c *Case) { c.TimeStep = 1e-11 }, "solver.time_step_s"),
	Entry("the MFIE", func(c *Case) { c.MagneticOnly = true }, "interior resonances"),
	Entry("a coarse mesh", func(c *Case) { c.Mesh = exported("cad-few-facets") }, "a coarse mesh"),
	Entry("none of these", func(*Case) {}, "faces that touch"),
)

var _ = Describe("The estimate of a run", func() {
	It("counts the steps that a body which does not ring takes", func() {
		c := pebble()
		Expect(c.expectedSteps()/float64(solve(c, Options{}).Steps)).To(BeNumerically("~", 1, 0.35), "an epoch either way")
	})
	It("rises with the steps, the sweep and a slower kernel, and falls with threads", func() {
		c, one := pebble(), Options{Threads: 1}
		c.Steps = 100_000
		base := EstimateTime(c, one)
		Expect(EstimateTime(c, Options{Threads: 4})).To(BeNumerically("<", base/3))
		Expect(EstimateTime(c, Options{Threads: 1, Kernel: march.Stream})).To(BeNumerically(">", base))
		c.Steps *= 10
		Expect(float64(EstimateTime(c, one)) / float64(base)).To(BeNumerically("~", 10, 0.5))
		c.Monostatic = make([]field.Direction, 40)
		Expect(EstimateTime(c, one)).To(BeNumerically(">", 400*base))
		c.TimeStep = math.SmallestNonzeroFloat64
		Expect(EstimateTime(c, one)).To(BeNumerically(">", time.Duration(0)), "it does not overflow")
	})
})
