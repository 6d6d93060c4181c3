package lagged

import (
	"math"

	"github.com/tdie/tdie/solver/internal/simd"
)

// Filter locates the taps of one pair of unknowns: lag k, for First ≤ k < End,
// is at index Base + k.
type Filter struct{ First, End, Base int32 }

// EmptyFilter returns a filter that has no lags until it is widened.
func EmptyFilter() Filter { return Filter{First: math.MaxInt32} }

// Widen extends the filter to include the lags from first up to end.
func (f *Filter) Widen(first, end int) {
	f.First, f.End = min(f.First, int32(first)), max(f.End, int32(end))
}

// Packed is a tile as assembly leaves it, with no padding. The filter of observer o and
// source s is Filters[o·ObserverStride + s·SourceStride].
type Packed struct {
	Filters                      []Filter
	ObserverStride, SourceStride int
	Taps                         []float64
}

func (p *Packed) filter(observer, source int) Filter {
	return p.Filters[observer*p.ObserverStride+source*p.SourceStride]
}

// span returns the lags that cover one source's filters with the observers from one
// up to another.
func (p *Packed) span(from, to, source int) (first, end int) {
	first = math.MaxInt
	for o := from; o < to; o++ {
		f := p.filter(o, source)
		first, end = min(first, int(f.First)), max(end, int(f.End))
	}
	return first, end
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
	var next [len(Levels)]int // the first free row of each level
	for g := range m.Groups(observers) {
		from, to := simd.Group*g, min(simd.Group*(g+1), m.Size(observers))
		for s := range m.Size(sources) {
			first, end := p.span(from, to, s)
			for level := Level(first); first < end; level++ {
				stop := min(end, ceiling(level))
				offsets := block[level].Offsets[next[level]:][:stop-first]
				for i := range offsets {
					offsets[i] = int32((sources*Tile+s)*m.Stride - first - i)
				}
				rows := block[level].Taps[simd.Group*next[level]:]
				for o := from; o < to; o++ {
					f := p.filter(o, s)
					// Outside the observer's own lags, its column keeps its zeros.
					if low, high := max(first, int(f.First)), min(stop, int(f.End)); low < high {
						column := rows[simd.Group*(low-first)+o-from:]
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

// allocate counts the rows of each group in each level, and makes room for them.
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
