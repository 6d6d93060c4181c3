// Package reduce maps, filters and reduces slices. Its extremes are NaN if any value is,
// where gonum's floats.Max and floats.Min pass over a NaN.
package reduce

import "math"

// Map returns f of each item.
func Map[T any](items []T, f func(T) float64) []float64 {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = f(item)
	}
	return values
}

// Largest returns the largest f of any item. It is NaN if one is, or if there is no item.
func Largest[T any](items []T, f func(T) float64) float64 {
	if len(items) == 0 {
		return math.NaN()
	}
	largest := math.Inf(-1)
	for _, item := range items {
		largest = max(largest, f(item))
	}
	return largest
}

// Least returns the least f of any item. It is NaN if one is, or if there is no item.
func Least[T any](items []T, f func(T) float64) float64 {
	return -Largest(items, func(item T) float64 { return -f(item) })
}

// Where returns the items that pass a test.
func Where[S ~[]T, T any](items S, keep func(T) bool) (kept S) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// EveryNth returns the values at 0, n, 2n and so on.
func EveryNth(values []float64, n int) (kept []float64) {
	for i := 0; i < len(values); i += n {
		kept = append(kept, values[i])
	}
	return kept
}

// Count returns 1 if the condition holds, and 0 if not.
func Count(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
