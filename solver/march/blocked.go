package march

import (
	"math/bits"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
)

// blocked applies the taps of level B to B steps at once, every B steps.
type blocked struct {
	*history
	isa    simd.ISA
	strips []blockedStrip
}

type blockedStrip struct {
	first, end int // its groups within their tile
	levels     []level
	total      []float64 // [observer][wave]
}

// level is one strip's taps of one level, and their sums over the current block.
type level struct {
	steps int
	width int // steps × waves, rounded up to whole vectors whose spare lanes are ignored
	tiles []*simd.Rows
	ahead []float64 // [observer][width]
}

func newBlocked(h *history, strips int, isa simd.ISA) *blocked {
	b := &blocked{h, isa, make([]blockedStrip, strips)}
	for s := range b.strips {
		row, first := s*strip/lagged.Tile, s*strip%lagged.Tile/simd.Group
		st := blockedStrip{first: first, end: min(first+strip/simd.Group, h.matrix.Groups(row)), total: make([]float64, strip*h.waves)}
		for l := 1; l < len(lagged.Levels); l++ {
			lv := level{steps: lagged.Levels[l], width: wholeVectors(lagged.Levels[l] * h.waves)}
			for column := range h.matrix.Tiles {
				if rows := &h.matrix.Blocks[row*h.matrix.Tiles+column][l]; rows.Starts[st.first] < rows.Starts[st.end] {
					lv.tiles = append(lv.tiles, rows)
				}
			}
			if lv.tiles != nil {
				lv.ahead = make([]float64, strip*lv.width)
				st.levels = append(st.levels, lv)
			}
		}
		b.strips[s] = st
	}
	return b
}

func wholeVectors(columns int) int {
	if columns < simd.Lanes {
		return 1 << bits.Len(uint(columns-1))
	}
	return (columns + simd.Lanes - 1) / simd.Lanes * simd.Lanes
}

func (b *blocked) sum(s int) []float64 {
	st, w := &b.strips[s], b.waves
	clear(st.total)
	for l := range st.levels {
		lv := &st.levels[l]
		phase := b.step % lv.steps
		if phase == 0 {
			b.advance(st, lv)
		}
		for wave := range w {
			from := phase*w + wave
			for to := wave; to < len(st.total); to, from = to+w, from+lv.width {
				st.total[to] += lv.ahead[from]
			}
		}
	}
	return st.total
}

func (b *blocked) restart(s int) {
	for l := range b.strips[s].levels {
		b.advance(&b.strips[s], &b.strips[s].levels[l])
	}
}

// advance sums a level over the block that holds the next step.
func (b *blocked) advance(st *blockedStrip, lv *level) {
	clear(lv.ahead)
	start := b.now - b.step%lv.steps
	product := simd.Product{Out: lv.ahead, In: b.values, Base: start * b.waves, Scale: b.waves, Width: lv.width}
	for _, rows := range lv.tiles {
		b.isa.Accumulate(rows, st.first, st.end, &product)
	}
}
