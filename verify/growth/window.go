package growth

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	windows  = 5 // consecutive and of equal width, over which a trend is sought
	minWidth = 8 // steps in a window
)

// lastWindows reduces each of the last windows of the given width to one number.
func lastWindows(x []float64, width int, reduce func([]float64) float64) []float64 {
	return blocks(x[len(x)-windows*width:], width, reduce)
}

// lastMeans returns the tapered means of the last windows of a width.
func lastMeans(x []float64, width int) []float64 { return lastWindows(x, width, newTaper(width).mean) }

// blocks reduces each whole block of the given width to one number.
func blocks(x []float64, width int, reduce func([]float64) float64) []float64 {
	out := make([]float64, 0, len(x)/width)
	for block := range slices.Chunk(x[:len(x)/width*width], width) {
		out = append(out, reduce(block))
	}
	return out
}

// widths yields the time scales that are searched. The first width makes the windows
// cover all the late steps, and each is ¾ of the one before, down to the shortest.
func (s *series) widths(shortest int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for width := s.late() / windows; width >= max(shortest, minWidth); width = width * 3 / 4 {
			if !yield(width) {
				return
			}
		}
	}
}

// coversHalf reports whether the last windows of a width span half the late steps.
func (s *series) coversHalf(width int) bool { return windows*width >= s.late()/2 }

// detunedWidths returns two slightly narrower widths. An oscillation whose period divides
// the given width has the same phase in each of its windows, but seldom in theirs.
func detunedWidths(width int) []int {
	return []int{max(width*6/7, minWidth), max(width*12/13, minWidth)}
}

// taper is a sin⁴ window function, whose weights sum to 1. Its side lobes fall as
// the fifth power of frequency, so little of an oscillation leaks into a mean.
type taper []float64

func newTaper(width int) taper {
	w := make(taper, width)
	for i := range w {
		sin := math.Sin(math.Pi * (float64(i) + 0.5) / float64(width))
		w[i] = sin * sin * sin * sin
	}
	floats.Scale(1/floats.Sum(w), w)
	return w
}

// mean returns the weighted mean of the end of x. It is exact for a constant.
func (w taper) mean(x []float64) float64 {
	x = x[len(x)-len(w):]
	mean := 0.0
	for i, v := range x {
		mean += w[i] * (v - x[0])
	}
	return x[0] + mean
}

// rmsAbout returns the weighted RMS of the end of x about a centre, without overflow.
func (w taper) rmsAbout(x []float64, centre float64) float64 {
	const tiny = 0x1p-1000 // keeps a window of zeros from dividing by zero
	x = x[len(x)-len(w):]
	size, sum := max(maxAbs(x), math.Abs(centre), tiny), 0.0
	for i, v := range x {
		d := (v - centre) / size
		sum += w[i] * d * d
	}
	return size * math.Sqrt(sum)
}

// rms returns the weighted RMS of the end of x.
func (w taper) rms(x []float64) float64 { return w.rmsAbout(x, 0) }
