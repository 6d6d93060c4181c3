package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
)

// The backscatter of a sphere of radius 1 m at two frequencies, from one run.
func ExampleSolve() {
	sphere, err := shape.Sphere(1, 0.3, 3)
	if err != nil {
		log.Fatal(err)
	}
	result, err := solver.Solve(context.Background(), solver.Case{
		Mesh:        sphere,
		Wave:        field.Wave{CenterHz: 75e6, BandwidthHz: 70e6},
		Frequencies: []float64{50e6, 100e6},
		Directions:  []field.Direction{{ThetaDeg: 180}},
	}, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.RCS {
		fmt.Printf("%.0f MHz: %.1f m²\n", row.FrequencyHz/1e6, row.RCS())
	}
	// Output:
	// 50 MHz: 11.4 m²
	// 100 MHz: 4.4 m²
}
