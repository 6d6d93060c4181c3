package operator

import (
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/separable"
)

// tableCache holds the Legendre coefficients of the time basis, by N and then by
// window. Windows that differ by whole steps share a table.
type tableCache [separable.MaxOrder + 1][][]simd.Coefficient

// table returns the coefficients that turn a window's moments into taps, as
// [simd.ISA.Filter] takes them.
func (w *worker) table(window separable.Window, order int) []simd.Coefficient {
	key, tables := 4*(window.End-window.Start)+window.Start%4, &w.tables[order]
	for len(*tables) <= key {
		*tables = append(*tables, nil)
	}
	if (*tables)[key] == nil {
		(*tables)[key] = w.newTable(window, order+1)
		whole := window.Start - window.Start%4
		w.expansions = append(w.expansions, Expansion{Window: separable.Window{Start: window.Start - whole, End: window.End - whole}, Order: order})
	}
	return (*tables)[key]
}

func (w *worker) newTable(window separable.Window, terms int) []simd.Coefficient {
	first, last := window.Lags()
	lags := last - first + 1
	table := make([]simd.Coefficient, simd.Cover(lags, simd.Lanes)*terms)
	scalar, curl, vector := w.timeFactors()
	b, db, ddb := make([]float64, terms), make([]float64, terms), make([]float64, terms)
	for k := range lags {
		window.Coefficients(first+k, b, db, ddb)
		for l := range terms {
			c, lane := &table[k/simd.Lanes*terms+l], k%simd.Lanes
			c.Scalar[lane], c.Curl[lane], c.Vector[lane] = scalar*b[l], curl*db[l], vector*ddb[l]
		}
	}
	return table
}
