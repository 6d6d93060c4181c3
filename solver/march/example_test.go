package march_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

// The pieces that solver.Solve puts together: a mesh, its operator, a right-hand
// side and a march.
func Example() {
	const step = 1e-9
	plate, err := shape.Plate(1, 1, 0.25)
	if err != nil {
		log.Fatal(err)
	}
	op, err := operator.Assemble(context.Background(), plate, operator.Config{TimeStep: step})
	if err != nil {
		log.Fatal(err)
	}
	marcher, err := march.New(op, march.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer marcher.Close()
	surface := field.NewSurface(plate)
	wave := surface.Excitation(field.Wave{CenterHz: 30e6, BandwidthHz: 20e6}, step, 1, 0)
	rhs, peak := make([]float64, op.Unknowns()), 0.0
	for i := range wave.Steps() {
		wave.At(i, rhs, 1)
		peak = max(peak, surface.Norm(marcher.Step(rhs)))
	}
	fmt.Printf("%d unknowns, %d lags, largest ‖P‖ %.1f V\n", op.Unknowns(), op.Lags(), peak)
	// Output: 40 unknowns, 7 lags, largest ‖P‖ 0.9 V
}
