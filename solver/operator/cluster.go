package operator

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
)

// spatialOrder sorts the unknowns by recursive bisection, so that each tile, and
// each group within it, is compact and its filters cover nearly the same lags.
func spatialOrder(m *mesh.Mesh) []int {
	order, centres := make([]int, m.Unknowns()), make([]r3.Vec, m.Unknowns())
	for n, f := range m.Basis() {
		corners := m.Patches()[f.Plus.Triangle].Nodes
		order[n], centres[n] = n, r3.Scale(0.5, r3.Add(corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]))
	}
	bisect(order, centres)
	return order
}

func bisect(order []int, centres []r3.Vec) {
	if len(order) <= simd.Group {
		return
	}
	farthest := func(from r3.Vec) r3.Vec {
		return centres[slices.MaxFunc(order, func(a, b int) int {
			return cmp.Compare(r3.Norm2(r3.Sub(centres[a], from)), r3.Norm2(r3.Sub(centres[b], from)))
		})]
	}
	end := farthest(centres[order[0]])
	axis := r3.Sub(farthest(end), end)
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(r3.Dot(centres[a], axis), r3.Dot(centres[b], axis)) })
	unit := simd.Group
	if len(order) > lagged.Tile {
		unit = lagged.Tile
	}
	cut := (len(order) + unit - 1) / unit / 2 * unit
	bisect(order[:cut], centres)
	bisect(order[cut:], centres)
}

// nowhere is the slot of a side whose function is in another tile, or has none.
const nowhere = lagged.Tile

// support is a triangle, and the functions of one tile that live on its sides.
// A side with several, at a junction, takes a support for each.
type support struct {
	triangle int
	slot     [3]int
	sign     [3]float64
}

// cluster is the triangles under one tile's functions.
type cluster []support

func newClusters(m *mesh.Mesh, matrix *lagged.Matrix) []cluster {
	clusters := make([]cluster, matrix.Tiles)
	for position, unknown := range matrix.Order {
		c, f := &clusters[position/lagged.Tile], m.Basis()[unknown]
		c.add(f.Plus, position%lagged.Tile, 1)
		c.add(f.Minus, position%lagged.Tile, -1)
	}
	return clusters
}

func (c *cluster) add(side mesh.Side, slot int, sign float64) {
	i := slices.IndexFunc(*c, func(s support) bool { return s.triangle == side.Triangle && s.slot[side.Corner] == nowhere })
	if i < 0 {
		i = len(*c)
		*c = append(*c, support{triangle: side.Triangle, slot: [3]int{nowhere, nowhere, nowhere}})
	}
	(*c)[i].slot[side.Corner], (*c)[i].sign[side.Corner] = slot, sign
}
