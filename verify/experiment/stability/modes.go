package stability

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/internal/workers"
)

// ModalNacelle marches the azimuthal modes of a nacelle: under the wave if it drives
// them, and after a random kick whether it does or not.
type ModalNacelle struct {
	experiment.SectoredNacelle
	Steps, KickSteps int
	// It takes the modes First, First + Every, First + 2·Every and so on.
	First, Every int
}

// ModeGrowth is the verdict on one mode.
type ModeGrowth struct {
	M, Steps int
	growth.Result
	// Final is the last ‖J‖ over the peak.
	Final float64
}

func judgeMode(m int, t solver.Trace) ModeGrowth {
	g := growth.Measure(growth.Trace(t))
	return ModeGrowth{M: m, Steps: len(t.Norm), Result: g, Final: t.Norm[len(t.Norm)-1] / g.Peak}
}

// ModalRun is the outcome of a [ModalNacelle].
type ModalRun struct {
	ModalNacelle
	Mesh *mesh.Mesh
	// Result is the sum of the driven modes that were taken, and Growth the verdict on it.
	Result *solver.Result
	Growth growth.Result
	// AllDriven counts the modes that the wave drives, taken or not.
	AllDriven      int
	Driven, Kicked []ModeGrowth
}

// AxialCurrent returns J_z at the probe.
func (r ModalRun) AxialCurrent() []float64 {
	return reduce.Map(r.Result.Probes[0].Current, func(j r3.Vec) float64 { return j.Z })
}

// Taken returns the azimuthal modes that this experiment marches.
func (n ModalNacelle) Taken() (modes []int) {
	for m := n.First; m <= n.Sectors/2; m += n.Every {
		modes = append(modes, m)
	}
	return modes
}

// prepared is what the experiments on one body have in common.
type prepared struct {
	body   experiment.SectoredNacelle
	posed  solver.Case
	sector *operator.Sector
	driven []int
}

// lastPrepared caches the last body's assembly, which takes a minute, for the cases that each
// march a share of its modes.
var lastPrepared struct {
	sync.Mutex
	prepared
}

func (n ModalNacelle) prepare(ctx context.Context) (p prepared, err error) {
	lastPrepared.Lock()
	defer lastPrepared.Unlock()
	if lastPrepared.body == n.SectoredNacelle {
		return lastPrepared.prepared, nil
	}
	lastPrepared.prepared, p.body = prepared{}, n.SectoredNacelle
	if p.posed, err = n.Pose(0); err != nil {
		return p, err
	}
	if p.driven, err = solver.DrivenModes(ctx, p.posed); err != nil {
		return p, err
	}
	if p.sector, err = solver.AssembleSector(ctx, p.posed, solver.Options{}); err == nil && n.Every > 1 {
		lastPrepared.prepared = p
	}
	return p, err
}

// Perform marches the modes.
func (n ModalNacelle) Perform(ctx context.Context) (ModalRun, error) {
	p, err := n.prepare(ctx)
	if err != nil {
		return ModalRun{}, err
	}
	c, options := p.posed, solver.Options{Sector: p.sector}
	c.Steps, c.Modes.Only = n.Steps, reduce.Where(n.Taken(), func(m int) bool { return slices.Contains(p.driven, m) })
	run, err := n.march(ctx, c, options)
	if err != nil {
		return run, err
	}
	run.AllDriven, c.Steps = len(p.driven), n.KickSteps
	modes := n.Taken()
	run.Kicked, options.Threads = make([]ModeGrowth, len(modes)), 1
	return run, workers.Each(ctx, len(modes), func(ctx context.Context, i int) error {
		const seed = 1
		trace, err := solver.Kick(ctx, c, modes[i], seed, options)
		if err == nil {
			run.Kicked[i] = judgeMode(modes[i], trace)
		}
		return err
	})
}

// Direct is the control: the driven modes, by direct quadrature on the same points.
func (n ModalNacelle) Direct(ctx context.Context) (ModalRun, error) {
	c, err := n.Pose(n.Steps)
	if err != nil {
		return ModalRun{}, err
	}
	c.Kernel = operator.Direct
	return n.march(ctx, c, solver.Options{})
}

func (n ModalNacelle) march(ctx context.Context, c solver.Case, options solver.Options) (ModalRun, error) {
	result, err := solver.Solve(ctx, c, options)
	if err != nil {
		return ModalRun{}, err
	}
	run := ModalRun{ModalNacelle: n, Mesh: c.Mesh, Result: result, Growth: growth.OfRun(result), AllDriven: len(result.Modes)}
	for _, mode := range result.Modes {
		run.Driven = append(run.Driven, judgeMode(mode.M, mode.Trace))
	}
	return run, nil
}
