package meshio_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"golang.org/x/text/encoding/unicode"

	"github.com/tdie/tdie/solver/meshio"
)

func TestMeshio(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Mesh files")
}

func parsed(name, text string) *meshio.File {
	GinkgoHelper()
	f, err := meshio.Parse(name, []byte(text), meshio.Unstated)
	Expect(err).NotTo(HaveOccurred())
	return f
}

func contents(path string) string {
	GinkgoHelper()
	data, err := os.ReadFile(filepath.Join("testdata", path))
	Expect(err).NotTo(HaveOccurred())
	return string(data)
}

// manifest returns the rows of the table that lists a folder's meshes, without its header.
func manifest(g Gomega, dir string) [][]string {
	data, err := os.ReadFile(filepath.Join(dir, "manifest.csv"))
	g.Expect(err).NotTo(HaveOccurred())
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(len(rows)).To(BeNumerically(">", 1))
	return rows[1:]
}

var _ = Describe("the samples", func() {
	It("have their manifest's counts, whatever they are called", func() {
		for _, row := range manifest(Default, "testdata/samples") {
			for _, name := range []string{row[0], "unnamed", "wrong.obj", "wrong.STL"} {
				f := parsed(name, contents("samples/"+row[0]))
				Expect([]string{strconv.Itoa(len(f.Mesh.Triangles())), strconv.Itoa(f.Mesh.Unknowns())}).To(Equal(row[1:3]), row[0])
				Expect(f.Mesh.Outward()).To(Equal(!strings.HasPrefix(row[3], "open")), row[0])
				Expect(f.Warnings).To(BeEmpty(), row[0])
			}
		}
	})

	DescribeTable("say what was repaired", func(name string, want ...string) {
		Expect(parsed(name, contents("samples/"+name)).Repairs.List()).To(Equal(want))
	},
		Entry(nil, "sphere.stl", "welded 383 coincident vertices"),
		Entry(nil, "sphere-inward.msh", "reversed 154 triangles to orient the surface"),
		Entry(nil, "sphere-two-groups.msh", "dropped 154 repeated faces"),
		Entry(nil, "sphere-volume.msh", "passed over 2 point elements", "passed over 7 line elements", "passed over 261 volume elements"),
	)

	DescribeTable("read the same however they were saved", func(name string) {
		text := contents("samples/" + name)
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		Expect(err).NotTo(HaveOccurred())
		want := parsed(name, text).Mesh.Patches()
		for i, saved := range []string{
			utf16, "\uFEFF" + text, strings.ToUpper(text), strings.ToLower(text), strings.TrimSpace(text),
			strings.ReplaceAll(text, "\n", " \r\n\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		} {
			Expect(parsed(name, saved).Mesh.Patches()).To(Equal(want), "variant %d", i)
		}
	}, Entry(nil, "sphere.msh"), Entry(nil, "sphere-v22.msh"), Entry(nil, "sphere.stl"), Entry(nil, "sphere.bdf"), Entry(nil, "sphere.unv"))

	DescribeTable("are refused wherever they are cut short", func(name string) {
		text := contents("samples/" + name)
		for n := 0; n < len(text)-40; n += len(text) / 97 {
			Expect(meshio.Parse(name, []byte(text[:n]), meshio.Metre)).Error().To(HaveOccurred(), "at %d bytes", n)
		}
	},
		Entry(nil, "sphere.msh"), Entry(nil, "sphere-v22.msh"), Entry(nil, "sphere-v40.msh"), Entry(nil, "sphere-binary.msh"),
		Entry(nil, "sphere-v22-binary.msh"), Entry(nil, "sphere.stl"), Entry(nil, "sphere-binary.stl"), Entry(nil, "sphere.bdf"), Entry(nil, "sphere.unv"),
	)
})

// The limit is twice what parabolas over sixths of a circle lose of a disc's
// area. Flat elements miss by several per cent, as does a node out of sequence.
var _ = DescribeTable("curved elements follow a cylinder", func(name string, order int) {
	f := parsed(name, contents("cylinder/"+name))
	Expect(f.Mesh.Order()).To(Equal(order))
	Expect(f.Mesh.Area()).To(BeNumerically("~", 4*math.Pi, 0.005*4*math.Pi))
	Expect(f.Mesh.Outward()).To(BeTrue())
	Expect(f.Repairs.Bent).To(BeZero())
	Expect(f.Warnings).To(BeEmpty())
},
	Entry(nil, "quad8.unv", 2), Entry(nil, "quad8-free.bdf", 2), Entry(nil, "quad8-small.bdf", 2),
	Entry(nil, "quad9.msh", 2), Entry(nil, "quad12.msh", 3), Entry(nil, "quad16.msh", 3),
	Entry(nil, "triangle6-large.bdf", 2), Entry(nil, "triangle6.unv", 2), Entry(nil, "triangle9.msh", 3),
	Entry(nil, "partitioned.msh", 2), Entry(nil, "partitioned-binary.msh", 2),
)

var _ = Describe("units", func() {
	const millimetres = "    -1\n   164\n         5mm (milli-newton)            2\n  1.0D+03  1.0D+03  1.0D+00\n  2.7315D+02\n    -1\n"
	DescribeTable("scale the file", func(header string, unit meshio.Unit, diameter float64, warnings int) {
		f, err := meshio.Parse("sphere.unv", []byte(header+contents("samples/sphere.unv")), unit)
		Expect(err).NotTo(HaveOccurred())
		Expect(f.Mesh.Diameter()).To(BeNumerically("~", diameter, 1e-12))
		Expect(f.Warnings).To(HaveLen(warnings))
	},
		Entry("as asked", "", meshio.Inch, 0.0508, 0),
		Entry("as it declares, with a warning", millimetres, meshio.Unstated, 0.002, 1),
		Entry("as asked when it declares another, with a warning", millimetres, meshio.Centimetre, 0.02, 1),
	)
	It("are named in any case", func() {
		Expect(meshio.ParseUnit("MM")).To(Equal(meshio.Millimetre))
		Expect(meshio.ParseUnit("meters")).To(Equal(meshio.Metre))
		Expect(meshio.ParseUnit("ms")).Error().To(MatchError(ContainSubstring("m, cm, mm or in")))
	})
})

// TestOutside reads other people's meshes, which are not kept in this repository.
func TestOutside(t *testing.T) {
	if os.Getenv("TDIE_OUTSIDE") == "" {
		t.Skip("TDIE_OUTSIDE is not set")
	}
	dir := filepath.Join(os.Getenv("TDIE_OUTSIDE"), "meshes")
	for _, row := range manifest(NewWithT(t), dir) {
		t.Run(row[0], func(t *testing.T) {
			g := NewWithT(t)
			f, err := meshio.Read(filepath.Join(dir, row[0]), meshio.Metre)
			g.Expect(err).NotTo(HaveOccurred())
			m := f.Mesh
			var edges [4]int // by the number of triangles on them
			for _, e := range m.Edges() {
				edges[min(3, len(e.Sides))]++
			}
			for i, count := range []int{len(m.Triangles()), len(m.Nodes()), edges[2], edges[1], edges[3], m.Components()} {
				g.Expect(strconv.Itoa(count)).To(Equal(row[1+i]), "column %d", 2+i)
			}
			g.Expect(strconv.ParseFloat(row[8], 64)).To(BeNumerically("~", m.Area(), 1e-8*m.Area()))
			g.Expect(m.Outward()).To(Equal(edges[1] == 0))
			if row[7] == "False" {
				g.Expect(f.Repairs.Reversed).To(BeNumerically(">", 0))
			}
		})
	}
}
