package check

import (
	_ "embed"
	"fmt"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
)

var (
	//go:embed data/nacelle.csv
	scuffNacelleTable string
	//go:embed data/plate.csv
	scuffPlateTable string
)

// The limits of the difference from SCUFF-EM, in per cent.
var (
	ScuffNacelleDifference = AtMost(2, "two discretisations of a body with creases; the reference itself is uncertain by up to 0.5%")
	ScuffPlateDifference   = AtMost(4, "the current is singular at the rim, where both programs converge only as h; the reference itself is uncertain by up to 0.8%")
)

// scuffBody is a body whose bistatic RCS SCUFF-EM has computed on a fine, graded mesh.
type scuffBody struct {
	scattering.Benchmark
	name   string
	graded func(size, ratio float64) (*mesh.Mesh, error)
	limit  Option
}

// resolution is how finely a body is discretised.
type resolution struct {
	size      float64 // of an edge, in metres
	ratio     float64 // of that size to the size at a crease or a rim
	perPeriod int     // steps in a period of f_max
}

var (
	scuffNacelle = scuffBody{
		Benchmark: scattering.Benchmark{Table: scuffNacelleTable, Wave: experiment.NacelleWave(50e6), Periods: 60},
		name:      "nacelle", limit: ScuffNacelleDifference,
		graded: func(size, ratio float64) (*mesh.Mesh, error) { return shape.GradedNacelle(size, ratio, quadratic) },
	}
	scuffPlate = scuffBody{
		Benchmark: scattering.Benchmark{Table: scuffPlateTable, Wave: field.Wave{CenterHz: 150e6, BandwidthHz: 149e6}, Periods: 30},
		name:      "plate", limit: ScuffPlateDifference,
		graded: func(size, ratio float64) (*mesh.Mesh, error) { return shape.GradedPlate(1, 1, size, ratio) },
	}
)

// The cases against SCUFF-EM.
var (
	ScuffNacelles = Experiments[scattering.BenchmarkRun]{
		scuffNacelle.at(Case{Name: "nacelle-coarse", Cost: 0.9}, resolution{size: 0.85, ratio: 1, perPeriod: 20}),
		scuffNacelle.at(Case{Name: "nacelle", Tier: Standard, Cost: 3}, resolution{size: 0.45, ratio: 3, perPeriod: 30}),
		scuffNacelle.at(Case{Name: "nacelle-fine", Tier: Full, Cost: 25}, resolution{size: 0.28, ratio: 4, perPeriod: 40}),
	}
	ScuffPlates = Experiments[scattering.BenchmarkRun]{
		scuffPlate.at(Case{Name: "plate-coarse", Cost: 0.3}, resolution{size: 0.2, ratio: 10, perPeriod: 20}),
		scuffPlate.at(Case{Name: "plate", Tier: Standard, Cost: 1.5}, resolution{size: 1.0 / 12, ratio: 12, perPeriod: 30}),
		scuffPlate.at(Case{Name: "plate-fine", Tier: Full, Cost: 5}, resolution{size: 0.05, ratio: 16, perPeriod: 40}),
	}
)

func scuffCheck() Check {
	return Check{
		ID: "scuff", Title: "Another solver", Cases: cases(ScuffNacelles, ScuffPlates),
		Claim:   "The bistatic RCS of the nacelle and of a plate agrees with SCUFF-EM, a frequency-domain solver, at every frequency.",
		Formula: "‖σ − σ_ref‖₂ / ‖σ_ref‖₂ over the directions of one frequency",
	}
}

func (b scuffBody) at(c Case, res resolution) Experiment[scattering.BenchmarkRun] {
	b.PerPeriod, b.Mesh = res.perPeriod, func() (*mesh.Mesh, error) { return b.graded(res.size, res.ratio) }
	grading := ""
	if res.ratio > 1 {
		grading = fmt.Sprintf(", graded %g to 1 at its edges", res.ratio)
	}
	c.Inputs = fmt.Sprint(b.Table, b.Wave, b.Periods, res.size, res.ratio, res.perPeriod)
	c.Description = fmt.Sprintf("The EFIE on the %s, with triangles of %.2g m%s, and %d steps per period. One pulse of %g ± %g MHz gives all three frequencies.",
		b.name, res.size, grading, res.perPeriod, b.Wave.CenterHz/1e6, b.Wave.BandwidthHz/1e6)
	return Experiment[scattering.BenchmarkRun]{Case: c, Perform: b.Perform, Record: func(r *Recorder, run scattering.BenchmarkRun) {
		recordBenchmark(r, run, b.limit)
		r.Table(figure.BenchmarkTable(c.Name, run))
		r.Figure(figure.Benchmark(c.Name, b.name, run))
	}}
}

func recordBenchmark(r *Recorder, run scattering.BenchmarkRun, limit Option) {
	for _, p := range run.Patterns {
		at := fmt.Sprintf(" at %g MHz", p.Hz/1e6)
		r.Measure("difference"+at, "%", p.Difference(), limit, Headline(), Reference(), pinnedPercent)
		r.Series("RCS"+at, "m²", p.RCS(), pinnedField)
	}
	r.Measure("worst difference in the other polarisation", "%", run.CrossedDifference(), limit.Missed("the wrong wave must miss"))
}
