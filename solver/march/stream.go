package march

import (
	"math"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
)

// stream is the plain sum: at every step, one dot product for each pair of unknowns. It
// keeps its own copy of the taps, with no padding.
type stream struct {
	*history
	strips []streamStrip
}

type streamStrip struct {
	filters []filter  // [source][observer], so that a source's history is read once
	taps    []float64 // in the same order, each filter's oldest lag first
	total   []float64
}

// filter is the lags from oldest down to oldest − length + 1.
type filter struct{ oldest, length int32 }

func newStream(h *history, strips int, t *team.Team) *stream {
	s := &stream{history: h, strips: make([]streamStrip, strips)}
	t.Run(strips, s.pack)
	return s
}

// pack copies one strip's taps of lags 1 and above.
func (s *stream) pack(index int) {
	n := len(s.matrix.Order)
	each := func(visit func(pair, lag int, z float64)) {
		for group := index * stripSize / simd.Group; group*simd.Group < min((index+1)*stripSize, n); group++ {
			for level := 1; level < len(lagged.Levels); level++ {
				for tile := range s.matrix.Tiles {
					s.matrix.Visit(level, group, tile, func(observer, source, lag int, z float64) {
						visit(source*stripSize+observer%stripSize, lag, z)
					})
				}
			}
		}
	}
	filters, starts := make([]filter, n*stripSize), make([]int32, n*stripSize)
	newest := starts // each filter's least lag, until its start takes that place
	for pair := range newest {
		newest[pair] = math.MaxInt32
	}
	each(func(pair, lag int, _ float64) {
		filters[pair].oldest, newest[pair] = max(filters[pair].oldest, int32(lag)), min(newest[pair], int32(lag))
	})
	var size int32
	for pair := range filters {
		filters[pair].length = max(0, filters[pair].oldest-newest[pair]+1)
		starts[pair] = size
		size += filters[pair].length
	}
	taps := memory.Huge[float64](int(size))
	each(func(pair, lag int, z float64) { taps[starts[pair]+filters[pair].oldest-int32(lag)] = z })
	s.strips[index] = streamStrip{filters: filters, taps: taps, total: make([]float64, stripSize*s.waves)}
}

func (s *stream) sum(index int) []float64 {
	st, w := &s.strips[index], s.waves
	clear(st.total)
	taps := st.taps
	for source := range s.matrix.Order {
		past := s.values[source*s.matrix.Stride*w:]
		for o, f := range st.filters[source*stripSize:][:stripSize] {
			z, x := taps[:f.length], past[(s.now-int(f.oldest))*w:]
			taps = taps[f.length:]
			if w == 1 {
				st.total[o] += dot(z, x)
				continue
			}
			for k, tap := range z {
				for wave := range w {
					st.total[o*w+wave] += tap * x[k*w+wave]
				}
			}
		}
	}
	return st.total
}

func (s *stream) restart(int) {}

func dot(z, x []float64) (sum float64) {
	x = x[:len(z)]
	for k := range z {
		sum += z[k] * x[k]
	}
	return sum
}
