package shape

import (
	"errors"
	"fmt"
	"math"
)

// Profile is the curve in the (ρ, z) half plane that sweeps out a body of
// revolution about z.
type Profile struct {
	segments []segment
	loop     bool    // it ends where it began, off the axis
	coarsest float64 // the largest size at which a mesh still follows its shape
}

var errNoProfile = errors.New("the profile is empty")

// Radius returns the body's largest ρ.
func (p Profile) Radius() (widest float64) {
	for _, s := range p.segments { // a curved one is widest at an end or in the middle
		widest = max(widest, s.at(0).rho, s.at(0.5).rho, s.at(1).rho)
	}
	return widest
}

// SphereProfile returns the profile of a sphere about the origin.
func SphereProfile(radius float64) (Profile, error) {
	if err := validate(1, dimension{name: "radius", metres: radius}); err != nil {
		return Profile{}, err
	}
	meridianArc := segment{fromAxis: true, toAxis: true, at: func(u float64) profilePoint {
		return profilePoint{rho: radius * math.Sin(math.Pi*min(u, 1-u)), z: -radius * math.Cos(math.Pi*u)}
	}}
	return Profile{segments: []segment{meridianArc}, coarsest: radius}, nil
}

// NacelleProfile returns the profile of [Nacelle].
func NacelleProfile() Profile {
	d := 0.4 * math.Tan(20*math.Pi/180) // the depth of a chamfer
	const coarsest = 0.85               // keeps the aspect under 5 on the lip, which is 0.31 m wide
	body := polyline([]profilePoint{
		{rho: 0, z: 0}, {rho: 1.6 - d, z: 0}, // the base
		{rho: 1.6, z: 0.4}, {rho: 1.6, z: 2.6}, // the outer wall
		{rho: 1.6 - d, z: 3}, {rho: 1 + d, z: 3}, // the lip
		{rho: 1, z: 2.6}, {rho: 1, z: 0.6}, // the inner wall
		{rho: 0, z: 0.6}, // the floor
	}...)
	for _, crease := range []int{1, 4, 5} {
		body[crease-1].sharpEnd, body[crease].sharpStart = true, true
	}
	return Profile{segments: body, coarsest: coarsest}
}

// ConeProfile returns the profile of [Cone].
func ConeProfile(radius, height float64) (Profile, error) {
	if err := validate(1, dimension{name: "radius", metres: radius}, dimension{name: "height", metres: height}); err != nil {
		return Profile{}, err
	}
	return Profile{segments: polyline(profilePoint{rho: 0, z: 0}, profilePoint{rho: radius, z: 0}, profilePoint{rho: 0, z: height}), coarsest: radius}, nil
}

// TorusProfile returns the profile of [Torus].
func TorusProfile(major, minor float64) (Profile, error) {
	if err := validate(1, dimension{name: "the major radius", metres: major}, dimension{name: "the minor radius", metres: minor}); err != nil {
		return Profile{}, err
	}
	if minor >= major {
		return Profile{}, fmt.Errorf("the minor radius, %g m, must be less than the major radius, %g m", minor, major)
	}
	tube := segment{at: func(u float64) profilePoint {
		sin, cos := math.Sincos(2 * math.Pi * u)
		return profilePoint{rho: major + minor*cos, z: minor * sin}
	}}
	const radiiPerEdge = 1.5 // leaves about five rows round the tube
	return Profile{segments: []segment{tube}, loop: true, coarsest: min(radiiPerEdge*minor, major-minor)}, nil
}
