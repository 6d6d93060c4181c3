// Package frontal factors a sparse matrix by the multifrontal method, so that
// each solve is a short sequence of sparse products that vectorise and share out.
package frontal

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/mat"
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
	e := eliminator{rows: rows, columns: make([][]Nonzero, len(rows)), local: make([]int, len(rows)), done: make([]bool, len(rows))}
	e.neighbours = make([][]int32, len(rows))
	for i, row := range rows {
		for _, entry := range row {
			e.columns[entry.Column] = append(e.columns[entry.Column], Nonzero{i, entry.Value})
		}
	}
	for i := range rows {
		for _, entry := range slices.Concat(rows[i], e.columns[i]) {
			e.neighbours[i] = append(e.neighbours[i], int32(entry.Column))
		}
		slices.Sort(e.neighbours[i])
		e.neighbours[i] = slices.Compact(e.neighbours[i])
	}
	var fronts []*eliminated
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
	}
	return schedule(len(rows), fronts), nil
}

type eliminator struct {
	rows, columns [][]Nonzero
	neighbours    [][]int32
	local         []int // each unknown's index in the current front
	done          []bool
}

func (e *eliminator) eliminate(ctx context.Context, f *front, children []*eliminated) (*eliminated, error) {
	out := &eliminated{front: f, boundary: e.boundary(f, children)}
	dense := e.gather(out, children)
	s, size := len(f.pivots), len(f.pivots)+len(out.boundary)
	if err := sweep(ctx, dense, s); err != nil {
		return nil, err
	}
	part := func(i, k, j, l int) *mat.Dense { return dense.Slice(i, k, j, l).(*mat.Dense) }
	out.inverse = part(0, s, 0, s)
	if size > s {
		out.upper, out.lower, out.update = part(0, s, s, size), part(s, size, 0, s), part(s, size, s, size)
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

// gather sums the pivots' rows and columns and the children's updates.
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
	}
	return dense
}

// sweep overwrites a front, whose first s unknowns are pivots, with
//
//	F_ss⁻¹        F_ss⁻¹ F_sb
//	F_bs F_ss⁻¹   F_bb − F_bs F_ss⁻¹ F_sb.
func sweep(ctx context.Context, f *mat.Dense, s int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	size, _ := f.Dims()
	part := func(i, k, j, l int) *mat.Dense { return f.Slice(i, k, j, l).(*mat.Dense) }
	var inverse, upper, lower, product mat.Dense
	if err := inverse.Inverse(part(0, s, 0, s)); err != nil {
		return ErrSingular
	}
	part(0, s, 0, s).Copy(&inverse)
	if size == s {
		return nil
	}
	upper.Mul(&inverse, part(0, s, s, size))
	lower.Mul(part(s, size, 0, s), &inverse)
	product.Mul(part(s, size, 0, s), &upper)
	product.Sub(part(s, size, s, size), &product)
	part(0, s, s, size).Copy(&upper)
	part(s, size, 0, s).Copy(&lower)
	part(s, size, s, size).Copy(&product)
	return nil
}
