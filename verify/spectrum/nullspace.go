package spectrum

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// pivot is a row of an echelon form: 1 in its own column, 0 in the earlier pivots'.
type pivot struct {
	row    []float64
	column int
}

// echelon is Gaussian elimination with threshold pivoting, in place. It leaves out the
// rows with nothing left above the tolerance. A small pivot would magnify the rounding in
// later rows, so a row waits until its largest entry passes a threshold that halves each sweep.
func echelon(progress progressFunc, rows [][]float64, tolerance float64) (pivots []pivot, err error) {
	const block = 32 // rows that share each sweep over the pivots
	eliminate := func(p pivot, rows [][]float64) {
		for _, row := range rows {
			if factor := row[p.column]; factor != 0 {
				floats.AddScaled(row, -factor, p.row)
			}
		}
	}
	for threshold := 1.0; threshold > tolerance; {
		threshold = max(threshold/2, tolerance)
		var waiting [][]float64
		for batch := range slices.Chunk(rows, block) {
			if err := progress.report("finding static modes", len(pivots), len(rows[0])); err != nil {
				return nil, err
			}
			for _, p := range pivots {
				eliminate(p, batch)
			}
			for i, row := range batch {
				column := floats.MaxIdx(row)
				if lowest := floats.MinIdx(row); -row[lowest] > row[column] {
					column = lowest
				}
				if math.Abs(row[column]) <= threshold {
					waiting = append(waiting, row)
					continue
				}
				floats.Scale(1/row[column], row)
				row[column] = 1
				pivots = append(pivots, pivot{row: row, column: column})
				eliminate(pivots[len(pivots)-1], batch[i+1:])
			}
		}
		rows = waiting
	}
	return pivots, nil
}

// nullSpace returns an orthonormal basis of the null space of a matrix, given by its rows.
// It overwrites the rows.
func nullSpace(progress progressFunc, rows [][]float64, tolerance float64) ([][]float64, error) {
	pivots, err := echelon(progress, rows, tolerance)
	if err != nil {
		return nil, err
	}
	n := len(rows[0])
	hasPivot := make([]bool, n)
	for _, p := range pivots {
		hasPivot[p.column] = true
	}
	var basis [][]float64
	for free := range n {
		if err := progress.report("finding static modes", len(pivots)+len(basis), n); err != nil {
			return nil, err
		}
		if hasPivot[free] {
			continue
		}
		v := make([]float64, n)
		v[free] = 1
		for i := len(pivots) - 1; i >= 0; i-- {
			v[pivots[i].column] = -floats.Dot(pivots[i].row, v)
		}
		for _, u := range basis {
			floats.AddScaled(v, -floats.Dot(u, v), u)
		}
		floats.Scale(1/norm(v), v)
		basis = append(basis, v)
	}
	return basis, nil
}
