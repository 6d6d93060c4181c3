package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// meridian is a point of the half plane that is revolved about z.
type meridian struct{ rho, z float64 }

func (p meridian) distance(q meridian) float64 { return math.Hypot(q.rho-p.rho, q.z-p.z) }

func (p meridian) turned(phi float64) r3.Vec {
	sin, cos := math.Sincos(phi)
	return r3.Vec{X: p.rho * cos, Y: p.rho * sin, Z: p.z}
}

// segment is a smooth piece of a profile, which runs anticlockwise round the
// metal in the (ρ, z) plane: from the axis to the axis, or in a loop.
type segment struct {
	at                   func(u float64) meridian // u from 0 to 1
	fromAxis, toAxis     bool
	sharpStart, sharpEnd bool // ends that a graded mesh is refined towards
}

func polyline(points ...meridian) []segment {
	segments := make([]segment, len(points)-1)
	for i := range segments {
		p, q := points[i], points[i+1]
		segments[i] = segment{fromAxis: p.rho == 0, toAxis: q.rho == 0, at: func(u float64) meridian {
			return meridian{p.rho + u*(q.rho-p.rho), p.z + u*(q.z-p.z)}
		}}
	}
	return segments
}

// arc returns the segment's length, and the u at each fraction of that length.
// Both only space the rings, so a polygon is accurate enough.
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
