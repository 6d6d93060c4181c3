package operator

import (
	"context"
	"slices"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
)

// panel is the taps between two bands of orbits. Its filters are indexed [test
// orbit][source orbit][bin]. A bin is the angle between two functions: if they are D
// half sectors apart, it is ⌊D/2⌋ + 1.
type panel struct {
	spans []span
	// forward and mirror are as a worker's; mirror is nil if the operator is symmetric.
	forward, mirror []float64
}

// span is the lags of one filter.
type span struct{ first, count uint16 }

// bins returns the number of filters between two orbits. With M sectors, their
// triangles are from 0 to M half sectors apart, and each function is within one half
// sector of its triangle.
func (s *Sector) bins() int { return s.basis.Sectors/2 + 3 }

// rotatedPair is a test triangle of the first sector, and a source triangle rotated by
// some whole sectors.
type rotatedPair struct {
	test, source *support
	element      int     // the source, in the whole mesh
	weight       float64 // how many pairs it stands for
	filters      [9]int  // of each pair of halves, or noFilter
}

// noFilter marks a pair of halves that belongs to another panel.
const noFilter = -1

// eachPair visits the pairs of triangles of one panel, in a fixed order.
func (s *Sector) eachPair(clusters []cluster, row, column int, visit func(*rotatedPair) error) error {
	b, columns, bins := s.basis, s.bandOrbits(column), s.bins()
	var p rotatedPair
	for j := range clusters[column] {
		tests := clusters[row]
		if row == column {
			tests = tests[:j+1]
		}
		for i := range tests {
			p.test, p.source = &tests[i], &clusters[column][j]
			test, source := &b.Triangles[p.test.triangle], &b.Triangles[p.source.triangle]
			for apart := (source.Angle - test.Angle) & 1; apart <= b.Sectors; apart += 2 {
				p.element = p.source.triangle + len(b.Triangles)*(b.Wrap(apart+test.Angle-source.Angle)/2)
				p.weight = 2 // itself and its reflection
				if apart == 0 || apart == b.Sectors {
					p.weight = 1 // it is its own reflection
				}
				if p.test == p.source {
					p.weight /= 2 // its transpose, which is added too, is the same pair
				}
				for k := range p.filters {
					p.filters[k] = noFilter
					if e, f := p.test.slot[k/3], p.source.slot[k%3]; e != noSlot && f != noSlot {
						p.filters[k] = (e*columns+f)*bins + (apart+source.Halves[k%3].Offset-test.Halves[k/3].Offset+2)/2
					}
				}
				if err := visit(&p); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// assemblePanel is [worker.tile] for the panel of two bands.
func (s *Sector) assemblePanel(w *worker, ctx context.Context, row, column int) error {
	filters, err := s.findWindows(ctx, w, row, column)
	if err != nil {
		return err
	}
	out, used := &s.panels[row*len(w.clusters)+column], 0
	out.spans = make([]span, len(filters))
	for i := range filters {
		f := &filters[i]
		f.First = min(f.First, f.End) // if it is empty
		f.Base, out.spans[i] = int32(used)-f.First, span{first: uint16(f.First), count: uint16(f.End - f.First)}
		used, w.lags = used+int(f.End-f.First), max(w.lags, int(f.End))
	}
	// The panel keeps these buffers, so they must be new. The taps of halves that
	// belong to other panels are added past the end, and discarded.
	w.forward, w.mirror = nil, nil
	w.clearTaps(used + w.lagLimit + simd.Lanes)
	if out.forward = w.forward[:used]; !w.Symmetric() {
		out.mirror = w.mirror[:used]
	}
	var p pair
	relations := w.relations
	return s.eachPair(w.clusters, row, column, func(t *rotatedPair) error {
		p.relation, relations = relations[0], relations[1:]
		p.test, p.source = &w.elements[t.test.triangle], &w.elements[t.element]
		p.first, p.last = p.window.Lags()
		for k, i := range t.filters {
			p.targets.Offset[k], p.targets.Sign[k] = int64(used), t.weight*t.test.sign[k/3]*t.source.sign[k%3]
			if i != noFilter {
				p.targets.Offset[k] = int64(filters[i].Base) + int64(p.first)
			}
		}
		if err := w.integrate(&p); err != nil {
			return err
		}
		return ctx.Err()
	})
}

// findWindows sets w.relations for a panel's pairs, and returns the lags of its filters.
func (s *Sector) findWindows(ctx context.Context, w *worker, row, column int) ([]lagged.Filter, error) {
	filters := slices.Repeat([]lagged.Filter{lagged.EmptyFilter()}, s.bandOrbits(row)*s.bandOrbits(column)*s.bins())
	w.relations = w.relations[:0]
	err := s.eachPair(w.clusters, row, column, func(t *rotatedPair) error {
		rel := relate(&w.elements[t.test.triangle].outline, &w.elements[t.element].outline, w.step)
		w.relations = append(w.relations, rel)
		first, last := rel.window.Lags()
		for _, i := range t.filters {
			if i != noFilter {
				filters[i].Widen(first, last+1)
			}
		}
		return ctx.Err()
	})
	return filters, err
}
