package operator

import (
	"slices"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/quadrature"
)

// slots is the side of a worker's table of filters. It has a row and a column for each
// unknown of a tile, and one more of each for noSlot.
const slots = lagged.Tile + 1

// worker assembles one tile after another, in buffers that it reuses.
type worker struct {
	*assembly
	tables     tableCache
	expansions []Expansion // one for each of the tables

	// These belong to the pair of triangles at hand.
	expansion      simd.Expansion
	moments        *simd.Moments
	tests, sources []simd.Pack // its quadrature points
	slivers        quadrature.Slivers
	packed         []packedPoints // its rule, if that is from slivers
	piecePair      pair           // one pair of its pieces
	pieceElements  [2]element     // the test and source of piecePair

	// These belong to the tile at hand.
	relations []relation      // of each pair, in the order in which they are integrated
	filters   []lagged.Filter // [test's slot][source's slot]
	// forward holds the taps of Z[test, source] and mirror those of Z[source, test],
	// both laid out by filters. For a symmetric operator they are one slice.
	forward, mirror []float64

	// These count over all its tiles.
	taps int64
	lags int
}

func newWorker(a *assembly) *worker {
	w := &worker{assembly: a, moments: new(simd.Moments), filters: make([]lagged.Filter, slots*slots)}
	w.expansion.Electric, w.expansion.Magnetic = a.Weights()
	w.slivers.Symmetric = a.sectored
	return w
}

// pair is two triangles, and where the taps of their 3 × 3 pairs of halves are added.
type pair struct {
	relation
	test, source *element
	first, last  int // the lags of the window
	targets      simd.Targets
}

// add adds z to one tap of half i of the test triangle and half j of the source. With
// mirror it adds to the transposed entry, in which the test triangle radiates.
func (w *worker) add(p *pair, mirror bool, i, j, lag int, z float64) {
	taps := w.forward
	if mirror {
		taps = w.mirror
	}
	taps[int(p.targets.Offset[3*i+j])+lag-p.first] += p.targets.Sign[3*i+j] * z
}

// clearTaps sets w.forward and w.mirror to the given number of zeros.
func (w *worker) clearTaps(size int) {
	zeros := func(taps []float64) []float64 {
		taps = slices.Grow(taps[:0], size)[:size]
		clear(taps)
		return taps
	}
	if w.forward = zeros(w.forward); !w.Symmetric() {
		w.mirror = zeros(w.mirror)
	} else {
		w.mirror = w.forward
	}
}
