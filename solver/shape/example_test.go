package shape_test

import (
	"fmt"
	"log"
	"math"

	"github.com/tdie/tdie/solver/shape"
)

func ExampleSphere() {
	for order := 1; order <= 3; order++ {
		m, err := shape.Sphere(1, 0.3, order)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("order %d: %d unknowns, area/4π = %.5f\n", order, m.Unknowns(), m.Area()/(4*math.Pi))
	}
	// Output:
	// order 1: 480 unknowns, area/4π = 0.98127
	// order 2: 480 unknowns, area/4π = 0.99991
	// order 3: 480 unknowns, area/4π = 1.00002
}

func ExampleGradedPlate() {
	for _, ratio := range []float64{1, 4} {
		m, err := shape.GradedPlate(1, 1, 0.1, ratio)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(m.Unknowns(), "unknowns")
	}
	// Output:
	// 280 unknowns
	// 408 unknowns
}
