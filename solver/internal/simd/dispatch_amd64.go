package simd

import "golang.org/x/sys/cpu"

// Best returns the widest instruction set that the processor has.
func Best() ISA {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return Go
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}

// rowKernel is [ISA.Accumulate] for a fixed number of a product's columns.
type rowKernel struct {
	width  int
	kernel func(out *float64, width int, starts *int32, groups int, offsets *int32, taps, in *float64, scale int)
}

// rowKernels lists each instruction set's kernels, widest first.
var rowKernels = [...][]rowKernel{
	AVX2: {
		{width: 12, kernel: rows12AVX2}, {width: 8, kernel: rows8AVX2},
		{width: 4, kernel: rows4AVX2}, {width: 2, kernel: rows2AVX2}, {width: 1, kernel: rows1AVX2},
	},
	AVX512: {
		{width: 32, kernel: rows32AVX512}, {width: 24, kernel: rows24AVX512}, {width: 16, kernel: rows16AVX512}, {width: 8, kernel: rows8AVX512},
		{width: 4, kernel: rows4AVX2}, {width: 2, kernel: rows2AVX2}, {width: 1, kernel: rows1AVX2},
	},
}

// accumulate covers the product's columns with the widest kernels that fit.
func (isa ISA) accumulate(rows *Rows, first, end int, p *Product) {
	t := 0
	for _, s := range rowKernels[isa] {
		// Sixteen columns run faster as 8 + 8 than as 12 + 4.
		for ; p.Width-t >= s.width && (s.width != 12 || p.Width-t != 16); t += s.width {
			s.kernel(&p.Out[t], p.Width, &rows.Starts[first], end-first, &rows.Offsets[0], &rows.Taps[0], &p.In[p.Base+t], p.Scale)
		}
	}
}

func (isa ISA) sample(dst *Pack, c *Cubic, u, v, w *Vec, magnetic bool) {
	if isa == AVX512 {
		sampleAVX512(&dst.R[0][0], &c.R[0][0], &u[0], &v[0], &w[0], magnetic)
	} else {
		sampleAVX2(&dst.R[0][0], &c.R[0][0], &u[0], &v[0], &w[0], magnetic)
	}
}

func (isa ISA) addProduct(m *Moments, test, source *Pack, e *Expansion) {
	if isa == AVX512 {
		productAVX512(&m.rows[0][0][0], &test.R[0][0], &source.R[0][0], int(test.Live), &e.K1, &recurrence[0][0])
	} else {
		productAVX2(&m.rows[0][0][0], &test.R[0][0], &source.R[0][0], int(test.Live), &e.K1, &recurrence[0][0])
	}
	isa.reduce(m, int(test.Live), e)
}

func (isa ISA) addPaired(m *Moments, tests, sources []Pack, e *Expansion) {
	if isa == AVX512 {
		pairedAVX512(&m.rows[0][0][0], &tests[0].R[0][0], &sources[0].R[0][0], len(tests), &e.K1, &recurrence[0][0])
	} else {
		pairedAVX2(&m.rows[0][0][0], &tests[0].R[0][0], &sources[0].R[0][0], len(tests), &e.K1, &recurrence[0][0])
	}
	isa.reduce(m, len(tests), e)
}

// reduce adds channel × polynomial, from the first rows of m.rows, to m.Sum.
func (isa ISA) reduce(m *Moments, rows int, e *Expansion) {
	for l := int64(0); l < e.Terms; l += Lanes {
		if isa == AVX512 {
			reduceAVX512(&m.Sum[0][l], &m.rows[0][0][0], &m.rows[0][channels+l][0], rows, e.Channels())
		} else {
			reduceAVX2(&m.Sum[0][l], &m.rows[0][0][0], &m.rows[0][channels+l][0], rows, e.Channels())
		}
	}
}

func (isa ISA) filter(z []float64, t *Targets, m *Moments, e *Expansion, table []Coefficient, vector, curl int) {
	for lag := 0; len(table) > 0; lag, table = lag+Lanes, table[e.Terms:] {
		if isa == AVX512 {
			filterAVX512(&z[lag], &t.Offset[0], &m.Sum[Scalar][0], &m.Sum[vector][0], &m.Sum[curl][0], &table[0].Scalar[0], int(e.Terms), e.Magnetic != 0)
		} else {
			filterAVX2(&z[lag], &t.Offset[0], &m.Sum[Scalar][0], &m.Sum[vector][0], &m.Sum[curl][0], &table[0].Scalar[0], int(e.Terms), e.Magnetic != 0)
		}
	}
}

func (isa ISA) saturate(rounds int) {
	if isa == AVX512 {
		saturateAVX512(rounds)
	} else {
		saturateAVX2(rounds)
	}
}

// The complex kernels are limited by memory, so they have no AVX-512 form.

func (ISA) multiply(y, transposed []Quad, b *Blocks, a, x []Quad) {
	multiplyAVX2(&y[0].Re[0], &transposed[0].Re[0], &b.Starts[0], len(b.Starts)-1, &b.Columns[0], len(b.Columns), &a[0].Re[0], &x[0].Re[0])
}

func (ISA) split(a, b []Quad, w complex128) {
	splitAVX2(&a[0].Re[0], &b[0].Re[0], len(a), &[2]float64{real(w), imag(w)})
}

func (ISA) merge(a, b []Quad, w complex128) {
	mergeAVX2(&a[0].Re[0], &b[0].Re[0], len(a), &[2]float64{real(w), imag(w)})
}
