package simd

// Group is the number of outputs that share each load of the input.
const Group = 4

// Rows is a sparse matrix whose outputs come in groups. Each row of storage is one
// offset into the input, and the Group taps that multiply that input: one for each
// output of the group.
type Rows struct {
	Starts  []int32 // group g has the rows Starts[g] to Starts[g+1]
	Offsets []int32
	Taps    []float64
}

// Product is the operands of [ISA.Accumulate].
type Product struct {
	Out   []float64 // [output][Width]
	In    []float64
	Base  int // where offset 0 lies in In
	Scale int // the distance in In from one offset to the next
	Width int
}

// Accumulate adds the product of the groups from first up to end:
//
//	Out[(Group·(g − first) + o)·Width + t] += Σ_r Taps[Group·r + o] · In[Base + Scale·Offsets[r] + t]
//
// for each output o of group g and each t < Width. The vector forms trust the
// offsets to stay within In.
func (isa ISA) Accumulate(rows *Rows, first, end int, p *Product) {
	if rows.Starts[first] == rows.Starts[end] {
		return
	}
	if len(p.Out) < Group*(end-first)*p.Width {
		panic("simd: the output of Accumulate is too short")
	}
	if isa == Go {
		accumulateGo(rows, first, end, p)
	} else {
		isa.accumulate(rows, first, end, p)
	}
}

func accumulateGo(rows *Rows, first, end int, p *Product) {
	w := p.Width
	for g := first; g < end; g++ {
		from, to := int(rows.Starts[g]), int(rows.Starts[g+1])
		offsets, taps := rows.Offsets[from:to], rows.Taps[Group*from:Group*to]
		out := p.Out[Group*(g-first)*w:]
		t := 0
		for ; t+2 <= w; t += 2 {
			a, b := twoColumns(offsets, taps, p.In, p.Base+t, p.Scale)
			for o := range Group {
				out[o*w+t] += a[o]
				out[o*w+t+1] += b[o]
			}
		}
		if t < w {
			for o, sum := range oneColumn(offsets, taps, p.In, p.Base+t, p.Scale) {
				out[o*w+t] += sum
			}
		}
	}
}

func twoColumns(offsets []int32, taps, in []float64, base, scale int) (a, b [Group]float64) {
	var a0, a1, a2, a3, b0, b1, b2, b3 float64
	for r, offset := range offsets {
		z, x := (*[Group]float64)(taps[Group*r:]), (*[2]float64)(in[base+scale*int(offset):])
		a0, b0 = a0+z[0]*x[0], b0+z[0]*x[1]
		a1, b1 = a1+z[1]*x[0], b1+z[1]*x[1]
		a2, b2 = a2+z[2]*x[0], b2+z[2]*x[1]
		a3, b3 = a3+z[3]*x[0], b3+z[3]*x[1]
	}
	return [Group]float64{a0, a1, a2, a3}, [Group]float64{b0, b1, b2, b3}
}

func oneColumn(offsets []int32, taps, in []float64, base, scale int) [Group]float64 {
	var a0, a1, a2, a3 float64
	for r, offset := range offsets {
		z, x := (*[Group]float64)(taps[Group*r:]), in[base+scale*int(offset)]
		a0, a1, a2, a3 = a0+z[0]*x, a1+z[1]*x, a2+z[2]*x, a3+z[3]*x
	}
	return [Group]float64{a0, a1, a2, a3}
}
