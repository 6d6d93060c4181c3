package check

import (
	_ "embed"
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

//go:embed data/disc-slivers.msh
var sliverDisc []byte

// MapCase is one row of the stability map, whose cells are known before it runs.
type MapCase struct {
	Experiment[stability.MapRow]
	Row stability.Row
}

var (
	mapBodies = []stability.Row{
		{Body: "sphere", Direct: true, Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.4, cubic) }},
		{Body: "nacelle", Direct: true, Mesh: func() (*mesh.Mesh, error) { return shape.Nacelle(0.85, cubic) }},
		{Body: "plate", Direct: true, Open: true, Mesh: func() (*mesh.Mesh, error) { return shape.Plate(1, 1, 0.11) }},
		{Body: "thin box", Direct: true, Mesh: func() (*mesh.Mesh, error) { return shape.Box(1, 1, 0.1, 0.18) }},
		{Body: "cone", Direct: true, Mesh: func() (*mesh.Mesh, error) { return shape.Cone(0.5, 1.5, 0.22, cubic) }},
		{Body: "torus", Direct: true, Mesh: func() (*mesh.Mesh, error) { return shape.Torus(1, 0.35, 0.42, cubic) }},
	}

	gradedPlate   = stability.Row{Body: "graded plate", Open: true, Mesh: func() (*mesh.Mesh, error) { return shape.GradedPlate(1, 1, 0.16, 8) }}
	gradedNacelle = stability.Row{Body: "graded nacelle", Mesh: func() (*mesh.Mesh, error) { return shape.GradedNacelle(0.85, 5, cubic) }}
	coarseSphere  = stability.Row{
		Body: "coarse sphere", PerPeriod: []int{5, 20, 60}, LowOrder: leastOrder,
		Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, cubic) },
	}
	slivers = stability.Row{
		Body: "disc of slivers", Open: true, PerPeriod: []int{20}, TimeStep: 1 / (20 * 749e6), LowOrder: paperOrder,
		Mesh: embeddedMesh("disc-slivers.msh", sliverDisc),
	}
)

// The cases of the stability map.
var (
	MapRows = slices.Concat(
		[]MapCase{{Row: coarseSphere, Experiment: Experiment[stability.MapRow]{
			Case: Case{
				Name: "small", Cost: 1, Inputs: "coarse sphere; 5, 20, 60",
				Description: "A sphere of 120 unknowns at 5, 20 and 60 steps a period, and with N too low.",
			},
			Perform: coarseSphere.Perform, Record: recordMapRow,
		}}},
		mapRows(Case{Tier: Standard, Cost: 3}, []int{3, 5, 10, 20}, mapBodies...),
		mapRows(Case{Tier: Full, Cost: 15}, []int{40, 80}, mapBodies...),
		mapRows(Case{Tier: Standard, Cost: 2}, []int{5, 20}, gradedPlate),
		mapRows(Case{Tier: Full, Cost: 4}, []int{3, 10, 40, 80}, gradedPlate),
		mapRows(Case{Tier: Full, Cost: 30}, []int{5, 20, 80}, gradedNacelle),
	)
	MapSlivers = Experiment[stability.MapRow]{
		Case: Case{
			Name: "slivers", Tier: Standard, Cost: 6, Inputs: string(sliverDisc),
			Description: "An open disc of 20:1 slivers, at the default step for 375 ± 374 MHz, and with N = 7.",
		},
		Perform: slivers.Perform, Record: recordSlivers,
	}
)

func stabilityMapCheck() Check {
	var rows Experiments[stability.MapRow]
	for _, row := range MapRows {
		rows = append(rows, row.Experiment)
	}
	return Check{
		ID: "stability-map", Title: "Stability map", Cases: cases(rows, MapSlivers),
		Claim: "The default scheme is stable on smooth, sharp, thin, open and multiply connected bodies, " +
			"from 3 to 80 steps a period, on graded meshes and on slivers.",
		Formula: "growth of the current after a random kick, which excites every mode",
	}
}

func embeddedMesh(name string, data []byte) func() (*mesh.Mesh, error) {
	return func() (*mesh.Mesh, error) {
		file, err := meshio.Parse(name, data, meshio.Unstated)
		if err != nil {
			return nil, err
		}
		return file.Mesh, nil
	}
}

func mapRows(c Case, perPeriod []int, bodies ...stability.Row) (rows []MapCase) {
	for _, row := range bodies {
		row.PerPeriod, row.LowOrder = perPeriod, leastOrder
		c.Name = fmt.Sprintf("%s, %d to %d", row.Body, perPeriod[0], slices.Max(perPeriod))
		c.Description = fmt.Sprintf("The %s at %v steps a period, with %d edges to the wavelength.", row.Body, perPeriod, stability.EdgesPerWavelength)
		c.Inputs = fmt.Sprint(row.Body, perPeriod, stability.EdgesPerWavelength)
		rows = append(rows, MapCase{Row: row, Experiment: Experiment[stability.MapRow]{Case: c, Perform: row.Perform, Record: recordMapRow}})
	}
	return rows
}

func recordMapRow(r *Recorder, row stability.MapRow) {
	var stable float64
	for _, c := range row.Cells {
		r.Measure(fmt.Sprintf("growth per step, α = %g, %d a period", c.Alpha, c.PerPeriod), "", c.Separable.Rate, Decays, Headline(), pinnedRate)
		stable += reduce.Count(c.Separable.Verdict == growth.Stable)
	}
	r.Measure("cells stable to the last step", "", stable, Exactly(len(row.Cells), "every one").OfStability())
	r.Notef("%d unknowns.", row.Unknowns)
	recordLowOrder(r, row)
	if row.Direct {
		cells, table := figure.MapRow(row)
		r.Table(table)
		r.Figure(cells)
	}
}

func recordLowOrder(r *Recorder, row stability.MapRow) {
	recordUnstable(r, fmt.Sprint("judged unstable with N = ", row.LowOrder), row.Truncated, "too low an order must be caught")
}

func recordSlivers(r *Recorder, row stability.MapRow) {
	r.Measure("growth per step", "", row.Cells[0].Separable.Rate, Decays, pinnedRate)
	recordStable(r, row.Cells[0].Separable)
	recordLowOrder(r, row)
}
