package stability

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/workers"
)

// EdgesPerWavelength ties the map's time steps to a mesh. The map counts steps per period
// of a wave that is this many mean edges long.
const EdgesPerWavelength = 6

// Row is one body of the stability map. Each of its cells is marched after a
// random kick, which excites every mode.
type Row struct {
	Body      string
	Mesh      func() (*mesh.Mesh, error)
	Open      bool // it has no CFIE
	PerPeriod []int
	// TimeStep, if set, is that of every cell, in seconds.
	TimeStep float64
	// Direct also marches each cell by direct quadrature on the same points.
	Direct bool
	// LowOrder, if set, is the N of a control: the EFIE at 20 steps a period.
	LowOrder int
}

// Alphas returns the weights of the MFIE that the row has cells for.
func (r Row) Alphas() []float64 {
	if r.Open {
		return []float64{0}
	}
	return []float64{0, experiment.PaperAlpha}
}

// Cell is one equation and time step on one body.
type Cell struct {
	Alpha             float64
	PerPeriod         int
	Separable, Direct growth.Result
}

// MapRow is the outcome of a [Row].
type MapRow struct {
	Row
	Unknowns int
	Cells    []Cell
	// Truncated is the control: the growth with N = LowOrder.
	Truncated growth.Result
}

// At returns a cell. Its growth is undecided if the row has no such cell.
func (r MapRow) At(alpha float64, perPeriod int) Cell {
	for _, c := range r.Cells {
		if c.Alpha == alpha && c.PerPeriod == perPeriod {
			return c
		}
	}
	return Cell{}
}

// ringDown is one march after a kick, and where to store its growth.
type ringDown struct {
	config    operator.Config
	perPeriod int
	growth    *growth.Result
}

// Perform marches the cells, each on one thread.
func (r Row) Perform(ctx context.Context) (MapRow, error) {
	m, err := r.Mesh()
	if err != nil {
		return MapRow{}, err
	}
	row := MapRow{Row: r, Unknowns: m.Unknowns()}
	for _, alpha := range r.Alphas() {
		for _, perPeriod := range r.PerPeriod {
			row.Cells = append(row.Cells, Cell{Alpha: alpha, PerPeriod: perPeriod})
		}
	}
	var marches []ringDown
	add := func(config operator.Config, perPeriod int, into *growth.Result) {
		config.TimeStep, config.Threads = r.TimeStep, 1
		if r.TimeStep == 0 {
			config.TimeStep = EdgesPerWavelength * m.MeanEdge() / (field.SpeedOfLight * float64(perPeriod))
		}
		marches = append(marches, ringDown{config: config, perPeriod: perPeriod, growth: into})
	}
	if r.LowOrder > 0 {
		const perPeriod = 20
		add(operator.Config{ExpansionOrder: r.LowOrder}, perPeriod, &row.Truncated)
	}
	for i, c := range row.Cells {
		add(operator.Config{Alpha: c.Alpha}, c.PerPeriod, &row.Cells[i].Separable)
		if r.Direct {
			add(operator.Config{Alpha: c.Alpha, Kernel: operator.Direct}, c.PerPeriod, &row.Cells[i].Direct)
		}
	}
	err = workers.Each(ctx, len(marches), func(ctx context.Context, i int) error {
		return marches[len(marches)-1-i].march(ctx, m) // the slowest first
	})
	return row, err
}

func (d ringDown) march(ctx context.Context, m *mesh.Mesh) error {
	const periods, leastSteps, blowUp = 250, 4000, 1e9
	op, err := operator.Assemble(ctx, m, d.config)
	if err != nil {
		return err
	}
	trace, n := growth.Trace{PulseSteps: op.Lags() + 2}, op.Unknowns()
	past, current, next := make([]float64, n), make([]float64, n), make([]float64, n)
	err = fixture.Kick(op, march.Options{Threads: 1}, max(leastSteps, periods*d.perPeriod), func(step int, p, _ []float64) bool {
		floats.SubTo(next, p, past)
		copy(past, p)
		trace.Norm, trace.Change = append(trace.Norm, floats.Norm(next, 2)), append(trace.Change, floats.Distance(next, current, 2))
		current, next = next, current
		trace.BlewUp = !(trace.Norm[step] < blowUp*trace.Norm[0])
		return !trace.BlewUp && ctx.Err() == nil
	})
	*d.growth = growth.Measure(trace)
	return errors.Join(err, ctx.Err())
}
