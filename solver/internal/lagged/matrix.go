// Package lagged stores the matrices Z_k of a convolution Σ_k Z_k P_{i−k}, in the form
// in which they are marched. docs/method.md has a diagram.
//
//   - A tap is one entry Z_k[observer, source], and k is its lag.
//   - A filter is the taps of one observer and one source: a short run of lags.
//   - A position is an unknown's place in an order that keeps neighbours in space
//     together.
//   - A tile is the filters of [Tile] consecutive observers and as many sources.
//   - A level is a range of lags. If its least lag is B, its taps can be applied to B
//     steps at once.
//   - A group is [simd.Group] consecutive observers. A row is their taps for one source
//     and one lag, padded with zeros for those whose filters lack that lag.
package lagged

import (
	"slices"

	"github.com/tdie/tdie/solver/internal/simd"
)

// Tile is the number of unknowns along a tile's side. The recent history of that
// many sources about fills a first-level cache.
const Tile = 128

// Levels holds the least lag of each level. Level 0 is the matrix Z₀.
var Levels = [...]int{0, 1, 2, 3, 4, 6, 8, 12, 16, 24, MaxBlock}

// MaxBlock is the most steps that the direct sum takes at once: a group's sums for that
// many fit in the registers.
const MaxBlock = 32

// Block is the rows of one tile, level by level. The row of the source at position n
// and of lag k has the offset n·Stride − k, which is where its P lies in the history,
// relative to the present step.
type Block [len(Levels)]simd.Rows

// Matrix is a square matrix of filters.
type Matrix struct {
	Order    []int   // the unknown at each position
	Position []int   // the inverse of Order
	Lags     int     // above every lag
	Stride   int     // the steps of history that are held for each source
	Tiles    int     // along each side
	Blocks   []Block // [observers' tile][sources' tile]
	// Ahead is the most steps that may be summed at once. It is above MaxBlock if
	// the filters are long, as an azimuthal mode's are.
	Ahead int
	// Symmetric is set if every Z_k is known to equal its transpose, to the bit.
	Symmetric bool

	taps    arena[float64]
	indices arena[int32]
}

// historyStride returns the length of a source's history. It holds the lags, one block
// of steps that is summed again on resuming, and room to advance before it is moved back.
// An odd number of cache lines spreads the sources over the cache's sets.
func historyStride(lags, ahead int) int {
	const room = 2 * MaxBlock
	return ((lags+ahead+room)/simd.Lanes + 1 | 1) * simd.Lanes
}

// New returns an empty matrix for the unknowns in the given order, to be filled with
// [Matrix.Store]. Every lag must be below lags.
func New(order []int, lags int) *Matrix { return newMatrix(order, lags, MaxBlock) }

// MaxAhead bounds [Matrix.Ahead].
const MaxAhead = 256

// NewLong is [New] for filters that span a good part of the lags.
func NewLong(order []int, lags int) *Matrix {
	return newMatrix(order, lags, max(MaxBlock, min(lags, MaxAhead)))
}

func newMatrix(order []int, lags, ahead int) *Matrix {
	m := &Matrix{Order: order, Position: make([]int, len(order)), Lags: lags, Ahead: ahead, Stride: historyStride(lags, ahead)}
	for position, unknown := range order {
		m.Position[unknown] = position
	}
	m.Tiles = simd.Cover(len(order), Tile)
	m.Blocks = make([]Block, m.Tiles*m.Tiles)
	return m
}

// Size returns the number of unknowns in a tile; the last may be short.
func (m *Matrix) Size(tile int) int { return min(Tile, len(m.Order)-tile*Tile) }

// Groups returns the number of groups of observers in a tile.
func (m *Matrix) Groups(tile int) int { return simd.Cover(m.Size(tile), simd.Group) }

// Bytes returns the memory that the taps and their offsets take.
func (m *Matrix) Bytes() (bytes int64) {
	for b := range m.Blocks {
		for _, rows := range m.Blocks[b] {
			bytes += int64(8*len(rows.Taps) + 4*len(rows.Offsets) + 4*len(rows.Starts))
		}
	}
	return bytes
}

// Visitor takes one non-zero tap, by the positions of its observer and source.
type Visitor func(observer, source, lag int, z float64)

// Visit calls visit for the non-zero taps of one level, between one group of observers
// and one tile of sources. Groups are numbered through the whole matrix.
func (m *Matrix) Visit(level, group, tile int, visit Visitor) {
	offsets, taps := m.Rows(level, group, tile)
	for r, offset := range offsets {
		source, lag := m.Locate(offset)
		for o, z := range taps[simd.Group*r:][:simd.Group] {
			if z != 0 {
				visit(simd.Group*group+o, source, lag, z)
			}
		}
	}
}

// Rows returns the rows that [Matrix.Visit] visits: an offset, and [simd.Group] taps,
// for each.
func (m *Matrix) Rows(level, group, tile int) (offsets []int32, taps []float64) {
	const groups = Tile / simd.Group
	rows := &m.Blocks[group/groups*m.Tiles+tile][level]
	from, to := int(rows.Starts[group%groups]), int(rows.Starts[group%groups+1])
	return rows.Offsets[from:to], rows.Taps[simd.Group*from : simd.Group*to]
}

// Locate returns the source's position and the lag of an offset.
func (m *Matrix) Locate(offset int32) (source, lag int) {
	source = int(uint32(int(offset)+m.Stride-1) / uint32(m.Stride))
	return source, source*m.Stride - int(offset)
}

// VisitLevel calls visit for every tap of one level.
func (m *Matrix) VisitLevel(level int, visit Visitor) {
	for group := range simd.Cover(len(m.Order), simd.Group) {
		for tile := range m.Tiles {
			m.Visit(level, group, tile, visit)
		}
	}
}

// Level returns the level that holds a lag.
func Level(lag int) int {
	level, found := slices.BinarySearch(Levels[:], lag)
	if !found {
		level--
	}
	return level
}
