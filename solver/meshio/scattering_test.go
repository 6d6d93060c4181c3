package meshio_test

import (
	"context"
	"slices"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
)

func sample(name string, unit meshio.Unit) *mesh.Mesh {
	GinkgoHelper()
	f, err := meshio.Read("testdata/samples/"+name, unit)
	Expect(err).NotTo(HaveOccurred())
	return f.Mesh
}

// crossSections solves a body at 60 MHz, and returns its RCS in a cut.
func crossSections(m *mesh.Mesh, travel field.Direction) (rcs []float64) {
	GinkgoHelper()
	c := solver.Case{Mesh: m, Wave: field.Wave{CenterHz: 60e6, BandwidthHz: 50e6, Direction: travel}, Frequencies: []float64{60e6}}
	for theta := 0.0; theta <= 180; theta += 30 {
		c.Directions = append(c.Directions, field.Direction{ThetaDeg: theta, PhiDeg: 40})
	}
	result, err := solver.Solve(context.Background(), c, solver.Options{})
	Expect(err).NotTo(HaveOccurred())
	Expect(result.Warnings).To(BeEmpty())
	Expect(result.RCS).To(HaveLen(len(c.Directions)))
	for _, row := range result.RCS {
		rcs = append(rcs, row.RCS())
	}
	return rcs
}

func difference(got, want []float64) float64 {
	return floats.Distance(got, want, 2) / floats.Norm(want, 2)
}

var _ = Describe("scattering", func() {
	It("is the same from every file of one sphere", func() {
		want := crossSections(sample("sphere.msh", meshio.Metre), field.Direction{})
		compared := 0
		for _, row := range manifest(Default, "testdata/samples") {
			if !strings.HasPrefix(row[3], "same") {
				continue
			}
			unit := meshio.Metre
			if strings.Contains(row[3], "unit = mm") {
				unit = meshio.Millimetre
			}
			got := crossSections(sample(row[0], unit), field.Direction{})
			// Ten times the rounding of the coordinates: single precision, or Nastran's five digits.
			limit := 1e-6
			if strings.HasSuffix(row[0], ".bdf") {
				limit = 1e-4
			}
			Expect(difference(got, want)).To(BeNumerically("<", limit), row[0])
			compared++
		}
		Expect(compared).To(Equal(14))
	})

	Describe("from a fin on a plate, with the field along the fin", func() {
		grazing := field.Direction{ThetaDeg: 90}
		It("does not depend on which triangle at the junction comes first", func() {
			m := sample("fin-on-plate.msh", meshio.Metre)
			triangles := slices.Clone(m.Triangles())
			slices.Reverse(triangles)
			reordered, err := mesh.New(1, m.Nodes(), triangles)
			Expect(err).NotTo(HaveOccurred())
			// The basis spans the same currents, so only quadrature can differ.
			Expect(difference(crossSections(reordered, grazing), crossSections(m, grazing))).To(BeNumerically("<", 1e-3))
		})
		It("is much weaker once the junction is cut", func() {
			m := sample("fin-on-plate.msh", meshio.Metre)
			nodes, triangles := slices.Clone(m.Nodes()), slices.Clone(m.Triangles())
			for _, r := range m.Nodes() {
				nodes = append(nodes, r3.Add(r, r3.Vec{Z: 0.05}))
			}
			for t, p := range m.Patches() {
				if c, n := triangles[t], len(m.Nodes()); p.Nodes[0].Z+p.Nodes[1].Z+p.Nodes[2].Z > 0.01 {
					triangles[t] = []int{n + c[0], n + c[1], n + c[2]}
				}
			}
			lifted, err := mesh.New(1, nodes, triangles)
			Expect(err).NotTo(HaveOccurred())
			Expect(lifted.Components()).To(Equal(2))
			// Joined, the plate is the fin's counterpoise and raises its dipole moment.
			const broadside = 3
			Expect(crossSections(lifted, grazing)[broadside]).To(BeNumerically("<", crossSections(m, grazing)[broadside]/2))
		})
	})
})
