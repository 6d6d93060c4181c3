package partition

import (
	"math"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
)

// FirstLag is where the partitions begin. Shorter lags are cheaper to apply directly.
const FirstLag = 16

const (
	// maxCuts bounds the number of lags at which a partition may end, and so the search.
	maxCuts = 64
	// transformCost is the cost of a sample's two FFTs, in units of reading one value of a
	// spectrum.
	transformCost = 20
)

// lags is the range of lags from first up to end.
type lags struct{ first, end int }

func (l lags) meets(other lags) bool { return l.first < other.end && other.first < l.end }

// shape is the plan of one partition: an FFT of length N applies its T lags to B steps
// at once.
type shape struct {
	lags
	length, steps int // N and B
}

// extents returns the lags of each block of Group × Group filters, from FirstLag on.
// Blocks below the diagonal of a symmetric matrix are left empty.
func extents(m *lagged.Matrix, groups int) []lags {
	blocks := make([]lags, groups*groups)
	for g := range groups {
		eachRow(m, g, lags{first: FirstLag, end: m.Lags}, func(source, lag int, _ *[simd.Group]float64) {
			b := &blocks[g*groups+source/simd.Group]
			if b.end == 0 {
				b.first = lag
			}
			b.first, b.end = min(b.first, lag), max(b.end, lag+1)
		})
	}
	return blocks
}

// eachRow visits the rows of one group of observers that lie within some lags. In a
// symmetric matrix it skips the sources before the group.
func eachRow(m *lagged.Matrix, group int, l lags, visit func(source, lag int, z *[simd.Group]float64)) {
	from := 0
	if m.Symmetric {
		from = simd.Group * group
	}
	for level := lagged.Level(l.first); level <= lagged.Level(l.end-1); level++ {
		for tile := from / lagged.Tile; tile < m.Tiles; tile++ {
			offsets, taps := m.Rows(level, group, tile)
			for r, offset := range offsets {
				if source, lag := m.Locate(offset); source >= from && lag >= l.first && lag < l.end {
					visit(source, lag, (*[simd.Group]float64)(taps[simd.Group*r:]))
				}
			}
		}
	}
}

// plan cuts the lags into the partitions that read the least memory in a step. An
// FFT of length N serves T lags and B steps if T + B ≤ N + 1 and no lag is below B.
// It then reads N/B values a step for each filter that has any of those lags.
func plan(m *lagged.Matrix, blocks []lags) []shape {
	pitch := FirstLag * (1 + m.Lags/(FirstLag*maxCuts))
	cuts := []int{FirstLag}
	for lag := pitch; lag < m.Lags; lag += pitch {
		if lag > FirstLag {
			cuts = append(cuts, lag)
		}
	}
	cuts = append(cuts, m.Lags)
	// The blocks that meet the lags from cuts[i] to cuts[j] number begun[j] − ended[i]. An
	// empty block counts in both, and cancels.
	ended, begun := make([]int, len(cuts)), make([]int, len(cuts))
	for _, b := range blocks {
		for k, cut := range cuts {
			if b.end <= cut {
				ended[k]++
			}
			if b.first < cut {
				begun[k]++
			}
		}
	}
	// Dynamic programming: plans[i] is the cheapest for the lags from cuts[i] on.
	costs, plans := make([]float64, len(cuts)), make([][]shape, len(cuts))
	for i := len(cuts) - 2; i >= 0; i-- {
		costs[i] = math.Inf(1)
		for j := i + 1; j < len(cuts); j++ {
			filters := simd.Group*simd.Group*(begun[j]-ended[i]) + transformCost*len(m.Order)
			for length, taps := FirstLag, cuts[j]-cuts[i]; length < 2*(taps+m.Ahead); length *= 2 {
				steps := min(cuts[i], length+1-taps, m.Ahead)
				if cost := costs[j] + float64(filters*length)/float64(steps); steps > 0 && cost < costs[i] {
					first := shape{lags: lags{first: cuts[i], end: cuts[j]}, length: length, steps: steps}
					costs[i], plans[i] = cost, append([]shape{first}, plans[j]...)
				}
			}
		}
	}
	return plans[0]
}
