package operator

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
)

// Mode names the azimuthal mode whose currents vary as cos mφ and sin mφ.
type Mode struct {
	M int
	// Multiplicity is how many times each of its eigenvalues occurs in the whole
	// operator: twice, for ±m, or once if m is 0 or half the sectors.
	Multiplicity int
}

// Mode returns the operator's mode, if it came from [Sector.Mode].
func (op *Operator) Mode() (mode Mode, ok bool) {
	if op.mode == nil {
		return Mode{}, false
	}
	return *op.mode, true
}

// Mode returns the operator of one azimuthal mode,
//
//	Z_k^(m)[e, f] = Σ_s Z_k[(e, 0), (f, s)] exp(2πi ms/M).
//
// Here M is the number of sectors, and (f, s) is unknown f of sector s. The mode's
// unknowns are sums and differences of one sector's mirror images, in which Z_k^(m) is
// real. Its cosine and sine parts have the same operator.
func (s *Sector) Mode(ctx context.Context, m int) (*Operator, error) {
	if m < 0 || m >= s.Modes() {
		return nil, fmt.Errorf("there is no mode %d: %d sectors have modes 0 to %d", m, s.basis.Sectors, s.Modes()-1)
	}
	taps, err := s.modeTaps(ctx, m)
	if err != nil {
		return nil, err
	}
	order := make([]int, len(s.basis.Orbits)) // along the profile, so already compact
	for i := range order {
		order[i] = i
	}
	op := &Operator{
		mesh: s.mesh, matrix: lagged.NewLong(order, s.lags), config: s.config, stats: s.stats,
		mode: &Mode{M: m, Multiplicity: s.basis.Multiplicity(m)},
	}
	op.matrix.Symmetric = s.config.Symmetric()
	for row := range op.matrix.Tiles {
		for column := range op.matrix.Tiles {
			corner := lagged.Tile * (row*len(order) + column)
			op.matrix.Store(row, column, &lagged.Packed{Filters: s.filters[corner:], ObserverStride: len(order), SourceStride: 1, Taps: taps})
		}
	}
	if err := op.factor(ctx); err != nil {
		return nil, fmt.Errorf("mode %d: %w", m, err)
	}
	return op, nil
}

// eachOrbitPair calls visit for each pair of orbits (e, f) that a panel holds. The
// spans are those of their filters, bin by bin, whose taps begin at offset in the
// panel. Visit must return the number of those taps.
func (s *Sector) eachOrbitPair(visit func(e, f int, p *panel, spans []span, offset int) int) {
	bands := len(s.bounds) - 1
	for row := range bands {
		for column := row; column < bands; column++ {
			p, offset := &s.panels[row*bands+column], 0
			spans := p.spans
			for e := s.bounds[row]; e < s.bounds[row+1]; e++ {
				for f := s.bounds[column]; f < s.bounds[column+1]; f++ {
					offset += visit(e, f, p, spans[:s.bins()], offset)
					spans = spans[s.bins():]
				}
			}
		}
	}
}

// extent returns the lags from first up to end that some filters cover together, and
// their number of taps.
func extent(spans []span) (first, end, taps int) {
	first = math.MaxInt32
	for _, f := range spans {
		if f.count > 0 {
			first, end, taps = min(first, int(f.first)), max(end, int(f.first)+int(f.count)), taps+int(f.count)
		}
	}
	return first, end, taps
}

// layOutModes finds the lags of each filter of a mode, and its place among the mode's
// taps. Both are the same for every mode. In a symmetric operator, the filters (a, b)
// and (b, a) share their taps.
func (s *Sector) layOutModes() error {
	orbits := s.basis.Orbits
	n := len(orbits)
	s.filters = slices.Repeat([]lagged.Filter{lagged.EmptyFilter()}, n*n)
	s.eachOrbitPair(func(e, f int, _ *panel, spans []span, _ int) int {
		first, end, taps := extent(spans)
		for _, a := range orbits[e].Terms {
			for _, b := range orbits[f].Terms {
				s.filters[min(a.Index, b.Index)*n+max(a.Index, b.Index)].Widen(first, end)
			}
		}
		return taps
	})
	for a := range n {
		for b := range n {
			f := &s.filters[a*n+b]
			if b < a {
				*f = s.filters[b*n+a]
			}
			if b >= a || !s.config.Symmetric() {
				f.Base = int32(s.size) - f.First
				s.size += int(f.End - f.First)
			}
			s.stats.Taps += int64(f.End - f.First)
		}
	}
	if s.size > math.MaxInt32-s.lags {
		return errors.New("a mode has over 2³¹ taps: lengthen the time step or the edges")
	}
	return nil
}

// modeTaps returns the taps Re(W_aᴴ Z_k W_b) of mode m, laid out by s.filters, where W
// is the basis of package azimuth. A pair's reflection in a mirror plane contributes
// the complex conjugate, so taking the real part accounts for it.
func (s *Sector) modeTaps(ctx context.Context, m int) ([]float64, error) {
	orbits, taps := s.basis.Orbits, memory.Huge[float64](s.size)
	var phases [2][]complex128 // of each bin, by the parity of the angle between two orbits
	for apart := range 2 * s.bins() {
		phases[apart%2] = append(phases[apart%2], s.basis.Phase(m, apart-2))
	}
	n, re, im := len(orbits), make([]float64, s.lags), make([]float64, s.lags)
	// add adds Re(weight·(re + i·im)) to one filter. A weight is real or imaginary.
	add := func(observer, source int, weight complex128, first, end int) {
		dst := taps[int(s.filters[observer*n+source].Base)+first:][:end-first]
		if imag(weight) == 0 {
			floats.AddScaled(dst, real(weight), re[first:end])
		} else {
			floats.AddScaled(dst, -imag(weight), im[first:end])
		}
	}
	s.eachOrbitPair(func(e, f int, p *panel, spans []span, offset int) int {
		first, end, count := extent(spans)
		for side, z := range [...][]float64{p.forward, p.mirror} {
			if z == nil || count == 0 || ctx.Err() != nil {
				break
			}
			clear(re[first:end])
			clear(im[first:end])
			sumOverSectors(re, im, spans, z[offset:], phases[(orbits[f].Angle-orbits[e].Angle)&1])
			for _, a := range orbits[e].Terms {
				for _, b := range orbits[f].Terms {
					weight := cmplx.Conj(a.Weight) * b.Weight
					if side == 0 {
						add(a.Index, b.Index, weight, first, end)
					}
					// A symmetric operator has no mirror taps. Its filter (b, a) is the one just added
					// to, so only the diagonal needs the transposed pair.
					if side == 1 || p.mirror == nil && a.Index == b.Index {
						add(b.Index, a.Index, weight, first, end)
					}
				}
			}
		}
		return count
	})
	return taps, ctx.Err()
}

// sumOverSectors adds each bin's filter, times its phase, to the taps re + i·im.
func sumOverSectors(re, im []float64, spans []span, taps []float64, phases []complex128) {
	for bin, f := range spans {
		z, cos, sin := taps[:f.count], real(phases[bin]), imag(phases[bin])
		re, im := re[f.first:][:len(z)], im[f.first:][:len(z)]
		for k, tap := range z {
			re[k] += cos * tap
			im[k] += sin * tap
		}
		taps = taps[len(z):]
	}
}
