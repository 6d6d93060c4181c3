// Package topology holds the operations on point indices that reading a mesh and
// uniting its solids have in common.
package topology

import "slices"

// Edge is a pair of point indices, the lower first.
type Edge [2]int

// EdgeOf returns the edge between two points.
func EdgeOf(a, b int) Edge { return Edge{min(a, b), max(a, b)} }

// Ends returns the distinct end points of some edges, in rising order.
func Ends(edges []Edge) (ends []int) {
	for _, e := range edges {
		ends = append(ends, e[:]...)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// Sorted returns a triangle's corners in rising order. They identify the triangle
// whichever way it is oriented.
func Sorted(corners [3]int) [3]int {
	slices.Sort(corners[:])
	return corners
}
