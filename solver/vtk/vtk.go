// Package vtk writes surface currents in the XML formats that ParaView opens:
// a .vtu file for each instant, and a .pvd file that lists them in time.
package vtk

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"encoding/xml"
	"fmt"
	"io"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// cellTypes are VTK's linear, quadratic and Lagrange triangles, by order.
// They number their nodes as Gmsh does.
var cellTypes = [mesh.MaxOrder + 1]byte{1: 5, 2: 22, 3: 69}

// Surface is a mesh that has been encoded once, for any number of instants.
type Surface struct {
	mesh     *mesh.Mesh
	geometry string // the XML of its points and cells
}

// NewSurface prepares a mesh. Curved triangles stay curved.
func NewSurface(m *mesh.Mesh) *Surface {
	var points, connectivity, offsets []byte
	for _, r := range m.Nodes() {
		points = appendValues(points, r.X, r.Y, r.Z)
	}
	for t, nodes := range m.Triangles() {
		for _, n := range nodes {
			connectivity = appendValues(connectivity, int32(n))
		}
		offsets = appendValues(offsets, int32((t+1)*len(nodes)))
	}
	types := bytes.Repeat([]byte{cellTypes[m.Order()]}, len(m.Triangles()))
	geometry := "<Points>\n" + dataArray("Float64", "Points", 3, points) + "</Points>\n<Cells>\n" +
		dataArray("Int32", "connectivity", 1, connectivity) + dataArray("Int32", "offsets", 1, offsets) +
		dataArray("UInt8", "types", 1, types) + "</Cells>\n"
	return &Surface{mesh: m, geometry: geometry}
}

// Write writes a .vtu file of the current with the given RWG coefficients, in
// amperes. Its vector J is in A/m: on each cell the value at the centre, and on
// each point the mean over the triangles that meet there.
func (s *Surface) Write(w io.Writer, coefficients []float64) error {
	if len(coefficients) != s.mesh.Unknowns() {
		return fmt.Errorf("%d coefficients were given for %d unknowns", len(coefficients), s.mesh.Unknowns())
	}
	atNodes, atCentres := density(s.mesh, coefficients)
	_, err := fmt.Fprintf(w, `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32" compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<Piece NumberOfPoints="%d" NumberOfCells="%d">
<PointData Vectors="J">
%s</PointData>
<CellData Vectors="J">
%s</CellData>
%s</Piece>
</UnstructuredGrid>
</VTKFile>
`, len(atNodes), len(atCentres), currentArray(atNodes), currentArray(atCentres), s.geometry)
	return err
}

// currentArray returns the data array J, in single precision.
func currentArray(vectors []r3.Vec) string {
	var data []byte
	for _, v := range vectors {
		data = appendValues(data, float32(v.X), float32(v.Y), float32(v.Z))
	}
	return dataArray("Float32", "J", 3, data)
}

func appendValues[T int32 | float32 | float64](data []byte, values ...T) []byte {
	data, _ = binary.Append(data, binary.LittleEndian, values) // fails only on types without a fixed size
	return data
}

// dataArray returns the XML element that holds data as one zlib block. VTK wants the
// header in base64 of its own: the number of blocks, the sizes of a block and of
// the last block, and the compressed size.
func dataArray(kind, name string, components int, data []byte) string {
	var packed bytes.Buffer
	z := zlib.NewWriter(&packed)
	_, _ = z.Write(data) // a Buffer never fails
	_ = z.Close()
	header := appendValues(nil, 1, int32(len(data)), int32(len(data)), int32(packed.Len()))
	return fmt.Sprintf("<DataArray type=%q Name=%q NumberOfComponents=\"%d\" format=\"binary\">%s%s</DataArray>\n",
		kind, name, components, base64.StdEncoding.EncodeToString(header), base64.StdEncoding.EncodeToString(packed.Bytes()))
}

// Frame is one instant of a series.
type Frame struct {
	Seconds float64 `xml:"timestep,attr"`
	File    string  `xml:"file,attr"` // relative to the .pvd file, with forward slashes
}

// WriteSeries writes the .pvd file of a series.
func WriteSeries(w io.Writer, frames []Frame) error {
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name `xml:"VTKFile"`
		Type    string   `xml:"type,attr"`
		Version string   `xml:"version,attr"`
		Frames  []Frame  `xml:"Collection>DataSet"`
	}{Type: "Collection", Version: "1.0", Frames: frames}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}
