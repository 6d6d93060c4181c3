// Package operator assembles the matrices Z_k = E_k + α M_k of the marching-on-in-time
// scheme Σ_k Z_k P_{i−k} = V_i, where P is the time integral of the current. E_k is the
// EFIE's part and M_k the MFIE's.
//
// Inside, c = 1: times are lengths in metres, and currents are scaled by η₀.
// With s = k − R/Δt and B the quadratic spline of [separable.Spline],
//
//	E_k = 1/4π ∬ [f·f′ B″(s)/Δt² + ∇·f ∇′·f′ B(s)] / R
//	M_k = ½ ⟨f, f′⟩ B′(k)/Δt + 1/4π ∬ f·(n̂ × (R̂ × f′)) [B″(s)/(Δt² R) + B′(s)/(Δt R²)].
//
// # Terms
//
//   - A lag is the index k: how many steps ago the source current flowed.
//   - A tap is one entry Z_k[m, n], for the observer (testing function) m and the source n.
//   - A filter is the taps of one pair (m, n). They are zero outside a short run of lags.
//   - A window is the range of delays R/Δt between two triangles, which sets those lags.
//   - A half is an RWG function on one of its two triangles. A pair of triangles is
//     integrated once, and adds to the filters of its 3 × 3 pairs of halves.
//   - The mirror of a pair is the same two triangles, with test and source exchanged.
//   - A tile is a square block of every Z_k, and is the unit of work of one thread.
//
// docs/method.md shows how the taps are stored.
package operator

import (
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/frontal"
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
)

// Operator is the matrices Z_k and the factors of Z₀. It is safe for concurrent use.
// Unknowns are numbered as in the mesh's basis, except in the operator of one [Mode].
type Operator struct {
	mesh    *mesh.Mesh
	matrix  *lagged.Matrix
	factors *frontal.Factors
	config  Config
	stats   Stats
	mode    *Mode // nil for the whole surface

	expansions []Expansion
}

// Stats describes an operator.
type Stats struct {
	Taps  int64 // non-zero entries of all Z_k
	Bytes int64 // that they take, with their padding and indices
	// FactorEntries is the size of the sparse factors of Z₀.
	FactorEntries int
	// MinOrder and MaxOrder are the range of N; 0 unless the kernel is separable.
	MinOrder, MaxOrder int
}

// Unknowns returns the size of each Z_k.
func (op *Operator) Unknowns() int { return len(op.matrix.Order) }

// Lags returns the number of matrices: Z_k is zero from k = Lags on.
func (op *Operator) Lags() int { return op.matrix.Lags }

// Config returns what the operator was assembled with.
func (op *Operator) Config() Config { return op.config }

// AssembledOn reports whether m is the operator's mesh, or a copy of it to rounding.
func (op *Operator) AssembledOn(m *mesh.Mesh) bool {
	return op.mode == nil && sameMesh(m, op.mesh)
}

func sameMesh(m, other *mesh.Mesh) bool {
	if m == other {
		return true
	}
	const relative = 1e-12
	rounding := relative * m.MeanEdge()
	return m.Sectors() == other.Sectors() && slices.Equal(m.Basis(), other.Basis()) && slices.EqualFunc(m.Patches(), other.Patches(), func(a, b mesh.Patch) bool {
		return slices.EqualFunc(a.Nodes, b.Nodes, func(p, q r3.Vec) bool { return r3.Norm(r3.Sub(p, q)) <= rounding })
	})
}

// Stats returns the operator's size and orders.
func (op *Operator) Stats() Stats { return op.stats }

// Each calls visit for every non-zero Z_lag[m, n].
func (op *Operator) Each(visit func(m, n, lag int, z float64)) {
	order := op.matrix.Order
	for level := range lagged.Levels {
		op.matrix.VisitLevel(level, func(observer, source, lag int, z float64) {
			visit(order[observer], order[source], lag, z)
		})
	}
}

// Taps returns Z_k[m, n] for every k below Lags.
func (op *Operator) Taps(m, n int) []float64 {
	taps := make([]float64, op.Lags())
	row, column := op.matrix.Position[m], op.matrix.Position[n]
	for level := range lagged.Levels {
		op.matrix.Visit(level, row/simd.Group, column/lagged.Tile, func(observer, source, lag int, z float64) {
			if observer == row && source == column {
				taps[lag] = z
			}
		})
	}
	return taps
}

// Lag returns Z_k as a dense matrix, for k ≥ 0.
func (op *Operator) Lag(k int) *mat.Dense {
	order := op.matrix.Order
	dense := mat.NewDense(len(order), len(order), nil)
	op.matrix.VisitLevel(lagged.Level(k), func(observer, source, lag int, z float64) {
		if lag == k {
			dense.Set(order[observer], order[source], z)
		}
	})
	return dense
}

// Storage gives package march the taps and the factors of Z₀. Their types are
// internal, and may change.
func (op *Operator) Storage() (*lagged.Matrix, *frontal.Factors) { return op.matrix, op.factors }
