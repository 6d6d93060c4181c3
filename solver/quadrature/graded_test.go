package quadrature_test

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/quadrature"
)

// Over the reference triangle, ∫ uv = 1/24 and ∫ ln u = −3/4.
func ExampleGraded() {
	var polynomial, logarithm float64
	for _, p := range quadrature.Graded(8) {
		polynomial += p.W * p.At[1] * p.At[2]
		logarithm += p.W * math.Log(p.At[1])
	}
	fmt.Printf("%.12f %.3f\n", 24*polynomial, logarithm)
	// Output: 1.000000000000 -0.750
}

// The weights of every rule sum to 1.
func ExampleGauss_weights() {
	var worst float64
	for n := 1; n <= 128; n++ {
		var sum float64
		for _, node := range quadrature.Gauss(n) {
			sum += node.W
		}
		worst = max(worst, math.Abs(sum-1))
	}
	fmt.Println(worst < 1e-13)
	// Output: true
}
