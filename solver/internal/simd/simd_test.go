package simd

import (
	"math"
	"math/rand/v2"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func fill(random *rand.Rand, x []float64) []float64 {
	for i := range x {
		x[i] = random.Float64() - 0.5
	}
	return x
}

// guarded returns a copy of x between NaNs, and the whole. Reading a guard
// spoils the result, and writing one is seen.
func guarded(x []float64) (inner, whole []float64) {
	guard := slices.Repeat([]float64{math.NaN()}, 64)
	whole = slices.Concat(guard, x, guard)
	return whole[len(guard):][:len(x):len(x)], whole
}

func expectClose(got, want []float64) {
	GinkgoHelper()
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= 1e-12*(1+math.Abs(want[i]))) {
			Expect(got[i]).To(Equal(want[i]), "index %d", i)
		}
	}
}

func randomPack(isa ISA, seed uint64, live int, magnetic bool) (p Pack) {
	random := rand.New(rand.NewPCG(seed, 0))
	var c Cubic
	for _, coefficients := range [][][3]float64{c.R[:], c.Ru[:], c.Rv[:]} {
		for k := range coefficients {
			fill(random, coefficients[k][:])
		}
	}
	c.R[0][0] += float64(seed)
	var u, v, w Vec
	fill(random, u[:])
	fill(random, v[:])
	fill(random, w[:live])
	isa.Sample(&p, &c, &u, &v, &w, live, magnetic)
	return p
}

// taps takes random triangles through every assembly kernel.
func taps(isa ISA, e Expansion, live int) []float64 {
	packs := []Pack{randomPack(isa, 1, live, e.Magnetic != 0), randomPack(isa, 2, Lanes, e.Magnetic != 0)}
	sources := []Pack{randomPack(isa, 4, live, e.Magnetic != 0), randomPack(isa, 5, Lanes, e.Magnetic != 0)}
	m := new(Moments)
	isa.AddProduct(m, &packs[1], &sources[1], &e)
	m.Reset(&e)
	isa.AddProduct(m, &packs[0], &sources[1], &e)
	isa.AddProduct(m, &packs[1], &sources[0], &e)
	isa.AddPaired(m, packs, sources, &e)
	random := rand.New(rand.NewPCG(9, 9))
	table := make([]Coefficient, 2*e.Terms)
	for l := range table {
		fill(random, table[l].Scalar[:])
		fill(random, table[l].Curl[:])
		fill(random, table[l].Vector[:])
	}
	var t Targets
	for k := range t.Offset {
		t.Offset[k], t.Sign[k] = int64(11*k), float64(k%3-1)+0.5
	}
	z, _ := guarded(make([]float64, 88+2*Lanes))
	isa.Filter(z, &t, m, &e, table, false)
	isa.Filter(z, &t, m, &e, table[:e.Terms], e.Magnetic != 0)
	return z
}

var _ = Describe("the kernels", func() {
	for isa := Go; isa <= Best(); isa++ {
		It(isa.String()+" multiplies rows of any count by any number of columns, and touches nothing else", func() {
			random := rand.New(rand.NewPCG(3, 4))
			rows := Rows{Starts: []int32{0}}
			for _, count := range []int{2, 0, 1, 3, 4, 5, 7, 0, 18} {
				for range count {
					rows.Offsets = append(rows.Offsets, random.Int32N(21)-10)
				}
				rows.Starts = append(rows.Starts, int32(len(rows.Offsets)))
			}
			rows.Taps, _ = guarded(fill(random, make([]float64, Group*len(rows.Offsets))))
			for width := 1; width <= 70; width++ {
				const scale, first, end = 3, 1, 9
				in, _ := guarded(fill(random, make([]float64, 20*scale+width)))
				want := fill(random, make([]float64, Group*(end-first)*width))
				out, whole := guarded(want)
				for i := range want {
					g, o, t := first+i/width/Group, i/width%Group, i%width
					for r := rows.Starts[g]; r < rows.Starts[g+1]; r++ {
						want[i] += rows.Taps[Group*int(r)+o] * in[scale*(10+int(rows.Offsets[r]))+t]
					}
				}
				isa.Accumulate(&rows, first, end, &Product{Out: out, In: in, Base: 10 * scale, Scale: scale, Width: width})
				expectClose(out, want)
				Expect(slices.DeleteFunc(whole, math.IsNaN)).To(HaveLen(len(out)), "width %d", width)
			}
		})

		It(isa.String()+" counts the operations of its peak loop", func() {
			Expect(isa.Saturate(10)).To(Equal(10 * chains * 2 * [...]int{1, 4, 8}[isa]))
		})

		if isa == Go {
			continue
		}
		It(isa.String()+" assembles as its Go twin does", func() {
			for _, weights := range [][2]float64{{1, 0}, {1, 0.5}, {0, 1}} {
				for terms := int64(2); terms <= MaxTerms; terms++ {
					e, live := Expansion{K1: 0.25, K2: -0.7, Electric: weights[0], Magnetic: weights[1], Terms: terms}, 1+int(terms)%Lanes
					want := taps(Go, e, live)
					Expect(slices.Max(want)).To(BeNumerically(">", 1e-3))
					expectClose(taps(isa, e, live), want)
				}
			}
		})
	}
})
