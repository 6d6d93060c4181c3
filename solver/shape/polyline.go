package shape

import (
	"fmt"
	"math"
	"slices"
)

// MaxCorners is the most corners that a profile may have.
const MaxCorners = 2000

// NewProfile returns the profile with straight sides between corners (ρ, z), given
// in either direction. The body is closed if both ends are on the axis, or if the
// last corner repeats the first. Any other end is a free edge. The profile must not
// touch itself, nor the axis between its ends.
func NewProfile(corners [][2]float64) (Profile, error) {
	if len(corners) < 2 || len(corners) > MaxCorners {
		return Profile{}, fmt.Errorf("a profile needs from 2 to %d corners (ρ, z), not %d", MaxCorners, len(corners))
	}
	points, extent, widest := make([]profilePoint, len(corners)), 0.0, 0.0
	for i, c := range corners {
		if !(math.Abs(c[0]) <= maxLength && math.Abs(c[1]) <= maxLength) {
			return Profile{}, fmt.Errorf("corner %d of the profile must be finite and within %g m, not (%g, %g)", i+1, maxLength, c[0], c[1])
		}
		points[i] = profilePoint{rho: c[0], z: c[1]}
		extent, widest = max(extent, points[i].distance(points[0]), c[0]), max(widest, c[0])
	}
	// Corners that were computed, such as sin π, miss the axis and each other by rounding.
	const rounding = 1e-9 // of the profile's extent
	touching, last := rounding*extent, len(points)-1
	for i := range points {
		if math.Abs(points[i].rho) <= touching {
			points[i].rho = 0
		}
	}
	loop := last > 1 && points[0].rho > 0 && points[0].distance(points[last]) <= touching
	if loop {
		points[last] = points[0]
	}
	if err := checkCorners(points, touching); err != nil {
		return Profile{}, err
	}
	if err := checkSides(points, loop, touching); err != nil {
		return Profile{}, err
	}
	if err := validate(1, dimension{name: "the profile's largest radius", metres: widest}); err != nil {
		return Profile{}, err
	}
	var area float64 // ∮ρ dz is positive if the profile runs anticlockwise
	for i := range last {
		area += (points[i].rho + points[i+1].rho) * (points[i+1].z - points[i].z)
	}
	if area < 0 {
		slices.Reverse(points)
	}
	return Profile{segments: polyline(points...), loop: loop, coarsest: widest}, nil
}

// checkCorners refuses a repeated corner, and a profile that meets the axis between
// its ends. Points within the distance touching count as one.
func checkCorners(points []profilePoint, touching float64) error {
	for i, p := range points {
		switch {
		case p.rho < 0:
			return fmt.Errorf("the profile crosses the axis: corner %d has ρ = %g, which must not be negative", i+1, p.rho)
		case i > 0 && p.distance(points[i-1]) <= touching:
			return fmt.Errorf("corners %d and %d of the profile are the same point, (%g, %g)", i, i+1, p.rho, p.z)
		case i > 0 && p.rho == 0 && points[i-1].rho == 0:
			return fmt.Errorf("the profile runs along the axis from corner %d to corner %d, which sweeps no surface: leave that side out", i, i+1)
		}
	}
	for i, p := range points[1 : len(points)-1] {
		if p.rho == 0 && points[i+2].rho > 0 {
			return fmt.Errorf("the profile touches the axis at corner %d, z = %g: only its ends may", i+2, p.z)
		}
	}
	return nil
}

// checkSides refuses a profile of which two sides cross or touch.
func checkSides(points []profilePoint, loop bool, touching float64) error {
	sides := len(points) - 1
	for i := range sides {
		for j := i + 1; j < sides; j++ {
			a, b, c, d := points[i], points[i+1], points[j], points[j+1]
			var gap float64 // between the sides, apart from a shared corner; 0 if they cross
			switch {
			case j == i+1:
				gap = min(a.distanceToSide(c, d), d.distanceToSide(a, b))
			case loop && i == 0 && j == sides-1:
				gap = min(b.distanceToSide(c, d), c.distanceToSide(a, b))
			case !straddles(a, b, c, d, touching) || !straddles(c, d, a, b, touching):
				gap = min(a.distanceToSide(c, d), b.distanceToSide(c, d), c.distanceToSide(a, b), d.distanceToSide(a, b))
			}
			if gap <= touching {
				return fmt.Errorf("the profile crosses or touches itself: the side from corner %d to %d meets the side from corner %d to %d", i+1, i+2, j+1, j+2)
			}
		}
	}
	return nil
}

// straddles reports whether c and d lie clear of the line through a and b, on opposite sides.
func straddles(a, b, c, d profilePoint, touching float64) bool {
	height := func(p profilePoint) float64 {
		return ((b.rho-a.rho)*(p.z-a.z) - (b.z-a.z)*(p.rho-a.rho)) / a.distance(b)
	}
	return min(height(c), height(d)) < -touching/2 && max(height(c), height(d)) > touching/2
}

// distanceToSide returns the distance from p to the straight side from a to b.
func (p profilePoint) distanceToSide(a, b profilePoint) float64 {
	rho, z := b.rho-a.rho, b.z-a.z
	t := min(max(((p.rho-a.rho)*rho+(p.z-a.z)*z)/(rho*rho+z*z), 0), 1)
	return p.distance(profilePoint{rho: a.rho + t*rho, z: a.z + t*z})
}
