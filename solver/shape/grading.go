package shape

import "math"

// grading cuts a line into cells of about size. Towards a sharp end they halve
// from cell to cell, down to about size/ratio.
type grading struct {
	length, size, ratio  float64
	sharpStart, sharpEnd bool
}

// ramp describes how cells grow from a sharp end: their width at a distance x is
// min(size, w₀ + x ln 2). It returns w₀, and the length and the number of cells
// over which the width grows.
func (g grading) ramp() (w0, length, cells float64) {
	w0 = g.size / (1 + (g.ratio-1)/math.Ln2)
	return w0, (g.size - w0) / math.Ln2, math.Log2(g.size / w0)
}

// cellsWithin returns ∫dx/width over a distance x from a sharp end.
func (g grading) cellsWithin(x float64) float64 {
	w0, length, cells := g.ramp()
	if x < length {
		return math.Log2(1 + math.Ln2*x/w0)
	}
	return cells + (x-length)/g.size
}

// distance is the inverse of cellsWithin.
func (g grading) distance(n float64) float64 {
	w0, length, cells := g.ramp()
	if n < cells {
		return w0 * (math.Exp2(n) - 1) / math.Ln2
	}
	return length + (n-cells)*g.size
}

// cells returns the number of cells before rounding.
func (g grading) cells() float64 {
	switch {
	case g.sharpStart && g.sharpEnd:
		return 2 * g.cellsWithin(g.length/2)
	case g.sharpStart || g.sharpEnd:
		return g.cellsWithin(g.length)
	}
	return g.length / g.size
}

// cuts returns the ends of n cells, as fractions of the length from 0 to 1.
func (g grading) cuts(n int) []float64 {
	cuts, step := make([]float64, n+1), g.cells()/float64(n)
	for i := 1; i < n; i++ {
		switch {
		case g.sharpStart && (!g.sharpEnd || 2*i <= n):
			cuts[i] = g.distance(float64(i)*step) / g.length
		case g.sharpEnd:
			cuts[i] = 1 - g.distance(float64(n-i)*step)/g.length
		default:
			cuts[i] = float64(i) / float64(n)
		}
	}
	cuts[n] = 1
	return cuts
}
