package surface

import "math"

// Scale holds the rules that turn the size asked for into local lengths.
type Scale struct {
	// Size is the edge length where nothing calls for less.
	Size float64
	// Refinement divides every length that the rules give.
	Refinement float64
	// Rim divides the length along a free edge.
	Rim float64
	// Curved says that the new triangles will bend with the surface.
	Curved bool
}

const (
	// sagShare is how far a typical edge may leave the surface, as a share of the size.
	sagShare = 1.0 / 32
	// curvedSags times that is allowed for the chord of an edge that will be curved.
	curvedSags = 2
	// maxTurn is the angle of arc that a typical edge may span: ten make a circle.
	maxTurn = 0.6
	// negligibleShare of the size is a distance that never matters.
	negligibleShare = 1e-3
)

// Edge returns the edge length where nothing calls for less.
func (s Scale) Edge() float64 { return s.Size / s.Refinement }

// Sag returns how far the chord of a typical edge may lie from the surface.
func (s Scale) Sag() float64 {
	sag := sagShare * s.Size / (s.Refinement * s.Refinement)
	if s.Curved {
		return curvedSags * sag
	}
	return sag
}

// Turn returns the angle of arc that a typical edge may span.
func (s Scale) Turn() float64 { return maxTurn / s.Refinement }

// Negligible returns a distance from the surface that is always allowed.
func (s Scale) Negligible() float64 { return negligibleShare * s.Size / (s.Refinement * s.Refinement) }

// OnArc returns the edge length on an arc of the given radius. A chord c lies
// c²/8r from its arc.
func (s Scale) OnArc(radius, sag float64) float64 {
	return min(s.Edge(), s.Turn()*radius, math.Sqrt(8*sag*radius))
}

// AlongStrip returns the edge length along a strip that is one triangle wide, such
// as a fillet or the rim of a thin plate. Equilateral triangles there would
// outnumber all the others. So the length is a quarter of the size until the
// triangles are 9 times as long as wide, and then falls as √width.
func (s Scale) AlongStrip(width float64) float64 {
	const edgesPerSize = 4
	const rootFactor = 1.5 // √(9/4), at which the two rules meet
	return min(s.Size/edgesPerSize, rootFactor*math.Sqrt(s.Size*width)) / s.Refinement
}
