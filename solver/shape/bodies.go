package shape

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Nacelle returns the engine nacelle of Nair, Pray and Shanker: a cup about the
// z axis from z = 0 to 3 m, of radius 1.6 m outside and 1 m inside, with a
// floor 0.6 m thick. Its base and lip are chamfered at 20° over 0.4 m.
// It has about 200/size² unknowns.
func Nacelle(size float64, order int) (*mesh.Mesh, error) { return GradedNacelle(size, 1, order) }

// GradedNacelle is [Nacelle] with rows that narrow to about size/ratio at the
// three sharp convex creases, where the current is singular. Aspects grow in
// proportion to ratio, which is from 1 to 100.
func GradedNacelle(size, ratio float64, order int) (*mesh.Mesh, error) {
	if err := cmp.Or(validate(order, dimension{name: "size", metres: size}), validateRatio(ratio)); err != nil {
		return nil, err
	}
	return NacelleProfile().revolve(size, ratio, order)
}

// Cone returns a closed cone with its base in z = 0 and its tip at z = height.
// If height exceeds 3 radii, the aspect at the tip grows with their ratio.
func Cone(radius, height, size float64, order int) (*mesh.Mesh, error) {
	p, err := ConeProfile(radius, height)
	if err != nil {
		return nil, err
	}
	return p.Mesh(size, order)
}

// Torus returns a tube of radius minor round the circle of radius major in z = 0.
func Torus(major, minor, size float64, order int) (*mesh.Mesh, error) {
	p, err := TorusProfile(major, minor)
	if err != nil {
		return nil, err
	}
	return p.Mesh(size, order)
}

// Almond returns the NASA almond (Woo et al. 1993), with its tip at +x and its
// widest section in x = 0. Its sections are ellipses three times as wide in y
// as in z, and triangles are narrower where they turn sharply.
func Almond(length, size float64, order int) (*mesh.Mesh, error) {
	if err := validate(order, dimension{name: "length", metres: length}, dimension{name: "size", metres: size}); err != nil {
		return nil, err
	}
	// The round body whose sections have the same perimeter is meshed, then flattened.
	// The other numbers are those of the almond's published equations.
	const round = 0.709   // that body's radius over the almond's half-width
	const fewestEdges = 8 // along the length
	blunt := segment{fromAxis: true, at: func(u float64) profilePoint {
		sin, cos := math.Sincos(u * math.Pi / 2)
		return profilePoint{rho: round * length * 0.193333 * sin, z: -length * 0.416667 * cos}
	}}
	pointed := segment{toAxis: true, at: func(u float64) profilePoint {
		sin, cos := math.Sincos(u * math.Acos(0.96))
		return profilePoint{rho: round * length * 4.833325 * (cos - 0.96), z: length * 2.083332 * sin}
	}}
	m, err := Profile{segments: []segment{blunt, pointed}, coarsest: length / fewestEdges}.revolve(size, 1, order)
	if err != nil {
		return nil, err
	}
	return m.Transform(func(r r3.Vec) r3.Vec { return r3.Vec{X: r.Z, Y: r.X / round, Z: r.Y / (3 * round)} })
}
