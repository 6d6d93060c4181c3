// Package geom is the remesher's geometry, in arithmetic that gives the same
// bits on every platform.
//
// Go may fuse x*y + z into one rounding, unless the product is converted
// explicitly. So here, and in the packages built on this one, every product in a
// sum is wrapped in float64(…), and the square root is the only inexact function
// that is called. gonum's r3 and kdtree make no such promise, so they are not used.
package geom

import "math"

// Vec is a point or a direction.
type Vec struct{ X, Y, Z float64 }

// Add returns a + b.
func (a Vec) Add(b Vec) Vec { return Vec{X: a.X + b.X, Y: a.Y + b.Y, Z: a.Z + b.Z} }

// Sub returns a − b.
func (a Vec) Sub(b Vec) Vec { return Vec{X: a.X - b.X, Y: a.Y - b.Y, Z: a.Z - b.Z} }

// Scale returns s a.
func (a Vec) Scale(s float64) Vec {
	return Vec{X: float64(s * a.X), Y: float64(s * a.Y), Z: float64(s * a.Z)}
}

// Dot returns a · b.
func (a Vec) Dot(b Vec) float64 { return float64(a.X*b.X) + float64(a.Y*b.Y) + float64(a.Z*b.Z) }

// Cross returns a × b.
func (a Vec) Cross(b Vec) Vec {
	return Vec{
		X: float64(a.Y*b.Z) - float64(a.Z*b.Y),
		Y: float64(a.Z*b.X) - float64(a.X*b.Z),
		Z: float64(a.X*b.Y) - float64(a.Y*b.X),
	}
}

// Norm returns |a|.
func (a Vec) Norm() float64 { return math.Sqrt(a.Dot(a)) }

// Unit returns a/|a|, or zero for zero.
func (a Vec) Unit() Vec {
	if norm := a.Norm(); norm > 0 {
		return a.Scale(1 / norm)
	}
	return Vec{}
}

// Distance returns |a − b|.
func (a Vec) Distance(b Vec) float64 { return a.Sub(b).Norm() }

// Toward returns a + s (b − a).
func (a Vec) Toward(b Vec, s float64) Vec { return a.Add(b.Sub(a).Scale(s)) }

// Lerp returns a + s (b − a).
func Lerp(a, b, s float64) float64 { return a + float64(s*(b-a)) }

// Along returns the s in [0, 1] for which a.Toward(b, s) is nearest to p.
func Along(p, a, b Vec) float64 {
	d := b.Sub(a)
	switch reach, whole := p.Sub(a).Dot(d), d.Dot(d); {
	case reach <= 0:
		return 0
	case reach >= whole:
		return 1
	default:
		return reach / whole
	}
}

// FromSegment returns the distance of p from the segment between a and b.
func FromSegment(p, a, b Vec) float64 { return p.Distance(a.Toward(b, Along(p, a, b))) }
