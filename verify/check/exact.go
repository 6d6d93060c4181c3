package check

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/exact"
)

func exactCheck() Check {
	return Check{
		ID:    "exact",
		Title: "Exact integration",
		Claim: "Integration over the arcs cut by each light sphere matches brute force, and the separable " +
			"operator and its currents converge to it.",
		Formula: "Z_k(N, quadrature) → Z_k(exact)",
		Cases: []Case{
			exactBruteForce("brute force", Quick, 0.4, 14, 3),
			exactBruteForce("brute force, refined", Standard, 3, 28, operator.MaxRefine),
			{
				Name:        "grazing spheres",
				Description: "A cube whose time steps put light spheres through corners, and tangent to edges and faces.",
				Cost:        0.1,
				Inputs:      "cube of side 3 m, 12 triangles; cΔt = 1, √2, √5 m; α = 0.5",
				Run:         runExactGrazing,
			},
			exactConvergence("convergence", Quick, 0.7, 4, []exactLevel{{7, 0}, {15, 1}}),
			exactConvergence("convergence to N = 31", Standard, 4, operator.MaxRefine, []exactLevel{{7, 0}, {15, 1}, {31, 2}}),
			exactNacelle("nacelle", Standard, 10, 0.8, 30e6, 1, []exactLevel{{7, 0}, {15, 1}}),
		},
	}
}

const (
	solids     = "an irregular octahedron with one tetrahedron near it and one far off, 24 unknowns"
	solidStep  = 0.37 // cΔt, in metres: light takes about three steps to cross a triangle
	solidAlpha = 0.5
)

var solidWave = field.Wave{CenterHz: 25e6, BandwidthHz: 24e6, Direction: field.Direction{ThetaDeg: 70, PhiDeg: 20}}

// solidCorners holds an octahedron and two tetrahedra, with no symmetry to hide a mistake.
var solidCorners = []r3.Vec{
	{X: 0.7, Y: 0.05}, {X: -0.6, Z: 0.1}, {X: 0.1, Y: 0.65}, {Y: -0.75, Z: -0.05}, {Y: 0.1, Z: 0.6}, {X: -0.1, Z: -0.7},
	{X: 0.6, Y: 0.5, Z: 0.5}, {X: 1.5, Y: 0.6, Z: 0.4}, {X: 0.8, Y: 1.3, Z: 0.6}, {X: 0.9, Y: 0.7, Z: 1.3},
	{X: -3, Y: 1, Z: 2}, {X: -2.2, Y: 1.1, Z: 2.1}, {X: -2.8, Y: 1.9, Z: 1.9}, {X: -2.7, Y: 1.2, Z: 2.8},
}

func threeSolids() (*mesh.Mesh, error) {
	return mesh.New(1, solidCorners, [][]int{
		{0, 2, 4}, {2, 1, 4}, {1, 3, 4}, {3, 0, 4}, {2, 0, 5}, {1, 2, 5}, {3, 1, 5}, {0, 3, 5},
		{6, 8, 7}, {6, 7, 9}, {7, 8, 9}, {8, 6, 9},
		{10, 12, 11}, {10, 11, 13}, {11, 12, 13}, {12, 10, 13},
	})
}

// solidGroups splits the unknowns by how they lie to unknown 0, on the octahedron.
var solidGroups = []struct {
	name     string
	from, to int
}{{"touching", 0, 12}, {"near", 12, 18}, {"far", 18, 24}}

// tapTable lists the taps of the observers from ≤ m < to, padded to a common length.
func tapTable(from, to int, taps func(m int) []float64) (table []float64) {
	const lags = 32
	for m := from; m < to; m++ {
		table = append(table, make([]float64, lags)...)
		copy(table[len(table)-lags:], taps(m))
	}
	return table
}

// tapError returns ‖got − want‖/‖want‖, which is NaN if either holds one.
func tapError(got, want []float64) float64 {
	difference := floats.SubTo(make([]float64, len(want)), got, want)
	return math.Sqrt(floats.Dot(difference, difference) / floats.Dot(want, want))
}

func exactBruteForce(name string, tier Tier, cost float64, points, refine int) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost,
		Description: fmt.Sprintf("One column of E_k and of M_k against integration of their definitions with %d points each way, on %s.", points, solids),
		Inputs:      fmt.Sprint(solidCorners, solidStep, solidAlpha),
		Run:         func(ctx context.Context, r *Recorder) error { return runBruteForce(ctx, r, points, refine) },
	}
}

func runBruteForce(ctx context.Context, r *Recorder, points, refine int) error {
	m, err := threeSolids()
	if err != nil {
		return err
	}
	reference, err := exact.Column(ctx, m, 0, solidStep, points)
	if err != nil {
		return err
	}
	for _, equation := range []struct {
		name   string
		config operator.Config
	}{{"EFIE", operator.Config{}}, {"MFIE", operator.Config{MagneticOnly: true}}, {"α = 0.5", operator.Config{Alpha: solidAlpha}}} {
		config := equation.config
		config.TimeStep, config.Kernel, config.Quadrature.Refine = solidStep/field.SpeedOfLight, operator.Exact, refine
		want := func(m int) []float64 {
			if config.MagneticOnly {
				return reference[m].Magnetic
			}
			taps := make([]float64, len(reference[m].Electric))
			return floats.AddScaledTo(taps, reference[m].Electric, config.Alpha, reference[m].Magnetic)
		}
		miss := func(op *operator.Operator, from, to int) float64 {
			return tapError(tapTable(from, to, func(m int) []float64 { return op.Taps(m, 0) }), tapTable(from, to, want))
		}
		op, err := operator.Assemble(ctx, m, config)
		if err != nil {
			return err
		}
		limit := 1 / float64(points*points)
		for _, group := range solidGroups {
			r.Measure(fmt.Sprintf("%s, %s pairs: relative error", equation.name, group.name), "", miss(op, group.from, group.to),
				AtMost(limit, "1/n², the error of n Gauss points across the kink that a light sphere leaves"),
				Reference(), Pinned(0, 1e-9))
		}
		if config.Alpha == 0 {
			continue
		}
		r.Series("α = 0.5: taps of unknown 0 on itself", "1/m", op.Taps(0, 0), Pinned(tapTolerance, 0))
		config.Kernel, config.Quadrature = operator.Direct, operator.Classical()
		if op, err = operator.Assemble(ctx, m, config); err != nil {
			return err
		}
		r.Measure("α = 0.5, classical direct quadrature: relative error", "", miss(op, 0, m.Unknowns()),
			Above(limit, "fixed points cannot follow the kernel's jumps"), Control())
	}
	return nil
}

func operatorError(got, want *operator.Operator) float64 {
	lags := max(got.Lags(), want.Lags())
	return tapError(allTaps(got, lags), allTaps(want, lags))
}

// runExactGrazing uses the classical rules because they observe from the centroids.
// Those are 1 m from two edges, √2 and √5 m from the corners, and 3 m from a face.
func runExactGrazing(ctx context.Context, r *Recorder) error {
	cube, err := mesh.New(1, []r3.Vec{
		{}, {X: 3}, {Y: 3}, {X: 3, Y: 3}, {Z: 3}, {X: 3, Z: 3}, {Y: 3, Z: 3}, {X: 3, Y: 3, Z: 3},
	}, [][]int{
		{0, 2, 1}, {1, 2, 3}, {4, 5, 6}, {5, 7, 6}, {0, 1, 4}, {1, 5, 4},
		{2, 6, 3}, {3, 6, 7}, {0, 4, 2}, {2, 4, 6}, {1, 3, 5}, {3, 7, 5},
	})
	if err != nil {
		return err
	}
	const nudge = 1e-9
	for _, kernel := range []operator.Kernel{operator.Exact, operator.Direct} {
		var jump float64
		for _, step := range []float64{1, math.Sqrt2, math.Sqrt(5)} {
			var ops [3]*operator.Operator
			for i := range ops {
				if ops[i], err = operator.Assemble(ctx, cube, operator.Config{
					TimeStep: step * (1 + nudge*float64(i-1)) / field.SpeedOfLight, Alpha: solidAlpha,
					Kernel: kernel, Quadrature: operator.Classical(),
				}); err != nil {
					return err
				}
			}
			jump = max(jump, operatorError(ops[0], ops[1]), operatorError(ops[2], ops[1]))
		}
		name := fmt.Sprintf("%v kernel: change of the taps when Δt moves by 1e-9", kernel)
		if kernel == operator.Exact {
			r.Measure(name, "", jump, AtMost(100*nudge, "the taps are finite, and Lipschitz in Δt"))
		} else {
			r.Measure(name, "", jump, Above(100*nudge, "a sphere through a point makes it jump"), Control())
		}
	}
	return nil
}
