package lagged

import (
	"math"

	"github.com/tdie/tdie/solver/internal/simd"
)

// Filter locates the taps of one pair of unknowns: lag k, for First ≤ k < End,
// is at index Base + k.
type Filter struct{ First, End, Base int32 }

// Packed is a tile as it is assembled. The filter of observer o and source s is
// Filters[o·Across + s·Along].
type Packed struct {
	Filters       []Filter
	Across, Along int
	Taps          []float64
}

// span returns the lags that the observers of a group have with one source.
func (p *Packed) span(observer, end, source int) (first, last int) {
	first = math.MaxInt
	for o := observer; o < end; o++ {
		f := p.Filters[o*p.Across+source*p.Along]
		first, last = min(first, int(f.First)), max(last, int(f.End))
	}
	return first, last
}

// ceiling returns the first lag above a level.
func ceiling(level int) int {
	if level+1 == len(Levels) {
		return math.MaxInt
	}
	return Levels[level+1]
}

// Store copies in the tile of the given observers and sources. Different tiles
// may be stored at the same time.
func (m *Matrix) Store(observers, sources int, p *Packed) {
	block := &m.Blocks[observers*m.Tiles+sources]
	m.allocate(block, observers, sources, p)
	var next [len(Levels)]int
	for g := range m.Groups(observers) {
		from, to := simd.Group*g, min(simd.Group*(g+1), m.Size(observers))
		for s := range m.Size(sources) {
			first, end := p.span(from, to, s)
			for level := Level(first); first < end; level++ {
				stop := min(end, ceiling(level))
				offsets := block[level].Offsets[next[level]:][:stop-first]
				taps := block[level].Taps[simd.Group*next[level]:]
				for i := range offsets {
					offsets[i] = int32((sources*Tile+s)*m.Stride - first - i)
				}
				for o := from; o < to; o++ {
					f := p.Filters[o*p.Across+s*p.Along]
					low, high := max(first, int(f.First)), min(stop, int(f.End))
					if low < high {
						column := taps[simd.Group*(low-first)+o-from:]
						for i, z := range p.Taps[int(f.Base)+low : int(f.Base)+high] {
							column[simd.Group*i] = z
						}
					}
				}
				next[level] += stop - first
				first = stop
			}
		}
	}
}

func (m *Matrix) allocate(block *Block, observers, sources int, p *Packed) {
	groups := m.Groups(observers)
	for level := range block {
		block[level].Starts = m.indices.take(groups + 1)
	}
	var rows [len(Levels)]int
	for g := range groups {
		for s := range m.Size(sources) {
			first, end := p.span(simd.Group*g, min(simd.Group*(g+1), m.Size(observers)), s)
			for level := range rows {
				rows[level] += max(0, min(end, ceiling(level))-max(first, Levels[level]))
			}
		}
		for level := range block {
			block[level].Starts[g+1] = int32(rows[level])
		}
	}
	for level := range block {
		block[level].Offsets = m.indices.take(rows[level])
		block[level].Taps = m.taps.take(simd.Group * rows[level])
	}
}
