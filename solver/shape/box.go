package shape

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Plate returns an open rectangle in z = 0, centred on the origin and facing
// +z. It is a grid of cells with sides of about size, each cut in two.
func Plate(lx, ly, size float64) (*mesh.Mesh, error) { return GradedPlate(lx, ly, size, 1) }

// GradedPlate is [Plate] with cells that narrow to about size/ratio at the rim,
// where the current is singular. Aspects grow in proportion to ratio, which is
// from 1 to 100.
func GradedPlate(lx, ly, size, ratio float64) (*mesh.Mesh, error) {
	if err := cmp.Or(validate(1, dimension{name: "lx", metres: lx}, dimension{name: "ly", metres: ly}, dimension{name: "size", metres: size}), validateRatio(ratio)); err != nil {
		return nil, err
	}
	g := newGrid(size, ratio, lx, ly)
	if 2*g.cells(0)*g.cells(1) > maxTriangles {
		return nil, errTooFine
	}
	b := newBuilder[gridPoint](1)
	g.addFace(b, 0, 1, 0)
	return b.mesh()
}

// Box returns a closed cuboid centred on the origin, each face meshed like a [Plate].
func Box(lx, ly, lz, size float64) (*mesh.Mesh, error) {
	if err := validate(1, dimension{name: "lx", metres: lx}, dimension{name: "ly", metres: ly}, dimension{name: "lz", metres: lz}, dimension{name: "size", metres: size}); err != nil {
		return nil, err
	}
	g := newGrid(size, 1, lx, ly, lz)
	if nx, ny, nz := g.cells(0), g.cells(1), g.cells(2); 4*(nx*ny+ny*nz+nz*nx) > maxTriangles {
		return nil, errTooFine
	}
	b := newBuilder[gridPoint](1)
	for normal := range 3 {
		u, v := (normal+1)%3, (normal+2)%3
		g.addFace(b, v, u, 0)
		g.addFace(b, u, v, len(g[normal])-1)
	}
	return b.mesh()
}

// grid holds the coordinates of the grid lines along each axis.
type grid [3][]float64

// gridPoint is the number of a grid line along each axis.
type gridPoint [3]int

// maxStretch bounds a cell's length over its width. The triangles of such a cell have
// the aspect 3.5 + 1/3.5, within the package's limit of 5.
const maxStretch = 3.5

// newGrid cuts each length into cells of about size, graded by ratio towards both
// ends. It uses smaller cells where they would be stretched past maxStretch.
func newGrid(size, ratio float64, lengths ...float64) grid {
	narrowest := math.Inf(1)
	for _, l := range lengths {
		narrowest = min(narrowest, l/float64(roundCount(l/size)))
	}
	g := grid{2: {0}} // a plate has the one line z = 0
	for axis, l := range lengths {
		fewest := math.Ceil(l/(maxStretch*narrowest) - tieBreak)
		line := grading{length: l, size: min(size, l/fewest), ratio: ratio, sharpStart: true, sharpEnd: true}
		g[axis] = line.cuts(roundCount(line.cells()))
		for i, cut := range g[axis] {
			g[axis][i] = (cut - 0.5) * l
		}
	}
	return g
}

func (g grid) cells(axis int) float64 { return float64(len(g[axis]) - 1) }

// addFace adds the face along axes u and v, with the normal û × v̂, at a grid
// line of the third axis.
func (g grid) addFace(b *builder[gridPoint], u, v, level int) {
	at := func(i, j int) (p gridPoint) {
		p[u], p[v], p[3-u-v] = i, j, level
		return p
	}
	add := func(corners ...gridPoint) {
		b.add([3]gridPoint(corners), func(l barycentric) (r r3.Vec) {
			for c, p := range corners {
				r = r3.Add(r, r3.Scale(l[c], r3.Vec{X: g[0][p[0]], Y: g[1][p[1]], Z: g[2][p[2]]}))
			}
			return r
		})
	}
	nu, nv := len(g[u])-1, len(g[v])-1
	for i := range nu {
		for j := range nv {
			sw, se, ne, nw := at(i, j), at(i+1, j), at(i+1, j+1), at(i, j+1)
			// Diagonals point at the nearest corner, so that current can flow through it.
			if (2*i < nu) == (2*j < nv) {
				add(sw, se, ne)
				add(sw, ne, nw)
			} else {
				add(sw, se, nw)
				add(se, ne, nw)
			}
		}
	}
}
