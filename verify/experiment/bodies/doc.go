// Package bodies solves the kinds of mesh that users bring: junctions, curved
// elements, several bodies, slivers, and bodies far from the origin. Each goes
// through the reader of mesh files.
package bodies
