package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// profilePoint is a point of the (ρ, z) half plane, which is revolved about z.
type profilePoint struct{ rho, z float64 }

func (p profilePoint) distance(q profilePoint) float64 { return math.Hypot(q.rho-p.rho, q.z-p.z) }

// atAzimuth returns the point in space at the azimuth phi.
func (p profilePoint) atAzimuth(phi float64) r3.Vec {
	sin, cos := math.Sincos(phi)
	return r3.Vec{X: p.rho * cos, Y: p.rho * sin, Z: p.z}
}

// segment is a smooth piece of a profile, which runs anticlockwise round the
// metal in the (ρ, z) plane: from the axis to the axis, or in a loop.
type segment struct {
	at                   func(u float64) profilePoint // u from 0 to 1
	fromAxis, toAxis     bool
	sharpStart, sharpEnd bool // ends that a graded mesh is refined towards
}

// polyline returns the straight segments between points.
func polyline(points ...profilePoint) []segment {
	segments := make([]segment, len(points)-1)
	for i := range segments {
		p, q := points[i], points[i+1]
		segments[i] = segment{fromAxis: p.rho == 0, toAxis: q.rho == 0, at: func(u float64) profilePoint {
			return profilePoint{rho: p.rho + u*(q.rho-p.rho), z: p.z + u*(q.z-p.z)}
		}}
	}
	return segments
}

// arc returns the segment's length, and a function that gives the u at a fraction of
// that length. They serve only to space the rings, so a polygon is accurate enough.
func (s segment) arc() (length float64, parameter func(fraction float64) float64) {
	const chords = 512
	along := make([]float64, chords+1)
	for i := range chords {
		along[i+1] = along[i] + s.at(float64(i)/chords).distance(s.at(float64(i+1)/chords))
	}
	return along[chords], func(fraction float64) float64 {
		x := fraction * along[chords]
		i, _ := slices.BinarySearch(along[1:chords], x)
		return (float64(i) + (x-along[i])/(along[i+1]-along[i])) / chords
	}
}
