package check

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/workers"
	"github.com/tdie/tdie/verify/result"
)

//go:embed data/disc-slivers.msh
var sliverDisc []byte

// mapBody is a row of the map, or two if it is closed.
type mapBody struct {
	name  string
	build func() (*mesh.Mesh, error)
}

var (
	mapBodies = []mapBody{
		{"sphere", func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.4, 3) }},
		{"nacelle", func() (*mesh.Mesh, error) { return shape.Nacelle(0.85, 3) }},
		{"plate", func() (*mesh.Mesh, error) { return shape.Plate(1, 1, 0.11) }},
		{"thin box", func() (*mesh.Mesh, error) { return shape.Box(1, 1, 0.1, 0.18) }},
		{"cone", func() (*mesh.Mesh, error) { return shape.Cone(0.5, 1.5, 0.22, 3) }},
		{"torus", func() (*mesh.Mesh, error) { return shape.Torus(1, 0.35, 0.42, 3) }},
	}
	// breakDirect names the bodies on which direct quadrature fails, from 20 steps a period.
	breakDirect = []string{"sphere", "nacelle", "torus"}

	gradedPlate   = mapBody{"graded plate", func() (*mesh.Mesh, error) { return shape.GradedPlate(1, 1, 0.16, 8) }}
	gradedNacelle = mapBody{"graded nacelle", func() (*mesh.Mesh, error) { return shape.GradedNacelle(0.85, 5, 3) }}
	coarseSphere  = mapBody{"coarse sphere", func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, 3) }}
)

func stabilityMapCheck() Check {
	cases := []Case{{
		Name: "small", Cost: 1, Inputs: "coarse sphere; 5, 20, 60", Run: runSmallMap,
		Description: "A sphere of 120 unknowns at 5, 20 and 60 steps a period, and with N too low.",
	}}
	for _, body := range mapBodies {
		cases = append(cases, body.define(Standard, 3, true, 3, 5, 10, 20))
	}
	for _, body := range mapBodies {
		cases = append(cases, body.define(Full, 15, true, 40, 80))
	}
	return Check{
		ID:    "stability-map",
		Title: "Stability map",
		Claim: "The default scheme is stable on smooth, sharp, thin, open and multiply connected bodies, " +
			"from 3 to 80 steps a period, on graded meshes and on slivers.",
		Formula: "growth of the current after a random kick, which excites every mode",
		Cases: append(cases, gradedPlate.define(Standard, 2, false, 5, 20), gradedPlate.define(Full, 4, false, 3, 10, 40, 80),
			gradedNacelle.define(Full, 30, false, 5, 20, 80), Case{
				Name: "slivers", Tier: Standard, Cost: 6, Inputs: string(sliverDisc), Run: runSlivers,
				Description: "An open disc of 20:1 slivers, at the default step for 375 ± 374 MHz, and with N = 7.",
			}),
	}
}

// edgesPerWavelength ties the period of the map to each mesh.
const edgesPerWavelength = 6

// mapCell is one scheme on one body.
type mapCell struct {
	perPeriod int
	config    operator.Config
	growth.Result
}

func (b mapBody) define(tier Tier, cost float64, drawn bool, perPeriod ...int) Case {
	return Case{
		Name: fmt.Sprintf("%s, %d to %d", b.name, perPeriod[0], slices.Max(perPeriod)), Tier: tier, Cost: cost,
		Description: fmt.Sprintf("The %s at %v steps a period, with %d edges to the wavelength.", b.name, perPeriod, edgesPerWavelength),
		Inputs:      fmt.Sprint(b.name, perPeriod, edgesPerWavelength),
		Run:         func(ctx context.Context, r *Recorder) error { return b.run(ctx, r, drawn, perPeriod) },
	}
}

// run marches the body's cells; if they are drawn, direct quadrature's too.
func (b mapBody) run(ctx context.Context, r *Recorder, drawn bool, perPeriod []int) error {
	m, err := b.build()
	if err != nil {
		return err
	}
	var cells []mapCell
	for _, alpha := range []float64{0, 0.5}[:1+int(count(m.Closed()))] {
		for _, steps := range perPeriod {
			config := operator.Config{TimeStep: mapStep(m, steps), Alpha: alpha}
			cells = append(cells, mapCell{perPeriod: steps, config: config})
			if config.Kernel = operator.Direct; drawn {
				cells = append(cells, mapCell{perPeriod: steps, config: config})
			}
		}
	}
	if err := ringDown(ctx, m, cells); err != nil {
		return err
	}
	figure := result.Figure{
		ID: "stability-map", Title: "Stability map", X: result.Axis{Label: "Steps per period"},
		Caption: "Growth per step after a random kick. Direct quadrature takes the very points of the separable scheme.",
	}
	table := result.Table{Title: "Growth per step, beside direct quadrature on the same points", Header: []string{"Body", "α", "Steps a period", "Separable", "Direct", "Direct is"}}
	var stable, all, directUnstable float64
	for i, c := range cells {
		panel := "Direct quadrature"
		if c.config.Kernel == operator.Separable {
			panel, stable, all = "Separable expansion", stable+count(c.Verdict == growth.Stable), all+1
			c.record(r, fmt.Sprintf("growth per step, α = %g, %d a period", c.config.Alpha, c.perPeriod))
		} else {
			directUnstable += count(c.Verdict == growth.Unstable)
			table.Rows = append(table.Rows, []string{
				b.name, fmt.Sprint(c.config.Alpha), fmt.Sprint(c.perPeriod), fmt.Sprintf("%+.1e", cells[i-1].Rate), fmt.Sprintf("%+.1e", c.Rate), c.Verdict.String(),
			})
		}
		figure.Cells = append(figure.Cells, result.Cell{
			Panel: panel, Row: fmt.Sprintf("%s, α = %g", b.name, c.config.Alpha), Column: fmt.Sprint(c.perPeriod),
			Stable: c.Verdict == growth.Stable, Text: fmt.Sprintf("%+.0e", c.Rate),
		})
	}
	r.Measure("cells stable to the last step", "", stable, Exactly(int(all), "every one"))
	r.Notef("%d unknowns.", m.Unknowns())
	if drawn && slices.Contains(breakDirect, b.name) {
		r.Measure("cells unstable by direct quadrature", "", directUnstable, Above(0, "the map must be able to show an unstable cell"), Control())
	}
	if drawn {
		r.Table(table)
		r.Figure(figure)
	}
	return nil
}

func mapStep(m *mesh.Mesh, perPeriod int) float64 {
	return edgesPerWavelength * m.MeanEdge() / (field.SpeedOfLight * float64(perPeriod))
}

func (c mapCell) record(r *Recorder, name string) {
	r.Measure(name, "", c.Rate, Below(0, "a passive body's current decays"), Pinned(rateTolerance, 0))
}

func (c mapCell) recordUnstable(r *Recorder, name string) {
	r.Measure(name, "", count(c.Verdict == growth.Unstable), Exactly(1, "too low an order must be caught"), Control())
}

// ringDown marches each cell for 250 periods, and 4,000 steps at least.
func ringDown(ctx context.Context, m *mesh.Mesh, cells []mapCell) error {
	return workers.Each(ctx, len(cells), func(ctx context.Context, i int) error {
		c := &cells[len(cells)-1-i] // the slowest first
		c.config.Threads = 1
		op, err := operator.Assemble(ctx, m, c.config)
		if err != nil {
			return err
		}
		trace, n := growth.Trace{PulseSteps: op.Lags() + 2}, op.Unknowns()
		past, current, next := make([]float64, n), make([]float64, n), make([]float64, n)
		err = kick(op, march.Options{Threads: 1}, max(4000, 250*c.perPeriod), func(step int, p, _ []float64) bool {
			floats.SubTo(next, p, past)
			copy(past, p)
			trace.Norm, trace.Change = append(trace.Norm, floats.Norm(next, 2)), append(trace.Change, floats.Distance(next, current, 2))
			current, next = next, current
			trace.BlewUp = !(trace.Norm[step] < 1e9*trace.Norm[0])
			return !trace.BlewUp && ctx.Err() == nil
		})
		c.Result = growth.Measure(trace)
		return errors.Join(err, ctx.Err())
	})
}

func runSmallMap(ctx context.Context, r *Recorder) error {
	if err := coarseSphere.run(ctx, r, false, []int{5, 20, 60}); err != nil {
		return err
	}
	m, err := coarseSphere.build()
	if err != nil {
		return err
	}
	cells := []mapCell{{config: operator.Config{TimeStep: mapStep(m, 20), ExpansionOrder: 2}}}
	if err := ringDown(ctx, m, cells); err != nil {
		return err
	}
	cells[0].recordUnstable(r, "judged unstable with N = 2")
	return nil
}

func runSlivers(ctx context.Context, r *Recorder) error {
	file, err := meshio.Parse("disc-slivers.msh", sliverDisc, meshio.Unstated)
	if err != nil {
		return err
	}
	const perPeriod, step = 20, 1 / (20 * 749e6)
	cells := []mapCell{
		{perPeriod: perPeriod, config: operator.Config{TimeStep: step, ExpansionOrder: 7}},
		{perPeriod: perPeriod, config: operator.Config{TimeStep: step}},
	}
	if err := ringDown(ctx, file.Mesh, cells); err != nil {
		return err
	}
	cells[1].record(r, "growth per step")
	r.Measure("stable to the last step", "", count(cells[1].Verdict == growth.Stable), Exactly(1, "no growth emerges after the fitted range either"))
	cells[0].recordUnstable(r, "judged unstable with N = 7")
	return nil
}
