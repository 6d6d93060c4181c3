package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func rms(x []float64) float64 { return floats.Norm(x, 2) / math.Sqrt(float64(len(x))) }

// maxAbs returns the largest |x_i|, or 0 if x is empty.
func maxAbs(x []float64) (top float64) {
	for _, v := range x {
		if v = math.Abs(v); v > top {
			top = v
		}
	}
	return top
}

// differences returns x_{i+1} − x_i.
func differences(x []float64) []float64 {
	return floats.SubTo(make([]float64, len(x)-1), x[1:], x[:len(x)-1])
}

// increments returns the differences of x times the sign of the last of them, and that sign.
func increments(x []float64) (d []float64, sign float64) {
	d = differences(x)
	sign = math.Copysign(1, d[len(d)-1])
	floats.Scale(sign, d)
	return d, sign
}

// logRatios returns ln(levels_{i+1}/levels_i), which is finite even if a level is 0.
func logRatios(levels []float64) []float64 {
	logs := make([]float64, len(levels))
	for i, v := range levels {
		logs[i] = math.Log(max(v, math.SmallestNonzeroFloat64))
	}
	return differences(logs)
}

// constantSpread is the spread within which rates count as equal.
const constantSpread = 0.03

// spread returns 1 − min x/max x, which is 0 if all are equal. It is infinite unless all are positive.
func spread(x []float64) float64 {
	if !(slices.Min(x) > 0) {
		return math.Inf(1)
	}
	return 1 - slices.Min(x)/slices.Max(x)
}

// slowsDown reports whether each of the last two rates is below the one before. The
// logarithm of a pulse's front is concave, and that of a sum of growing modes is convex.
func slowsDown(rates []float64) bool {
	n := len(rates)
	return rates[n-1] < rates[n-2] && rates[n-2] < rates[n-3] && rates[n-1] < (1-constantSpread)*rates[n-3]
}
