package simd

// Coefficient holds, for one l and Lanes consecutive lags, the factors of the
// Scalar, Curl and Vector moments.
type Coefficient struct{ Scalar, Curl, Vector Vec }

// Targets says where the taps of the nine pairs of RWG halves are added.
type Targets struct {
	Offset [9]int64
	Sign   [9]float64
}

// Filter turns moments into taps, and adds them to z at the targets. The table
// is indexed [lag/Lanes][l]. Whole Vecs are added, so z needs that much slack.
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
			(*Vec)(z[offset+lag:]).addScaled(t.Sign[k], &taps)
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
