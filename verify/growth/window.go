package growth

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// windows is the number of equal windows in which a trend is sought.
const windows = 5

// tail reduces each of the last windows of the given width to one number.
func tail(x []float64, width int, reduce func([]float64) float64) []float64 {
	return blocks(x[len(x)-windows*width:], width, reduce)
}

// blocks reduces each whole block of the given width to one number.
func blocks(x []float64, width int, reduce func([]float64) float64) []float64 {
	out := make([]float64, 0, len(x)/width)
	for block := range slices.Chunk(x[:len(x)/width*width], width) {
		out = append(out, reduce(block))
	}
	return out
}

// widths yields window widths, from those that cover all the steps after the
// pulse down to the shortest.
func (s *series) widths(shortest int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for width := s.late() / windows; width >= max(shortest, 8); width = width * 3 / 4 {
			if !yield(width) {
				return
			}
		}
	}
}

func rms(x []float64) float64 { return floats.Norm(x, 2) / math.Sqrt(float64(len(x))) }

func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }

// smoothMean is the mean under a sin⁴ taper, through which oscillations leak
// only as the fifth power of their period.
func smoothMean(x []float64) float64 {
	n, mean := float64(len(x)), 0.0
	for i, v := range x {
		sin := math.Sin(math.Pi * (float64(i) + 0.5) / n)
		mean += (v - x[0]) * (sin * sin * sin * sin / (0.375 * n))
	}
	return x[0] + mean
}

func differences(x []float64) []float64 {
	return floats.SubTo(make([]float64, len(x)-1), x[1:], x[:len(x)-1])
}

// gains returns the logarithms of the ratios of consecutive levels, each taken
// to be at least floor.
func gains(levels []float64, floor float64) []float64 {
	logs := make([]float64, len(levels))
	for i, v := range levels {
		logs[i] = math.Log(max(v, floor, math.SmallestNonzeroFloat64))
	}
	return differences(logs)
}

// even reports whether all of x is positive and within a share of its largest.
func even(x []float64, share float64) bool {
	return slices.Min(x) > 0 && slices.Min(x) >= share*slices.Max(x)
}

// sustained reports whether all of x exceeds least, and its last is near its
// largest: an exponential keeps its pace, where a beat or a pulse slackens.
func sustained(x []float64, least float64) bool {
	return slices.Min(x) > least && x[len(x)-1] >= 0.7*slices.Max(x)
}
