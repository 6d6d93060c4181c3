// Package testbody holds what the solver's specs share.
package testbody

import (
	"flag"

	"gonum.org/v1/gonum/spatial/r3"
	"pgregory.net/rapid"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

// Must returns a fixture, and panics if it could not be made.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Pebble returns a closed body of no symmetry, about 2 m across. A size of 1.2
// gives 30 unknowns, 0.6 gives 120, and 0.4 gives 270.
func Pebble(size float64, order int) *mesh.Mesh {
	return Must(Must(shape.Sphere(1, size, order)).Transform(func(p r3.Vec) r3.Vec {
		return r3.Vec{X: 1.1*p.X + 0.1*p.Y*p.Z, Y: 0.9*p.Y + 0.1*p.X*p.X, Z: p.Z + 0.15*p.X}
	}))
}

// Check runs a property on a few draws. The seed is fixed unless -rapid.seed is given.
func Check(t rapid.TB, draws string, property func(*rapid.T)) {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
	}
	_ = flag.Set("rapid.checks", draws)
	rapid.Check(t, property)
}
