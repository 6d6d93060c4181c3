package meshio_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"strings"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/meshio"
)

// Each of these is the rectangle 2 × 1.5 at the origin, in z = 0.
const (
	gmsh22 = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n40 0 0 0\n7 2 0 0\n9000000 2 1.5 0\n1 0 1.5 0\n$EndNodes\n" +
		"$Elements\n2\n1 2 2 0 1 40 7 9000000\n2 2 0 40 9000000 1\n$EndElements\n"
	gmsh41 = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 1 4\n2 1 0 4\n1\n2 3 4\n0 0 0\n2 0 0\n2 1.5 0\n0 1.5 0\n$EndNodes\n" +
		"$Elements\n2 2 1 2\n3 1 999 1\n2 1 2 3 4 1\n2 1 3 1\n1 1 2 3 4\n$EndElements\n"
	stl = "solid a\nfacet normal nan nan nan\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 2 1.5 0\nendloop\nendfacet\nendsolid a\n" +
		"solid\nfacet normal 0 0 1 outer loop vertex -0 0 0 vertex 2 1.5 0 vertex 0 1.5 0 endloop endfacet\nendsolid\n"
	objVertices = "v 0 0 0\nv 2 0 0 1\nv 2 1.5 0 0.2 0.3 0.4\nv 0 1.5 0\n"
	obj         = "mtllib a.mtl\n" + objVertices + "vn 0 0 1\nl 1 2\nf -4//1 2/1/1 \\\n  3 -1 # one face\n"
	grids       = "GRID,1,,0.,0.,0.\nGRID,2,,2.\nGRID,3,,2.,1.5,0.\nGRID,4,,,1.5\n"
	quad4       = "CQUAD4,1,1,1,2,3,4\nENDDATA\n"
	nastran     = `SOL 101
CEND
TITLE = GRID study, plate
BEGIN BULK
CQUAD8         1       1       1       2       3       4       5        +A
$ a comment inside a card
+A                             0
GRID*                  1                              0.              0.*G1
*G1                   0.
GRID	2		.2+1	0.
GRID           3          20.-1 .015D+2      0.
GRID*,4,,0.,1.5,*
*,0.
grid,5,0,1.,0.,0. $ on the first edge
PSHELL,1,1,.1
ENDDATA
`
	nastranFrames = "GRID,1,8,-1.,0.,0.\nGRID,2,9,2.,90.,0.\nGRID,3,,2.5,36.86989764584402,0.\nGRID,4,0,0.,1.5,0.\nGRDSET,,7\n" +
		"CORD2C,7,8,-1.,0.,0.,-1.,0.,1.,+\n+,-1.,-1.,0.\nCORD2R,8,,0.,1.,0.,0.,1.,1.\n,0.,2.,0.\nCORD2S,9,,0.,0.,0.,0.,0.,1.,1.,0.,0.\n" + quad4
	unvNodes = "    -1\n  2411\n1 1 1 11\n0D0 0 0\n2 1 1 11\n2.0D+00 0 0\n3 1 1 11\n2 1.5d0 0\n4 1 1 11\n0 15D-1 0\n    -1\n"
	unv      = unvNodes + "    -1\n  2412\n1 21 1 1 7 2\n0 1 1\n1 2\n2 161 1 1 7 1\n3\n3 71 1 1 7 4\n1 2 3 4\n    -1\n    -1\n  2467\n        -1\n    -1\n"
)

// pack joins text, and numbers in binary.
func pack(order binary.ByteOrder, parts ...any) string {
	var out bytes.Buffer
	for _, part := range parts {
		if text, ok := part.(string); ok {
			part = []byte(text)
		}
		if err := binary.Write(&out, order, part); err != nil {
			panic(err)
		}
	}
	return out.String()
}

// binaryGmsh writes the rectangle, with counts of type S.
func binaryGmsh[S uint32 | uint64](version string, order binary.ByteOrder) string {
	type node struct {
		Tag     int32
		X, Y, Z float64
	}
	tagged := []node{{1, 0, 0, 0}, {2, 2, 0, 0}, {3, 2, 1.5, 0}, {4, 0, 1.5, 0}}
	nodes, elements, size := pack(order, "4\n", tagged), pack(order, "1\n", []int32{3, 1, 2, 1, 0, 0, 1, 2, 3, 4}), 8
	switch version {
	case "4":
		nodes = pack(order, []S{1, 4}, []int32{1, 2, 0}, S(4), tagged)
		elements = pack(order, []S{1, 1}, []int32{1, 2, 3}, S(1), []int32{1, 1, 2, 3, 4})
	case "4.1":
		nodes = pack(order, []S{1, 4, 1, 4}, []int32{2, 1, 0}, []S{4, 1, 2, 3, 4}, []float64{0, 0, 0, 2, 0, 0, 2, 1.5, 0, 0, 1.5, 0})
		elements, size = pack(order, []S{1, 1, 1, 1}, []int32{2, 1, 3}, []S{1, 1, 1, 2, 3, 4}), binary.Size(S(0))
	}
	return pack(order, fmt.Sprintf("$MeshFormat\n%s 1 %d\n", version, size), int32(1), "\n$EndMeshFormat\n$Nodes\n",
		nodes, "\n$EndNodes\n$Elements\n", elements, "\n$EndElements\n")
}

func binarySTL(count uint32, y float32) string {
	return pack(binary.LittleEndian, fmt.Sprintf("%-80s", "solid facet normal"), count,
		[]float32{0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 1.5, 0}, uint16(0), []float32{0, 0, 0, 0, 0, 0, 2, 1.5, 0, 0, y, 0}, uint16(0))
}

var _ = DescribeTable("a rectangle is read from", func(name, text, format string) {
	f := parsed(name, text)
	Expect(f.Format).To(Equal(format))
	Expect(f.Warnings).To(BeEmpty())
	Expect(f.Mesh.Unknowns()).To(Equal(1))
	box := f.Mesh.Bounds()
	for i, got := range []float64{f.Mesh.Area() - 3, box.Min.X, box.Min.Y, box.Min.Z, box.Max.X - 2, box.Max.Y - 1.5, box.Max.Z} {
		Expect(got).To(BeNumerically("~", 0, 1e-13), "measure %d", i)
	}
},
	Entry("Gmsh 2.2 with scattered tags", "", gmsh22, "Gmsh 2.2 ASCII"),
	Entry("Gmsh 4.1 with an unknown volume element", "", gmsh41, "Gmsh 4.1 ASCII"),
	Entry("big-endian Gmsh 2.2", "", binaryGmsh[uint64]("2.2", binary.BigEndian), "Gmsh 2.2 binary"),
	Entry("binary Gmsh 4.0", "", binaryGmsh[uint64]("4", binary.LittleEndian), "Gmsh 4.0 binary"),
	Entry("big-endian Gmsh 4.0", "", binaryGmsh[uint64]("4", binary.BigEndian), "Gmsh 4.0 binary"),
	Entry("binary Gmsh 4.0 from Windows", "", binaryGmsh[uint32]("4", binary.LittleEndian), "Gmsh 4.0 binary"),
	Entry("big-endian Gmsh 4.1", "", binaryGmsh[uint64]("4.1", binary.BigEndian), "Gmsh 4.1 binary"),
	Entry("32-bit Gmsh 4.1", "", binaryGmsh[uint32]("4.1", binary.LittleEndian), "Gmsh 4.1 binary"),
	Entry("STL in two solids", "", stl, "STL ASCII"),
	Entry(`binary STL that begins with "solid"`, "", binarySTL(2, 1.5), "STL binary"),
	Entry("STL with a stray zero byte", "a.stl", edited(stl, "solid a", "solid a\x00b"), "STL ASCII"),
	Entry("padded binary STL", "a.stl", binarySTL(2, 1.5)+strings.Repeat("\x00", 72), "STL binary"),
	Entry("OBJ with a continued line and negative indices", "", obj, "OBJ"),
	Entry("Nastran in all three fields", "", nastran, "Nastran"),
	Entry("Nastran in nested coordinate systems", "", nastranFrames, "Nastran"),
	Entry("UNV with a beam, a mass and a group", "", unv, "I-DEAS UNV"),
)

var _ = DescribeTable("a doubt is reported", func(text, warning string) {
	f := parsed("", text)
	Expect(f.Mesh.Area()).To(BeNumerically("~", 3, 1e-14))
	Expect(f.Warnings).To(ConsistOf(ContainSubstring(warning)))
},
	Entry(nil, strings.ReplaceAll(stl, ".", ","), `line 6: commas are read as decimal points`),
	Entry(nil, obj+"face 1 2 3\n", `unknown statement "face"`),
	Entry(nil, grids+"CSHELL,2,1,1,2,3\n"+quad4, `unknown card "CSHELL"`),
	Entry(nil, grids+"CQUAD4,1,1,1,2,3,4\n", "no ENDDATA"),
)

func edited(text, old, replacement string) string { return strings.Replace(text, old, replacement, 1) }

var _ = DescribeTable("a bad file is refused, with its place and cause and without allocating", func(name, text, pattern string) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := meshio.Parse(name, []byte(text), meshio.Metre)
	runtime.ReadMemStats(&after)
	Expect(err).To(MatchError(MatchRegexp("^" + name + ": " + pattern)))
	Expect(after.TotalAlloc - before.TotalAlloc).To(BeNumerically("<", 1<<20))
},
	Entry("empty", "a.msh", " \n", "the file is empty"),
	Entry("prose", "a.txt", "Dear colleague,", "the format is not recognised"),
	Entry("CAD", "a.stl", "ISO-10303-21;\n", "the file is STEP"),
	Entry("no header", "a.msh", "hello", `line 1: .*no \$MeshFormat`),
	Entry("newer Gmsh", "a.msh", edited(gmsh41, "4.1", "5.0"), "line 2: Gmsh format 5 is not supported"),
	Entry("promise of nodes", "a.msh", edited(gmsh22, "\n4\n", "\n4000000000\n"), "line 5: the header promises 4000000000 nodes"),
	Entry("promise of a block", "a.msh", edited(gmsh41, "2 1 0 4", "2 1 0 999999999"), "line 6: the header promises"),
	Entry("binary promise", "a.msh", edited(binaryGmsh[uint32]("4.1", binary.BigEndian), "\x00\x00\x00\x04", "\xff\xff\xff\xff"), "byte 47: the header promises"),
	Entry("wrong total", "a.msh", edited(gmsh41, "2 2 1 2", "2 3 1 3"), "line 15: .*promises 3 elements, but the section holds 2"),
	Entry("fewer elements than promised", "a.msh", edited(gmsh22, "\n2\n", "\n3\n"), "line 15: .*promises more"),
	Entry("more elements than promised", "a.msh", edited(gmsh22, "\n2\n", "\n1\n"), "line 14: .*holds more"),
	Entry("short element", "a.msh", edited(gmsh22, "7 9000000\n", "7\n"), "line 13: the line is truncated"),
	Entry("long element", "a.msh", edited(gmsh22, "7 9000000\n", "7 1 40\n"), "line 13: expected the end of the line"),
	Entry("order 4", "a.msh", edited(gmsh22, "2 2 0 40", "2 23 0 40"), "line 14: element type 23 is not supported"),
	Entry("unknown surface", "a.msh", edited(gmsh41, "3 1 999", "2 1 999"), "line 16: element type 999"),
	Entry("missing node", "a.msh", edited(gmsh22, "40 7", "40 8"), "line 13: .*node 8"),
	Entry("node defined twice", "a.msh", edited(gmsh22, "7 2 0", "40 2 0"), "line 7: node 40 is defined twice"),
	Entry("NaN", "a.msh", edited(gmsh22, "2 1.5", "2 nan"), "line 8: .*not finite"),
	Entry("overflow", "a.msh", edited(gmsh22, "2 1.5", "2 1e999"), "line 8: .*not finite"),
	Entry("only a volume", "a.msh", edited(gmsh41, "2 1 3 1", "3 1 4 1"), "the file has no triangles.* 2 volume elements"),
	Entry("STL without its end", "a.stl", strings.TrimSuffix(stl, "endsolid\n"), "line 11: the file is truncated"),
	Entry("STL short of a vertex", "a.stl", edited(stl, "vertex 2 0 0\n", ""), "line 2: the facet has 2 vertices"),
	Entry("STL promise", "a.stl", binarySTL(math.MaxUint32, 1.5), "byte 80: the header promises 4294967295 triangles, but the file holds 2"),
	Entry("STL beyond its count", "a.stl", binarySTL(1, 1.5), "byte 80: the header promises 1 triangles"),
	Entry("STL infinity", "a.stl", binarySTL(2, float32(math.Inf(1))), "byte 170: .*not finite"),
	Entry("OBJ vertex 0", "a.obj", objVertices+"f 0 1 2", "line 5: .*count from 1"),
	Entry("OBJ too far back", "a.obj", objVertices+"f -5 1 2", "line 5: .*vertex -5"),
	Entry("OBJ too far on", "a.obj", objVertices+"f 1 2 5", "line 5: .*vertex 5, but the file has 4"),
	Entry("OBJ short face", "a.obj", objVertices+"f 1 2", "line 5: the face is truncated"),
	Entry("OBJ bow tie", "a.obj", objVertices+"f 1 3 2 4", "line 5: the face crosses itself"),
	Entry("OBJ huge polygon", "a.obj", objVertices+"f"+strings.Repeat(" 1", 2000), "line 5: .*limit of 1024"),
	Entry("OBJ spline", "a.obj", obj+"surf 0 1 0 1 1 2 3 4", "line 10: the free-form surface"),
	Entry("nothing with area", "a.obj", objVertices+"f 1 2 2", "line 5: the triangle has no area"),
	Entry("INCLUDE", "a.bdf", grids+"INCLUDE 'wing, left.bdf'\n"+quad4, "line 5: INCLUDE is not supported"),
	Entry("two decks joined", "a.bdf", grids+quad4+grids, "line 7: there is geometry after ENDDATA"),
	Entry("replication", "a.bdf", grids+"=,*1,,*1.\n"+quad4, "line 5: replication"),
	Entry("axisymmetric element", "a.bdf", grids+"CTRIAX6,2,1,1,2,3\n"+quad4, `line 5: "CTRIAX6" is not supported`),
	Entry("missing corner", "a.bdf", grids+"CTRIA3,2,1,1,2\n"+quad4, "line 5: .*corner 3 of 3"),
	Entry("missing continuation", "a.bdf", edited(nastran, "*G1                   0.\n", ""), "line 8: .*continuation is missing"),
	Entry("stray continuation", "a.bdf", edited(nastran, "\n+A", "\n+B"), "line 7: .*does not follow"),
	Entry("fields out of their columns", "a.bdf", grids+"CTRIA3 2 1 1 2 3\n"+quad4, "line 5: .*columns of 8"),
	Entry("undefined system", "a.bdf", edited(grids, "2,,", "2,5,")+quad4, "line 2: coordinate system 5 is not defined"),
	Entry("system on grid points", "a.bdf", edited(grids, "2,,", "2,5,")+"CORD1R,5,1,3,4\n"+quad4, `line 2: .*"CORD1R", which is not supported`),
	Entry("circular systems", "a.bdf", edited(nastranFrames, "CORD2R,8,,", "CORD2R,8,7,"), `line \d+: .*in terms of itself`),
	Entry("UNV body of revolution", "a.unv", edited(unv, "3 71", "3 84"), "line 19: element type 84"),
	Entry("UNV wrong count", "a.unv", edited(unv, "3 71", "3 91"), "line 19: .*has 3 nodes, not 4"),
	Entry("UNV short element", "a.unv", edited(unv, "1 2 3 4", "1 2 3"), "line 20: the line is truncated"),
)
