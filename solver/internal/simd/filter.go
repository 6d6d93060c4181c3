package simd

// Coefficient holds the factors of the Scalar, Curl and Vector moments of one degree l,
// for Lanes consecutive lags.
type Coefficient struct{ Scalar, Curl, Vector Vec }

// Targets says where the taps of the 3 × 3 pairs of RWG halves are added: the index of
// each one's first lag, and its sign times any weight.
type Targets struct {
	Offset [9]int64
	Sign   [9]float64
}

// Filter turns moments into taps, and adds them to z at the targets:
//
//	z[Offset + k] += Sign · Σ_l Σ_channels table[k][l] · moment[l].
//
// The table is indexed [k/Lanes][l]. Whole Vecs are added, so z needs Lanes spare
// values at its end. With mirror, the taps are those of test and source exchanged.
func (isa ISA) Filter(z []float64, t *Targets, m *Moments, e *Expansion, table []Coefficient, mirror bool) {
	vector, curl := Vector, Curl
	if mirror {
		vector, curl = MirrorVector, MirrorCurl
	}
	if isa != Go {
		isa.filter(z, t, m, e, table, vector, curl)
		return
	}
	for lag := int64(0); len(table) > 0; lag, table = lag+Lanes, table[e.Terms:] {
		var scalar Vec
		for l := range table[:e.Terms] {
			scalar.addScaled(m.Sum[Scalar][l], &table[l].Scalar)
		}
		for k, offset := range t.Offset {
			taps := scalar
			for l := range table[:e.Terms] {
				taps.addScaled(m.Sum[vector+k][l], &table[l].Vector)
				if e.Magnetic != 0 {
					taps.addScaled(m.Sum[curl+k][l], &table[l].Curl)
				}
			}
			to := (*Vec)(z[offset+lag:])
			for lane := range to {
				to[lane] += t.Sign[k] * taps[lane]
			}
		}
	}
}

func (v *Vec) addScaled(s float64, x *Vec) {
	v[0] += s * x[0]
	v[1] += s * x[1]
	v[2] += s * x[2]
	v[3] += s * x[3]
	v[4] += s * x[4]
	v[5] += s * x[5]
	v[6] += s * x[6]
	v[7] += s * x[7]
}
