package operator

import (
	"context"

	"github.com/tdie/tdie/solver/internal/lagged"
)

// tile assembles and stores the tiles (row, column) and (column, row). It goes over
// their pairs of triangles twice: first to find each filter's lags, and then to
// integrate. On the diagonal it takes each unordered pair once, and then adds the
// transpose.
func (w *worker) tile(ctx context.Context, row, column int) error {
	tests, diagonal := w.clusters[row], row == column
	sourcesOf := func(test int) cluster {
		if diagonal {
			return tests[test:]
		}
		return w.clusters[column]
	}
	for i := range w.filters {
		w.filters[i] = lagged.EmptyFilter()
	}
	w.relations = w.relations[:0]
	for t := range tests {
		w.findWindows(&tests[t], sourcesOf(t))
	}
	w.layOut(row, column)

	relations := w.relations
	var p pair
	for t := range tests {
		if err := ctx.Err(); err != nil {
			return err
		}
		sources := sourcesOf(t)
		for s := range sources {
			weight := 1.0
			if diagonal && s == 0 {
				weight = 0.5 // a triangle with itself, which the transpose counts again
			}
			w.setPair(&p, &tests[t], &sources[s], relations[s], weight)
			if err := w.integrate(&p); err != nil {
				return err
			}
		}
		relations = relations[len(sources):]
	}

	if diagonal {
		w.addTranspose(w.matrix.Size(row))
	} else {
		w.matrix.Store(column, row, &lagged.Packed{Filters: w.filters, ObserverStride: 1, SourceStride: slots, Taps: w.mirror})
	}
	w.matrix.Store(row, column, &lagged.Packed{Filters: w.filters, ObserverStride: slots, SourceStride: 1, Taps: w.forward})
	return nil
}

// findWindows appends the relation of test to each source to w.relations, and widens
// the filters of their halves to the lags of its window.
func (w *worker) findWindows(test *support, sources cluster) {
	for s := range sources {
		rel := relate(&w.elements[test.triangle].outline, &w.elements[sources[s].triangle].outline, w.step)
		w.relations = append(w.relations, rel)
		first, last := rel.window.Lags()
		for _, m := range test.slot {
			for _, n := range sources[s].slot {
				w.filters[m*slots+n].Widen(first, last+1)
			}
		}
	}
}

// layOut places the filters' taps one after another, and clears them. In a diagonal
// tile, a filter and its transpose get the same lags.
func (w *worker) layOut(row, column int) {
	var used int32
	for m := range w.matrix.Size(row) {
		for n := range w.matrix.Size(column) {
			f := &w.filters[m*slots+n]
			if transpose := w.filters[n*slots+m]; row == column {
				f.Widen(int(transpose.First), int(transpose.End))
			}
			f.Base = used - f.First
			used += f.End - f.First
			w.lags = max(w.lags, int(f.End))
		}
	}
	w.taps += int64(used)
	if row != column {
		w.taps += int64(used)
	}
	// A triangle may also carry halves of other tiles. Their taps are added past the end
	// and discarded, which spares the inner loop a branch.
	for k := range slots {
		w.filters[k*slots+noSlot].Base, w.filters[noSlot*slots+k].Base = used, used
	}
	w.clearTaps(int(used) + w.matrix.Stride)
}

// setPair points p at two triangles, and at the filters of their halves.
func (w *worker) setPair(p *pair, test, source *support, rel relation, weight float64) {
	p.relation, p.test, p.source = rel, &w.elements[test.triangle], &w.elements[source.triangle]
	p.first, p.last = rel.window.Lags()
	for i := range 3 {
		filters, sign := w.filters[test.slot[i]*slots:], weight*test.sign[i]
		for j := range 3 {
			p.targets.Offset[3*i+j] = int64(filters[source.slot[j]].Base) + int64(p.first)
			p.targets.Sign[3*i+j] = sign * source.sign[j]
		}
	}
}

// addTranspose completes a diagonal tile: Z[m, n] = forward[m, n] + mirror[n, m].
func (w *worker) addTranspose(size int) {
	for m := range size {
		for n := m; n < size; n++ {
			upper, lower := w.filters[m*slots+n], w.filters[n*slots+m]
			for k := upper.First; k < upper.End; k++ {
				u, l := upper.Base+k, lower.Base+k
				w.forward[u], w.forward[l] = w.forward[u]+w.mirror[l], w.forward[l]+w.mirror[u]
			}
		}
	}
}
