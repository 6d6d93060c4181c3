package march

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
)

// blocked is the time-blocked sum. Once in B steps, it applies the taps of the level
// whose least lag is B to the next B steps, and keeps their sums.
type blocked struct {
	*history
	isa    simd.ISA
	strips []blockedStrip
}

// blockedStrip is the taps and the sums of one strip of observers.
type blockedStrip struct {
	groups  int
	levels  []level
	product []float64 // scratch space for one level, [observer][width]
	total   []float64 // the sum at the next step, [observer][wave]
}

// level is one strip's taps of one level, and their sums over the current block.
type level struct {
	steps int         // B
	width int         // steps × waves, rounded up to whole vectors whose spare lanes are ignored
	tiles []simd.Rows // of each tile of sources that has any
	ahead []float64   // [step][observer][wave], so that a step reads one run of memory
}

// newBlocked returns the sum over the levels from 1 up to levels.
func newBlocked(h *history, strips, levels int, isa simd.ISA) *blocked {
	b := &blocked{history: h, isa: isa, strips: make([]blockedStrip, strips)}
	for s := range b.strips {
		b.strips[s] = h.newBlockedStrip(s, levels)
	}
	return b
}

func (h *history) newBlockedStrip(s, levels int) blockedStrip {
	row, first := s*stripSize/lagged.Tile, s*stripSize%lagged.Tile/simd.Group
	st := blockedStrip{groups: min(stripSize/simd.Group, h.matrix.Groups(row)-first), total: make([]float64, stripSize*h.waves)}
	for l := 1; l < levels; l++ {
		lv := level{steps: lagged.Levels[l], width: wholeVectors(lagged.Levels[l] * h.waves)}
		for column := range h.matrix.Tiles {
			rows := h.matrix.Blocks[row*h.matrix.Tiles+column][l]
			if rows.Starts = rows.Starts[first:][:st.groups+1]; rows.Starts[0] < rows.Starts[st.groups] {
				rows.Starts = slices.Clone(rows.Starts) // the copies then lie in the order in which they are read
				lv.tiles = append(lv.tiles, rows)
			}
		}
		if lv.tiles != nil {
			lv.ahead = make([]float64, lv.steps*len(st.total))
			st.levels = append(st.levels, lv)
		}
	}
	st.product = make([]float64, stripSize*wholeVectors(lagged.MaxBlock*h.waves))
	return st
}

// wholeVectors rounds a number of columns up to a power of 2, or to a multiple of the
// lanes.
func wholeVectors(columns int) int {
	if columns < simd.Lanes {
		return 1 << bits.Len(uint(columns-1))
	}
	return simd.Cover(columns, simd.Lanes) * simd.Lanes
}

func (b *blocked) sum(s int) []float64 {
	st := &b.strips[s]
	clear(st.total)
	for l := range st.levels {
		lv := &st.levels[l]
		phase := b.step % lv.steps
		if phase == 0 {
			b.advance(st, lv)
		}
		floats.Add(st.total, lv.ahead[phase*len(st.total):][:len(st.total)])
	}
	return st.total
}

func (b *blocked) restart(s int) {
	for l := range b.strips[s].levels {
		b.advance(&b.strips[s], &b.strips[s].levels[l])
	}
}

// advance sums one level for every step of the block that holds the next step, and
// transposes the sums into lv.ahead.
func (b *blocked) advance(st *blockedStrip, lv *level) {
	w, start := b.waves, b.now-b.step%lv.steps
	product := simd.Product{Out: st.product[:stripSize*lv.width], In: b.values, Base: start * w, Scale: w, Width: lv.width}
	clear(product.Out)
	for t := range lv.tiles {
		b.isa.Accumulate(&lv.tiles[t], 0, st.groups, &product)
	}
	for step := range lv.steps {
		ahead := lv.ahead[step*stripSize*w:][:stripSize*w]
		for wave := range w {
			for to, from := wave, step*w+wave; to < len(ahead); to, from = to+w, from+lv.width {
				ahead[to] = product.Out[from]
			}
		}
	}
}
