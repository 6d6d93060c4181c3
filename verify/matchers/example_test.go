package matchers_test

import (
	"context"
	"fmt"
	"math"
	"os"

	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/growth"
	. "github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/mie"
)

// rayleighRCS and ringDown stand for the other project's solver. The first is
// the E-plane cross section of a small conducting sphere.
func rayleighRCS(radius, hz, thetaDeg float64) float64 {
	ka := 2 * math.Pi * hz / 299792458 * radius
	return math.Pi * radius * radius * math.Pow(ka, 4) * math.Pow(2*math.Cos(thetaDeg*math.Pi/180)-1, 2)
}

func ringDown(rate float64) growth.Trace {
	t, last := growth.Trace{PulseSteps: 100}, 0.0
	for i := range 2000 {
		j := math.Exp(rate*float64(i)) * math.Sin(float64(i)/3)
		t.Norm, t.Change, last = append(t.Norm, math.Abs(j)), append(t.Change, math.Abs(j-last)), j
	}
	return t
}

// Another project tests its own solver with the Mie series, the growth measure,
// goldens and the matchers. In a test, g is NewWithT(t).
func Example() {
	g := NewGomega(func(message string, _ ...int) { fmt.Println(message) })

	sphere, err := mie.New(1, 1e6)
	g.Expect(err).NotTo(HaveOccurred())
	ours := []float64{rayleighRCS(1, 1e6, 0), rayleighRCS(1, 1e6, 180)}
	g.Expect(ours).To(MatchRCS([]float64{sphere.RCS(0, 0), sphere.RCS(180, 0)}, 0.01, 0.02))

	g.Expect(growth.Measure(ringDown(-0.002))).To(BeStable())
	g.Expect(growth.Measure(ringDown(+0.002))).NotTo(BeStable())

	// A check of its own, with goldens in a folder such as testdata/goldens.
	dir, err := os.MkdirTemp("", "goldens")
	g.Expect(err).NotTo(HaveOccurred())
	defer func() { _ = os.RemoveAll(dir) }()
	rate := -0.002
	suite := certify.Suite{Goldens: golden.Dir(dir), Checks: []check.Check{{ID: "cavity", Cases: []check.Case{{
		Name: "ring-down", Inputs: "2000 steps",
		Run: func(_ context.Context, r *check.Recorder) error {
			r.Measure("growth rate", "1/step", growth.Measure(ringDown(rate)).Rate,
				check.Below(0, "the cavity radiates"), check.Pinned(1e-6, 0))
			return nil
		},
	}}}}}

	// Bless once, behind a flag of the project's own, and commit the folder.
	if ci, set := os.LookupEnv("CI"); set && os.Unsetenv("CI") == nil {
		defer func() { _ = os.Setenv("CI", ci) }() // only so that this example runs anywhere
	}
	ctx := context.Background()
	run, err := suite.Run(ctx, certify.Options{})
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(suite.Bless(run, certify.BlessOptions{Reason: "First goldens"})).Error().NotTo(HaveOccurred())

	g.Expect(suite.RunCase(ctx, "cavity", "ring-down", 0)).To(Hold())
	rate *= 1.001
	fmt.Println("after a change of 0.1%:", suite.RunCase(ctx, "cavity", "ring-down", 0).Verdict)
	// Output: after a change of 0.1%: drift
}
