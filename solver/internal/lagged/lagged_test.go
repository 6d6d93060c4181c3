package lagged

import (
	"math/rand/v2"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("a matrix", func() {
	It("gives back every tap, each in the level of its lag", func() {
		const n, lags = 23, 50
		random := rand.New(rand.NewPCG(1, 1))
		p, want := Packed{ObserverStride: n, SourceStride: 1}, map[[3]int]float64{}
		for pair := range n * n {
			first := random.IntN(lags - 12)
			f := Filter{First: int32(first), End: int32(first + 1 + random.IntN(12)), Base: int32(len(p.Taps) - first)}
			for k := f.First; k < f.End; k++ {
				p.Taps = append(p.Taps, 1+random.Float64())
				want[[3]int{pair / n, pair % n, int(k)}] = p.Taps[f.Base+k]
			}
			p.Filters = append(p.Filters, f)
		}
		m, got := New(random.Perm(n), lags), map[[3]int]float64{}
		m.Store(0, 0, &p)
		for level, least := range Levels {
			m.VisitLevel(level, func(observer, source, lag int, z float64) {
				Expect(lag >= least && Level(lag) == level).To(BeTrue(), "lag %d in level %d", lag, least)
				got[[3]int{observer, source, lag}] += z
			})
		}
		Expect(got).To(Equal(want))
	})
})
