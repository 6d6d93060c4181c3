package mesh_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

func ExampleNew() {
	corners := []r3.Vec{{}, {X: 1}, {Y: 1}, {Z: 1}}
	m, err := mesh.New(1, corners, [][]int{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d unknowns, %.3f m², outward: %t\n", m.Unknowns(), m.Area(), m.Outward())
	// Output: 6 unknowns, 2.366 m², outward: true
}
