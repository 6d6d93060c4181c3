package result

import "math"

// Thin returns a curve of at most n of the points (x[i], y[i]), in order, with
// the envelope of the whole: it keeps both ends, and the lowest and highest
// point of each run of neighbours. A run with non-finite values keeps the first
// of them in place of its lowest. A nil x stands for 0, 1, 2, …; an n below 4
// counts as 4. About 1,000 points fill a figure.
func Thin(x, y []float64, n int) Curve {
	if x != nil {
		y = y[:min(len(x), len(y))]
	}
	var c Curve
	keep := func(i int) {
		at := float64(i)
		if x != nil {
			at = x[i]
		}
		c.X, c.Y = append(c.X, Number(at)), append(c.Y, Number(y[i]))
	}
	if n = max(n, 4); len(y) <= n {
		for i := range y {
			keep(i)
		}
		return c
	}
	keep(0)
	inner, runs := len(y)-2, (n-2)/2
	for r := range runs {
		from, to := 1+r*inner/runs, 1+(r+1)*inner/runs
		low, high := extremes(y[from:to])
		keep(from + min(low, high))
		if low != high {
			keep(from + max(low, high))
		}
	}
	keep(len(y) - 1)
	return c
}

// Named returns the curve with the given name and style, as in
// Thin(t, norm, 1000).Named("Separable", "").
func (c Curve) Named(name string, style Style) Curve {
	c.Name, c.Style = name, style
	return c
}

// extremes returns where y is lowest, or first not finite, and where it is highest.
func extremes(y []float64) (low, high int) {
	least, most, broken := math.Inf(1), math.Inf(-1), -1
	for i, v := range y {
		if !Number(v).Finite() {
			if broken < 0 {
				broken = i
			}
			continue
		}
		if v < least {
			least, low = v, i
		}
		if v > most {
			most, high = v, i
		}
	}
	if broken >= 0 {
		low = broken
	}
	return low, high
}
