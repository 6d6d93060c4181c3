package vtk_test

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"io"
	"log"
	"os"
	"strings"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/solver/vtk"
)

func TestVTK(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "VTK")
}

type piece struct {
	AtPoints string   `xml:"UnstructuredGrid>Piece>PointData>DataArray"`
	AtCells  string   `xml:"UnstructuredGrid>Piece>CellData>DataArray"`
	Points   string   `xml:"UnstructuredGrid>Piece>Points>DataArray"`
	Cells    []string `xml:"UnstructuredGrid>Piece>Cells>DataArray"`
}

func written(m *mesh.Mesh, coefficients []float64) (p piece) {
	GinkgoHelper()
	var file bytes.Buffer
	Expect(vtk.NewSurface(m).Write(&file, coefficients)).To(Succeed())
	Expect(xml.Unmarshal(file.Bytes(), &p)).To(Succeed())
	return p
}

func decode[T uint8 | int32 | [3]float32 | r3.Vec](text string) []T {
	GinkgoHelper()
	const headerChars = 24
	var header struct{ Blocks, Size, Last, Packed uint32 }
	Expect(binary.Read(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text[:headerChars])), binary.LittleEndian, &header)).To(Succeed())
	packed, err := base64.StdEncoding.DecodeString(text[headerChars:])
	Expect(err).NotTo(HaveOccurred())
	Expect(packed).To(HaveLen(int(header.Packed)))
	z, err := zlib.NewReader(bytes.NewReader(packed))
	Expect(err).NotTo(HaveOccurred())
	values := make([]T, int(header.Size)/binary.Size(*new(T)))
	Expect(binary.Read(z, binary.LittleEndian, values)).To(Succeed())
	return values
}

// interpolate returns the coefficients of a current density: its flux through each edge, by the midpoint rule.
func interpolate(m *mesh.Mesh, j func(r3.Vec) r3.Vec) (coefficients []float64) {
	corners := mesh.ReferenceNodes(1)
	for _, f := range m.Basis() {
		a, b := corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]
		r, ru, rv := m.Patches()[f.Plus.Triangle].At((a[0]+b[0])/2, (a[1]+b[1])/2)
		along := r3.Add(r3.Scale(b[0]-a[0], ru), r3.Scale(b[1]-a[1], rv))
		coefficients = append(coefficients, r3.Dot(j(r), r3.Cross(along, r3.Unit(r3.Cross(ru, rv)))))
	}
	return coefficients
}

var _ = Describe("A frame", func() {
	DescribeTable("holds the mesh and the current density", func(order int, cellType uint8) {
		m, err := shape.Sphere(2, 0.3, order)
		Expect(err).NotTo(HaveOccurred())
		spin := func(r r3.Vec) r3.Vec { return r3.Cross(r3.Vec{Z: 0.5}, r) }
		file := written(m, interpolate(m, spin))

		Expect(decode[r3.Vec](file.Points)).To(Equal(m.Nodes()))
		connectivity, offsets := decode[int32](file.Cells[0]), decode[int32](file.Cells[1])
		Expect(decode[uint8](file.Cells[2])).To(HaveEach(cellType))
		// RWG functions are of first order: the error is below size × gradient.
		matches := func(j [3]float32, r r3.Vec) {
			got := r3.Vec{X: float64(j[0]), Y: float64(j[1]), Z: float64(j[2])}
			Expect(r3.Norm(r3.Sub(got, spin(r)))).To(BeNumerically("<", 0.3*0.5))
		}
		atCells := decode[[3]float32](file.AtCells)
		for t, nodes := range m.Triangles() {
			for i, n := range nodes {
				Expect(connectivity[int(offsets[t])-len(nodes)+i]).To(BeEquivalentTo(n))
			}
			centre, _, _ := m.Patches()[t].At(1.0/3, 1.0/3)
			matches(atCells[t], centre)
		}
		atPoints := decode[[3]float32](file.AtPoints)
		for n, r := range m.Nodes() {
			matches(atPoints[n], r)
		}
	}, Entry("flat", 1, uint8(5)), Entry("quadratic", 2, uint8(22)), Entry("cubic", 3, uint8(69)))

	It("refuses the coefficients of another mesh", func() {
		m, err := shape.Plate(1, 1, 1)
		Expect(err).NotTo(HaveOccurred())
		Expect(vtk.NewSurface(m).Write(io.Discard, make([]float64, 2))).To(MatchError(ContainSubstring("2 coefficients")))
	})
})

func ExampleWriteSeries() {
	frames := []vtk.Frame{{Seconds: 0, File: "0.vtu"}, {Seconds: 1e-9, File: "1.vtu"}}
	if err := vtk.WriteSeries(os.Stdout, frames); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <VTKFile type="Collection" version="1.0">
	//   <Collection>
	//     <DataSet timestep="0" file="0.vtu"></DataSet>
	//     <DataSet timestep="1e-09" file="1.vtu"></DataSet>
	//   </Collection>
	// </VTKFile>
}
