package check_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tdie/tdie/verify/check"
)

// A case records each number with its limit and the reason for it, and a wrong
// input that must miss. Package certify runs it and gives the verdict.
func ExampleCase() {
	const x, limit = 0.1, 0.1 * 0.1 * 0.1 / 6
	small := check.Case{Name: "small angle", Inputs: fmt.Sprint(x), Run: func(_ context.Context, r *check.Recorder) error {
		r.Measure("error of x", "", math.Abs(x-math.Sin(x)), check.AtMost(limit, "Taylor's remainder"))
		r.Measure("error of tan x", "", math.Abs(math.Tan(x)-math.Sin(x)), check.Above(limit, "a wrong function must miss"), check.Control())
		return nil
	}}
	var r check.Recorder
	if err := small.Run(context.Background(), &r); err != nil {
		log.Fatal(err)
	}
	for _, m := range r.Recorded().Measurements {
		fmt.Printf("%s: %.3e %s %.3e\n", m.Name, m.Value, m.Limit.Relation, m.Limit.Bound)
	}
	// Output:
	// error of x: 1.666e-04 <= 1.667e-04
	// error of tan x: 5.013e-04 > 1.667e-04
}

func ExampleCatalogue() {
	for _, c := range check.Catalogue()[:3] {
		fmt.Printf("%s: %s (built in: %t)\n", c.ID, c.Title, c.BuiltIn)
	}
	// Output:
	// bessel: Bessel bound (built in: true)
	// truncation: Truncation of the separable expansion (built in: true)
	// mie: Mie series (built in: true)
}
