package structure

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// SectoredCone is a cone in sectors, of flat triangles.
type SectoredCone struct {
	Radius, Height, Size float64 // in metres
	Sectors              int
}

func (c SectoredCone) assemble(ctx context.Context, config operator.Config) (*mesh.Mesh, *operator.Sector, error) {
	m, err := fixture.Cone(c.Radius, c.Height, shape.Sectoring{Sectors: c.Sectors, Size: c.Size, Order: 1})
	if err != nil {
		return nil, nil, err
	}
	sector, err := operator.AssembleSector(ctx, m, config)
	return m, sector, err
}

// firstMode returns the operator of the mode m = 1.
func (c SectoredCone) firstMode(ctx context.Context, config operator.Config) (*operator.Operator, error) {
	_, sector, err := c.assemble(ctx, config)
	if err != nil {
		return nil, err
	}
	return sector.Mode(ctx, 1)
}

// ConeModes is the operator of a cone, on the cheapest rules.
type ConeModes struct {
	SectoredCone
	StepLength float64 // cΔt, in metres
	Alpha      float64
}

func (c ConeModes) config() operator.Config {
	config := windowsOnly(c.StepLength)
	config.Alpha = c.Alpha
	return config
}

// Unitary is the modes' operators against that of the whole surface. The change of basis is
// unitary, so it keeps the trace and the Frobenius norm of every Z_k.
type Unitary struct {
	ModeUnknowns int
	// Error is the larger relative error of those two, summed over the modes.
	Error float64
	// Once is the control: Error, if each mode is counted once and not for ±m.
	Once float64
	// Done is the last share of the whole assembly, of many tiles, that is reported as done.
	Done float64
	// SectorBytes is the memory of the rows that the modes are formed from.
	SectorBytes int64
}

// AgainstWhole forms every mode.
func (c ConeModes) AgainstWhole(ctx context.Context) (u Unitary, err error) {
	m, sector, err := c.assemble(ctx, c.config())
	if err != nil {
		return u, err
	}
	config := c.config()
	config.Progress = func(share float64) { u.Done = share }
	whole, err := operator.Assemble(ctx, m, config)
	if err != nil {
		return u, err
	}
	want := invariants(whole, whole.Lags())
	sum, once := make([]float64, len(want)), make([]float64, len(want))
	for k := range sector.Modes() {
		op, err := sector.Mode(ctx, k)
		if err != nil {
			return u, err
		}
		mode, _ := op.Mode()
		own := invariants(op, whole.Lags())
		floats.AddScaled(sum, float64(mode.Multiplicity), own)
		floats.Add(once, own)
		u.ModeUnknowns = op.Unknowns()
	}
	miss := func(got []float64) float64 {
		lags := whole.Lags()
		return max(fixture.RelativeError(got[:lags], want[:lags]), fixture.RelativeError(got[lags:], want[lags:]))
	}
	u.Error, u.Once, u.SectorBytes = miss(sum), miss(once), sector.Stats().Bytes
	return u, nil
}

// invariants returns the trace of each Z_k, and then the sum of each one's squares.
func invariants(op *operator.Operator, lags int) []float64 {
	sums := make([]float64, 2*lags)
	op.Each(func(m, n, lag int, z float64) {
		if sums[lags+lag] += z * z; m == n {
			sums[lag] += z
		}
	})
	return sums
}

// LongFilters takes one step from a random past, on the mode m = 1 of several cones. Each
// is cut into partitions in its own way. One step leaves no time for these coarse schemes
// to grow, which would hide the long lags.
type LongFilters struct {
	Cones []ConeModes
	Steps []int // the numbers of that step, which place it in each block
	Waves int
	// Threads is the most that a march may take.
	Threads int
}

// Filtered is one cone of [LongFilters].
type Filtered struct {
	Unknowns, Lags int
	// Residual is the largest relative residual in Σ Z_k P_{i−k} = 0, with any
	// kernel. The sum is taken directly from the taps.
	Residual float64
	// Forgotten is the control: the least such residual if one step of the past is given as zero.
	Forgotten float64
	// Work is that of the blocked march, and History the steps that it remembers.
	Work    march.Work
	History int
}

// Perform marches each cone with each blocked kernel.
func (l LongFilters) Perform(ctx context.Context) (all []Filtered, err error) {
	for _, c := range l.Cones {
		op, err := c.firstMode(ctx, c.config())
		if err != nil {
			return nil, err
		}
		f := Filtered{Unknowns: op.Unknowns(), Lags: op.Lags(), Forgotten: math.Inf(1)}
		for _, kernel := range march.Kernels()[1:] {
			if err := l.march(&f, op, kernel); err != nil {
				return nil, err
			}
		}
		all = append(all, f)
	}
	return all, nil
}

func (l LongFilters) march(f *Filtered, op *operator.Operator, kernel march.Kernel) error {
	m, err := march.New(op, march.Options{Kernel: kernel, Waves: l.Waves, Threads: l.Threads})
	if err != nil {
		return err
	}
	defer m.Close()
	size, past := op.Unknowns()*l.Waves, m.State().History
	random := rand.New(rand.NewPCG(2, 3))
	for i := range past {
		past[i] = random.Float64() - 0.5
	}
	f.Work, f.History = m.Work(), len(past)/size
	for _, step := range l.Steps {
		if err := m.Restore(march.State{Step: step, History: past}); err != nil {
			return err
		}
		f.Residual = max(f.Residual, lastResidual(op, slices.Concat(m.Step(nil), past), l.Waves))
	}
	forgetful := slices.Clone(past)
	clear(forgetful[op.Lags()/2*size:][:size])
	if err := m.Restore(march.State{History: forgetful}); err != nil {
		return err
	}
	f.Forgotten = min(f.Forgotten, lastResidual(op, slices.Concat(m.Step(nil), past), l.Waves))
	return nil
}

// lastResidual returns Σ Z_k P_{i−k} over the size of its terms, for a history that is newest first.
func lastResidual(op *operator.Operator, history []float64, waves int) float64 {
	size := op.Unknowns() * waves
	sums, terms := make([]float64, size), make([]float64, size)
	op.Each(func(m, n, lag int, z float64) {
		for wave, p := range history[lag*size+n*waves:][:waves] {
			sums[m*waves+wave] += z * p
			terms[m*waves+wave] += math.Abs(z * p)
		}
	})
	return floats.Norm(sums, 2) / floats.Norm(terms, 2)
}
