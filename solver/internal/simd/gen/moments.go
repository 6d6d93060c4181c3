package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layouts of package simd, in bytes. Its specs hold every kernel to its Go twin.
const (
	packR, packF, packH, packW = 0, 3 * vecSize, 12 * vecSize, 21 * vecSize
	packSize                   = 23 * vecSize

	cubicR, cubicRu, cubicRv = 0, 30 * word, 48 * word

	k1, k2, electric, magnetic, terms = 0, word, 2 * word, 3 * word, 4 * word

	vectorChannel, scalarChannel, curlChannel = 0, 9 * vecSize, 10 * vecSize
	mirrorChannels                            = 19 * vecSize // from Vector to MirrorVector
	mirrorCurlChannel                         = 28 * vecSize
	polynomials                               = 38 * vecSize
	scratchRow                                = polynomials + 32*vecSize
	sumRow                                    = 32 * word
)

// sample writes the kernel of simd.ISA.Sample. Assembly cannot call mesh.RWGHalves, so
// its formula is repeated here, and the specs of package simd compare the two.
func sample(v vector) {
	begin("sample"+v.name, "dst, cubic, u, v, w *float64, magnetic bool")
	dst, cubic, us, vs, ws := argument("dst"), argument("cubic"), argument("u"), argument("v"), argument("w")
	v.parts(func(part int) {
		s, t := v.load(at(us, part)), v.load(at(vs, part))
		monomials := []reg.VecVirtual{nil, s, t, v.mul(s, s), v.mul(s, t), v.mul(t, t)}
		monomials = append(monomials, v.mul(s, monomials[3]), v.mul(t, monomials[3]), v.mul(s, monomials[5]), v.mul(t, monomials[5]))
		combine := func(coefficients, count int) triple {
			return each(func(axis int) operand.Op {
				sum := v.zeros(1)[0]
				for k := count - 1; k > 0; k-- {
					v.addScalarTimes(at(cubic, coefficients+(3*k+axis)*word), monomials[k], sum)
				}
				return v.binary(build.VADDPD, v.broadcast(at(cubic, coefficients+axis*word)), sum)
			})
		}
		store := func(x triple, offset int) {
			for axis, to := range stored(at(dst, offset+part)) {
				build.VMOVUPD(x[axis], to)
			}
		}
		store(combine(cubicR, 10), packR)
		ru, rv := combine(cubicRu, 6), combine(cubicRv, 6)
		w := v.load(at(ws, part))
		build.VMOVUPD(w, at(dst, packW+part))
		f0 := each(func(axis int) operand.Op {
			sum := v.mul(s, ru[axis])
			build.VFMADD231PD(t, rv[axis], sum)
			return v.mul(w, sum)
		})
		store(f0, packF)
		for i, tangent := range []triple{ru, rv} {
			store(each(func(axis int) operand.Op {
				f := v.load(f0[axis])
				build.VFNMADD231PD(w, tangent[axis], f)
				return f
			}), packF+3*(i+1)*vecSize)
		}
		when("magnetic", func() {
			normal := v.cross(ru, rv)
			length := v.dot(normal, normal)
			build.VSQRTPD(length, length)
			normal.scale(v.binary(build.VDIVPD, length, v.one()))
			for i := range 3 {
				store(v.cross(stored(at(dst, packF+3*i*vecSize+part)), normal), packH+3*i*vecSize)
			}
		})
	})
	end()
}

var unity = build.ConstData("unity", operand.F64(1))

func (v vector) one() reg.VecVirtual { return v.broadcast(unity) }

// pairing is how the points of the test and source packs meet.
type pairing string

const (
	product pairing = "product" // each test point, in turn, against the whole source pack
	paired  pairing = "paired"  // lane against lane, pack after pack
)

// integrands writes the first pass of simd.ISA.AddProduct or AddPaired. For each Vec of
// pairs of points, that stores one scratch row of channels and Legendre polynomials.
func integrands(v vector, how pairing) {
	begin(string(how)+v.name, "rows, test, source *float64, count int, expansion, recurrence *float64")
	row, test, source, count := argument("rows"), argument("test"), argument("source"), argument("count")
	expansion, recurrence := argument("expansion"), argument("recurrence")
	countDown(count, func() {
		v.parts(func(part int) {
			fromTest := func(offset int) reg.VecVirtual {
				if how == product {
					return v.broadcast(at(test, offset))
				}
				return v.load(at(test, offset+part))
			}
			p := pointPairs{vector: v, test: fromTest, source: at(source, part), row: at(row, part), expansion: expansion}
			d := each(func(axis int) operand.Op {
				return v.binary(build.VSUBPD, p.source.Offset(packR+axis*vecSize), fromTest(packR+axis*vecSize))
			})
			r := v.dot(d, d)
			build.VSQRTPD(r, r)
			inverse := v.binary(build.VDIVPD, r, v.one())
			p.legendre(r, recurrence)
			p.channels(d, inverse)
		})
		add(scratchRow, row)
		if how == product {
			add(word, test)
		} else {
			add(packSize, test)
			add(packSize, source)
		}
	})
	end()
}

// pointPairs is one register of point pairs.
type pointPairs struct {
	vector
	test        func(offset int) reg.VecVirtual
	source, row operand.Mem
	expansion   reg.Register
}

func (p pointPairs) testTriple(offset int) triple {
	return each(func(axis int) operand.Op { return p.test(offset + axis*vecSize) })
}

// legendre stores P_l(k₁r + k₂), eight at a time.
func (p pointPairs) legendre(r reg.VecVirtual, recurrence reg.Register) {
	x := p.broadcast(at(p.expansion, k2))
	p.addScalarTimes(at(p.expansion, k1), r, x)
	previous, current := p.zeros(1)[0], p.one()
	to, factors, left := build.GP64(), copyOf(recurrence), copyOf(at(p.expansion, terms))
	build.LEAQ(p.row.Offset(polynomials), to)
	top := newLabel("legendre")
	place(top)
	for l := range 8 {
		build.VMOVUPD(current, at(to, l*vecSize))
		build.VMULPD(p.broadcast(at(factors, (2*l+1)*word)), previous, previous)
		build.VFMSUB231PD(p.mul(x, p.broadcast(at(factors, 2*l*word))), current, previous)
		previous, current = current, previous
	}
	add(8*vecSize, to)
	add(16*word, factors)
	build.SUBQ(operand.U8(8), left)
	build.JG(top)
}

// channels stores what simd.Integrands.Evaluate computes, from d = r − r′ and 1/R.
func (p pointPairs) channels(d triple, inverse reg.VecVirtual) {
	store := func(x operand.Op, channel int) { build.VMOVUPD(x, p.row.Offset(channel)) }
	sourceTriple := func(offset, j int) triple { return stored(p.source.Offset(offset + 3*j*vecSize)) }
	weighted := func() reg.VecVirtual { return p.mul(inverse, p.broadcast(at(p.expansion, electric))) }
	store(p.mul(inverse, p.mul(p.source.Offset(packW), p.test(packW))), scalarChannel)

	combined, done := newLabel("combined"), newLabel("done")
	bits := copyOf(at(p.expansion, magnetic))
	build.ADDQ(bits, bits) // drops the sign, so that −0 is 0
	build.JNZ(combined)
	scale := weighted()
	for i := range 3 {
		f := p.testTriple(packF + 3*i*vecSize)
		f.scale(scale)
		for j := range 3 {
			store(p.dot(sourceTriple(packF, j), f), vectorChannel+(3*i+j)*vecSize)
		}
	}
	build.JMP(done)

	place(combined)
	d.scale(p.mul(inverse, p.mul(inverse, p.broadcast(at(p.expansion, magnetic)))))
	for i := range 3 {
		forward := p.cross(p.testTriple(packH+3*i*vecSize), d)
		f := p.testTriple(packF + 3*i*vecSize)
		mirror := p.cross(f, d)
		f.scale(weighted())
		for j := range 3 {
			k := (3*i + j) * vecSize
			electric := p.dot(sourceTriple(packF, j), f)
			both := func(g reg.VecVirtual, vector, curl int) {
				store(p.mul(inverse, g), curl+k)
				build.VADDPD(electric, g, g)
				store(g, vector+k)
			}
			both(p.dot(sourceTriple(packF, j), forward), vectorChannel, curlChannel)
			both(p.dot(sourceTriple(packH, j), mirror), mirrorChannels, mirrorCurlChannel)
		}
	}
	place(done)
}

// reduce writes the second pass. For eight polynomials, it adds Σ channel × P_l over
// the scratch rows and their lanes.
func reduce(v vector) {
	begin("reduce"+v.name, "sums, channel, polynomial *float64, rows, channels int")
	out, channel, polynomial, rows, left := argument("sums"), argument("channel"), argument("polynomial"), argument("rows"), argument("channels")
	together := v.lanes / 4 // channels whose eight sums fit the registers
	if together == 2 {
		build.SHRQ(operand.U8(1), left)
	}
	countDown(left, func() {
		sums := v.zeros(8 * together)
		w, p := copyOf(channel), copyOf(polynomial)
		countDown(copyOf(rows), func() {
			v.parts(func(part int) {
				weights := make([]reg.VecVirtual, together)
				for c := range weights {
					weights[c] = v.load(at(w, c*vecSize+part))
				}
				for l := range 8 {
					x := v.load(at(p, l*vecSize+part))
					for c := range weights {
						build.VFMADD231PD(x, weights[c], sums[8*c+l])
					}
				}
			})
			add(scratchRow, w)
			add(scratchRow, p)
		})
		for i := 0; i < len(sums); i += v.lanes {
			v.addTo(at(out, i/8*sumRow+i%8*word), v.totals(sums[i:i+v.lanes]))
		}
		add(together*vecSize, channel)
		add(together*sumRow, out)
	})
	end()
}

// totals returns a register whose lane i is the sum of the lanes of x[i].
func (v vector) totals(x []reg.VecVirtual) reg.VecVirtual {
	for round := 0; len(x) > 1; round++ {
		merged := make([]reg.VecVirtual, len(x)/2)
		for i := range merged {
			a, b, even, odd := x[2*i], x[2*i+1], v.new(), v.new()
			switch {
			case round == 0:
				build.VUNPCKLPD(b, a, even)
				build.VUNPCKHPD(b, a, odd)
			case v.lanes == 8:
				build.VSHUFF64X2(operand.U8(0x88), b, a, even)
				build.VSHUFF64X2(operand.U8(0xdd), b, a, odd)
			default:
				build.VPERM2F128(operand.U8(0x20), b, a, even)
				build.VPERM2F128(operand.U8(0x31), b, a, odd)
			}
			merged[i] = v.binary(build.VADDPD, even, odd)
		}
		x = merged
	}
	return x[0]
}

// filter writes the kernel of simd.ISA.Filter, which adds one Vec of lags to each of
// the nine targets.
func filter(v vector) {
	begin("filter"+v.name, "z *float64, targets *int64, scalar, vector, curl, table *float64, terms int, magnetic bool")
	z, targets, table, count := argument("z"), argument("targets"), argument("table"), argument("terms")
	v.parts(func(part int) {
		// apply adds one column of the table times consecutive channels' moments.
		apply := func(moments string, column int, sums []reg.VecVirtual) {
			moment, coefficient := argument(moments), copyOf(table)
			countDown(copyOf(count), func() {
				c := v.load(at(coefficient, column*vecSize+part))
				for k, sum := range sums {
					v.addScalarTimes(at(moment, k*sumRow), c, sum)
				}
				add(word, moment)
				add(3*vecSize, coefficient)
			})
		}
		sums := v.zeros(1)
		apply("scalar", 0, sums)
		for range 8 {
			sums = append(sums, v.load(sums[0]))
		}
		apply("vector", 2, sums)
		when("magnetic", func() { apply("curl", 1, sums) })
		for k, sum := range sums {
			to := operand.Mem{Base: z, Index: copyOf(at(targets, k*word)), Scale: word, Disp: part}
			taps := v.load(to)
			v.addScalarTimes(at(targets, (9+k)*word), sum, taps)
			build.VMOVUPD(taps, to)
		}
	})
	end()
}
