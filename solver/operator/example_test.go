package operator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

// Two unknowns interact only over the few steps that light takes between them.
func ExampleAssemble() {
	plate, err := shape.Plate(2, 0.5, 0.25)
	if err != nil {
		log.Fatal(err)
	}
	op, err := operator.Assemble(context.Background(), plate, operator.Config{TimeStep: 0.7e-9})
	if err != nil {
		log.Fatal(err)
	}
	var lags []int
	for k, z := range op.Taps(0, op.Unknowns()-1) {
		if z != 0 {
			lags = append(lags, k)
		}
	}
	fmt.Println("N up to", op.Stats().MaxOrder, "and lags", lags)
	// Output: N up to 7 and lags [5 6 7 8 9 10 11]
}
