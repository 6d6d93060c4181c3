package simd

// Quad is Group complex numbers: their real parts, then their imaginary parts.
type Quad struct{ Re, Im [Group]float64 }

// Blocks is the pattern of a sparse complex matrix of Group × Group blocks. The
// matrix's values are indexed [row within a block][block], since memory serves four
// streams faster than one.
type Blocks struct {
	Starts  []int32 // block row g has the blocks Starts[g] to Starts[g+1]
	Columns []int32
}

// Multiply adds A x to y, and Aᵀ x to transposed, which may be y. Half of a
// symmetric matrix is thus read only once. The vector forms trust the columns to
// stay within x.
func (isa ISA) Multiply(y, transposed []Quad, b *Blocks, a, x []Quad) {
	rows := len(b.Starts) - 1
	if len(b.Columns) == 0 {
		return
	}
	if min(len(x), len(y)) < rows || len(transposed) < len(x) || len(a) < Group*len(b.Columns) {
		panic("simd: an operand of Multiply is too short")
	}
	if isa != Go {
		isa.multiply(y, transposed, b, a, x)
		return
	}
	for g := range rows {
		var sum Quad
		for k := b.Starts[g]; k < b.Starts[g+1]; k++ {
			in, out := &x[b.Columns[k]], &transposed[b.Columns[k]]
			for o := range Group {
				z, re, im := &a[o*len(b.Columns)+int(k)], x[g].Re[o], x[g].Im[o]
				for s := range Group {
					sum.Re[o] += z.Re[s]*in.Re[s] - z.Im[s]*in.Im[s]
					sum.Im[o] += z.Re[s]*in.Im[s] + z.Im[s]*in.Re[s]
					out.Re[s] += z.Re[s]*re - z.Im[s]*im
					out.Im[s] += z.Re[s]*im + z.Im[s]*re
				}
			}
		}
		for o := range Group {
			y[g].Re[o] += sum.Re[o]
			y[g].Im[o] += sum.Im[o]
		}
	}
}

const unevenHalves = "simd: the halves of a butterfly must be of one length, and not empty"

// Split takes each pair (a, b) to (a + wb, a − wb): a butterfly of an FFT.
func (isa ISA) Split(a, b []Quad, w complex128) {
	if len(a) == 0 || len(b) != len(a) {
		panic(unevenHalves)
	}
	if isa != Go {
		isa.split(a, b, w)
		return
	}
	for k := range a {
		p, q := &a[k], &b[k]
		for s := range Group {
			t := w * complex(q.Re[s], q.Im[s])
			q.Re[s], q.Im[s] = p.Re[s]-real(t), p.Im[s]-imag(t)
			p.Re[s], p.Im[s] = p.Re[s]+real(t), p.Im[s]+imag(t)
		}
	}
}

// Merge takes each pair (a, b) to (a + b, w(a − b)). With 1/w, it undoes
// [ISA.Split], except for a factor of 2.
func (isa ISA) Merge(a, b []Quad, w complex128) {
	if len(a) == 0 || len(b) != len(a) {
		panic(unevenHalves)
	}
	if isa != Go {
		isa.merge(a, b, w)
		return
	}
	for k := range a {
		p, q := &a[k], &b[k]
		for s := range Group {
			t := w * complex(p.Re[s]-q.Re[s], p.Im[s]-q.Im[s])
			p.Re[s], p.Im[s] = p.Re[s]+q.Re[s], p.Im[s]+q.Im[s]
			q.Re[s], q.Im[s] = real(t), imag(t)
		}
	}
}
