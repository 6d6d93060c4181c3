package operator

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
)

// spatialOrder sorts the unknowns by recursive bisection of their edges' midpoints.
// Each tile, and each group within it, is then compact in space, so that the filters of
// a group cover nearly the same lags and need little padding.
func spatialOrder(m *mesh.Mesh) []int {
	order, centres := make([]int, m.Unknowns()), make([]r3.Vec, m.Unknowns())
	for n, f := range m.Basis() {
		order[n], centres[n] = n, r3.Scale(0.5, r3.Add(m.Ends(f.Plus)))
	}
	bisect(order, centres)
	return order
}

// bisect sorts the unknowns along their longest direction, and then each half of them.
// It cuts between whole tiles, or within a tile between whole groups.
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
	cut := simd.Cover(len(order), unit) / 2 * unit
	bisect(order[:cut], centres)
	bisect(order[cut:], centres)
}

// noSlot marks a side of a triangle that has no function in the tile at hand. Any other
// slot is a function's index within its tile.
const noSlot = lagged.Tile

// support is a triangle, and the RWG halves on it that belong to one tile. A side that
// has several, at a junction, makes the triangle appear once for each.
type support struct {
	triangle int
	slot     [3]int     // of the function on the side opposite each corner, or noSlot
	sign     [3]float64 // +1 for the function's Plus half, −1 for its Minus half
}

// cluster is the triangles that support one tile's functions.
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

// add records one half of the function in a slot.
func (c *cluster) add(side mesh.Side, slot int, sign float64) {
	i := slices.IndexFunc(*c, func(s support) bool { return s.triangle == side.Triangle && s.slot[side.Corner] == noSlot })
	if i < 0 {
		i = len(*c)
		*c = append(*c, support{triangle: side.Triangle, slot: [3]int{noSlot, noSlot, noSlot}})
	}
	(*c)[i].slot[side.Corner], (*c)[i].sign[side.Corner] = slot, sign
}
