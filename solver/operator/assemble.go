package operator

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/frontal"
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/mesh"
)

// assembly is the data that the workers share.
type assembly struct {
	Config
	isa      simd.ISA
	magnetic bool    // the equation has an MFIE part
	step     float64 // cΔt, in metres
	elements []element
	pieces   [][][]piece   // [parts of a side][element]; nil if no element is cut
	far      [][]simd.Pack // each element at the points of the rule of farDegree
	lagLimit int           // above every lag
	sectored bool          // the mesh is of equal sectors
	clusters []cluster     // of each tile's unknowns
	matrix   *lagged.Matrix
	rules    ruleCache
}

// tally is what the workers found as they filled the tiles.
type tally struct {
	stats      Stats // only the taps and the range of N
	lags       int
	expansions []Expansion
}

// Assemble computes every Z_k, and factors Z₀.
func Assemble(ctx context.Context, m *mesh.Mesh, config Config) (*Operator, error) {
	a, err := newAssembly(m, config)
	if err != nil {
		return nil, err
	}
	a.layOutTiles(m)
	found, err := a.fill(ctx, (*worker).tile)
	if err != nil {
		return nil, err
	}
	a.matrix.Lags = found.lags
	op := &Operator{mesh: m, matrix: a.matrix, config: config, stats: found.stats, expansions: found.expansions}
	op.config.Progress = nil
	if err := op.factor(ctx); err != nil {
		return nil, err
	}
	return op, nil
}

// layOutTiles orders the unknowns, and finds the triangles under each tile.
func (a *assembly) layOutTiles(m *mesh.Mesh) {
	a.matrix = lagged.New(spatialOrder(m), a.lagLimit)
	a.clusters = newClusters(m, a.matrix)
}

// factor computes the sparse factors of Z₀, once the taps are stored.
func (op *Operator) factor(ctx context.Context) (err error) {
	op.stats.Bytes = op.matrix.Bytes()
	memory.Collect(op.stats.Bytes)
	rows, counts := make([][]frontal.Nonzero, op.Unknowns()), make([]int, op.Unknowns())
	op.matrix.VisitLevel(0, func(observer, _, _ int, _ float64) { counts[observer]++ })
	for i, count := range counts {
		rows[i] = make([]frontal.Nonzero, 0, count)
	}
	op.matrix.VisitLevel(0, func(observer, source, _ int, z float64) {
		rows[observer] = append(rows[observer], frontal.Nonzero{Column: source, Value: z})
	})
	if op.factors, err = frontal.Factor(ctx, rows); err != nil {
		return fmt.Errorf("factoring the lag-0 matrix: %w", err)
	}
	op.stats.FactorEntries = op.factors.Entries()
	memory.Collect(op.stats.Bytes)
	return nil
}

// newAssembly checks the mesh against the equation, and prepares its elements.
func newAssembly(m *mesh.Mesh, config Config) (*assembly, error) {
	if err := config.validate(); err != nil {
		return nil, err
	}
	_, magnetic := config.Weights()
	switch {
	case m.Unknowns() == 0:
		return nil, errors.New("the mesh has no unknowns")
	case magnetic > 0 && !m.Outward():
		return nil, errors.New("the MFIE needs a closed surface with outward normals")
	case config.Kernel.NeedsFlatTriangles() && m.Order() > 1:
		return nil, errors.New("exact integration needs flat triangles")
	}
	a := &assembly{Config: config, isa: simd.Best(), magnetic: magnetic > 0, step: field.SpeedOfLight * config.TimeStep}
	if config.PureGo {
		a.isa = simd.Go
	}
	farRule := a.rules.triangle(farDegree)
	a.elements = make([]element, len(m.Patches()))
	a.far = slices.Collect(slices.Chunk(make([]simd.Pack, len(a.elements)*len(farRule)), len(farRule)))
	var bulge float64
	for t := range a.elements {
		a.elements[t] = newElement(m, t, a.step)
		a.sample(a.far[t], &a.elements[t], farRule)
		bulge = max(bulge, a.elements[t].bulge)
	}
	a.cutElements(m)
	const splineSupport = 3 // in steps
	lags := math.Ceil((m.Diameter()+2*bulge)/a.step) + splineSupport
	// The offsets of the stored taps are of type int32.
	if (lags+lagged.Tile)*float64(m.Unknowns()) > math.MaxInt32 {
		return nil, fmt.Errorf("light takes %.3g steps to cross the body, which is too many: lengthen the time step", lags)
	}
	a.lagLimit, a.sectored = int(lags), m.Sectors() > 0
	return a, nil
}

// fill calls tile for each pair of clusters on and above the diagonal. One worker sums
// each tile in a fixed order, so the result does not depend on the number of threads.
func (a *assembly) fill(ctx context.Context, tile func(w *worker, ctx context.Context, row, column int) error) (tally, error) {
	side := len(a.clusters)
	var tiles [][2]int // nearest the diagonal first, as those take longest
	for distance := range side {
		for i := 0; i+distance < side; i++ {
			tiles = append(tiles, [2]int{i, i + distance})
		}
	}
	var (
		next     atomic.Int64
		mu       sync.Mutex
		finished int
		fault    team.Fault
	)
	report := func() {
		mu.Lock()
		defer mu.Unlock()
		if finished++; a.Progress != nil {
			a.Progress(float64(finished) / float64(len(tiles)))
		}
	}
	workers := make([]*worker, min(team.Size(a.Threads), len(tiles)))
	group, ctx := errgroup.WithContext(ctx)
	for k := range workers {
		w := newWorker(a)
		workers[k] = w
		group.Go(func() error {
			defer fault.Catch()
			for i := int(next.Add(1)) - 1; i < len(tiles); i = int(next.Add(1)) - 1 {
				if err := tile(w, ctx, tiles[i][0], tiles[i][1]); err != nil {
					return err
				}
				report()
			}
			return nil
		})
	}
	err := group.Wait()
	if fault.Raise(); err != nil {
		return tally{}, err
	}
	return tallyOf(workers), nil
}

func tallyOf(workers []*worker) tally {
	t := tally{expansions: expansionsOf(workers)}
	for _, w := range workers {
		t.stats.Taps += w.taps
		t.lags = max(t.lags, w.lags)
	}
	if n := len(t.expansions); n > 0 {
		t.stats.MinOrder, t.stats.MaxOrder = t.expansions[0].Order, t.expansions[n-1].Order
	}
	return t
}
