// Package frontal factors a sparse matrix by the multifrontal method, in an order from
// nested dissection. The solver uses it for Z₀.
//
// A front is a dense matrix on a set of unknowns that are eliminated together, its
// pivots, and on the later unknowns that they are coupled to, its boundary. The fronts
// form a tree. A solve goes up the tree and down again, in one sparse product for each
// height, which vector kernels and threads can share.
package frontal

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver/internal/memory"
)

// ErrSingular is returned for a matrix that cannot be factored.
var ErrSingular = errors.New("the matrix is singular")

// Nonzero is a value in a row of a sparse matrix.
type Nonzero struct {
	Column int
	Value  float64
}

// eliminated is a front F, split into its pivots s and the later unknowns b.
type eliminated struct {
	*front
	boundary []int
	inverse  *mat.Dense // F_ss⁻¹
	lower    *mat.Dense // F_bs F_ss⁻¹
	upper    *mat.Dense // F_ss⁻¹ F_sb
	update   *mat.Dense // F_bb − F_bs F_ss⁻¹ F_sb, until the parent takes it
}

// Factor returns the factors of the square matrix with the given rows. Pivots
// are exchanged only within a front, which suits a nearly definite matrix.
func Factor(ctx context.Context, rows [][]Nonzero) (*Factors, error) {
	e := newEliminator(rows)
	var fronts []*eliminated
	var garbage memory.Garbage
	byFront := map[*front]*eliminated{}
	for _, f := range dissect(e.neighbours) {
		var children []*eliminated
		for _, child := range f.children {
			children = append(children, byFront[child])
		}
		done, err := e.eliminate(ctx, f, children)
		if err != nil {
			return nil, err
		}
		byFront[f], fronts = done, append(fronts, done)
		// A front and its update both end as garbage, at 8 bytes an entry each.
		size := int64(len(f.pivots) + len(done.boundary))
		garbage.Add(16 * size * size)
	}
	return schedule(len(rows), fronts), nil
}

// eliminator is a matrix as it is being factored.
type eliminator struct {
	rows, columns [][]Nonzero
	neighbours    [][]int32 // the pattern of A + Aᵀ
	local         []int     // each unknown's index in the current front
	done          []bool    // whether each unknown has been eliminated
}

func newEliminator(rows [][]Nonzero) *eliminator {
	n := len(rows)
	e := &eliminator{rows: rows, columns: make([][]Nonzero, n), neighbours: make([][]int32, n), local: make([]int, n), done: make([]bool, n)}
	for i, row := range rows {
		e.columns[i] = make([]Nonzero, 0, len(row)) // exact, if the pattern is symmetric
	}
	for i, row := range rows {
		for _, entry := range row {
			e.columns[entry.Column] = append(e.columns[entry.Column], Nonzero{Column: i, Value: entry.Value})
		}
	}
	var both []int32
	for i := range rows {
		both = both[:0]
		for _, entries := range [][]Nonzero{rows[i], e.columns[i]} {
			for _, entry := range entries {
				both = append(both, int32(entry.Column))
			}
		}
		slices.Sort(both)
		e.neighbours[i] = slices.Clone(slices.Compact(both))
	}
	return e
}

func (e *eliminator) eliminate(ctx context.Context, f *front, children []*eliminated) (*eliminated, error) {
	out := &eliminated{front: f, boundary: e.boundary(f, children)}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := out.factor(e.gather(out, children)); err != nil {
		return nil, err
	}
	for _, v := range f.pivots {
		e.done[v] = true
	}
	return out, nil
}

// boundary returns the later unknowns that the pivots are coupled to.
func (e *eliminator) boundary(f *front, children []*eliminated) (boundary []int) {
	for _, v := range f.pivots {
		for _, w := range e.neighbours[v] {
			boundary = append(boundary, int(w))
		}
	}
	for _, child := range children {
		boundary = append(boundary, child.boundary...)
	}
	slices.Sort(boundary)
	return slices.Clone(slices.DeleteFunc(slices.Compact(boundary), func(v int) bool {
		_, pivot := slices.BinarySearch(f.pivots, v)
		return pivot || e.done[v]
	}))
}

// gather assembles a front from the pivots' rows and columns and the children's
// updates.
func (e *eliminator) gather(f *eliminated, children []*eliminated) *mat.Dense {
	members := slices.Concat(f.pivots, f.boundary)
	for i, v := range members {
		e.local[v] = i
	}
	dense := mat.NewDense(len(members), len(members), nil)
	for i, v := range f.pivots {
		for _, entry := range e.rows[v] {
			if !e.done[entry.Column] {
				dense.Set(i, e.local[entry.Column], entry.Value)
			}
		}
		for _, entry := range e.columns[v] {
			if !e.done[entry.Column] {
				dense.Set(e.local[entry.Column], i, entry.Value)
			}
		}
	}
	for _, child := range children {
		for i, v := range child.boundary {
			row := dense.RawRowView(e.local[v])
			for j, value := range child.update.RawRowView(i) {
				row[e.local[child.boundary[j]]] += value
			}
		}
		child.update = nil
	}
	return dense
}

// factor eliminates the pivots of a front, which come first in it, and leaves the Schur
// complement as its update.
func (f *eliminated) factor(dense *mat.Dense) error {
	s, size := len(f.pivots), len(f.pivots)+len(f.boundary)
	if f.inverse = new(mat.Dense); f.inverse.Inverse(dense.Slice(0, s, 0, s)) != nil {
		return ErrSingular
	}
	if size == s {
		return nil
	}
	f.upper, f.lower, f.update = new(mat.Dense), new(mat.Dense), new(mat.Dense)
	f.upper.Mul(f.inverse, dense.Slice(0, s, s, size))
	f.lower.Mul(dense.Slice(s, size, 0, s), f.inverse)
	f.update.Mul(dense.Slice(s, size, 0, s), f.upper)
	f.update.Sub(dense.Slice(s, size, s, size), f.update)
	return nil
}
