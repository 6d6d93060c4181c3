package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
)

// Azimuthal is the spectrum of one azimuthal mode of a mesh of sectors.
type Azimuthal struct {
	operator.Mode
	*Spectrum
}

// AnalyzeSector returns the spectrum of each of the given azimuthal modes, and their
// union. Given every mode, the union is the spectrum of the whole march. Up to atOnce
// modes are in memory at a time, each analysed on its own thread.
func AnalyzeSector(ctx context.Context, sector *operator.Sector, modes []int, atOnce int, options Options) (whole *Spectrum, each []Azimuthal, err error) {
	each = make([]Azimuthal, len(modes))
	var mu sync.Mutex
	var done int
	report := func(finished int) {
		mu.Lock()
		defer mu.Unlock()
		if done += finished; options.Progress != nil {
			options.Progress(solver.Progress{Stage: "analysing modes", Done: float64(done), Total: float64(len(modes))})
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(atOnce, 1))
	for i, m := range modes {
		group.Go(func() error {
			op, err := sector.Mode(ctx, m)
			if err != nil {
				return err
			}
			own := options
			if own.Progress = func(solver.Progress) { report(0) }; atOnce > 1 {
				own.Threads = 1
			}
			each[i].Mode, _ = op.Mode()
			if each[i].Spectrum, err = Analyze(ctx, op, own); err != nil {
				return fmt.Errorf("azimuthal mode %d: %w", m, err)
			}
			report(1)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return nil, nil, err
	}
	return union(each), each, nil
}

// union joins the spectra. It is unstable if any is, and otherwise undecided if any is.
func union(each []Azimuthal) *Spectrum {
	whole := &Spectrum{Verdict: Stable}
	for _, a := range each {
		whole.Method, whole.Steps = a.Method, max(whole.Steps, a.Steps)
		whole.StaticModes += a.Multiplicity * a.StaticModes
		whole.Modes = append(whole.Modes, a.Modes...)
		switch {
		case a.Verdict == Unstable:
			whole.Verdict, whole.Reason = Unstable, ""
		case a.Verdict == Undecided && whole.Verdict == Stable:
			whole.Verdict, whole.Reason = Undecided, fmt.Sprintf("for m = %d, %s", a.M, a.Reason)
		}
	}
	slices.SortStableFunc(whole.Modes, func(a, b Mode) int { return cmp.Compare(b.Radius(), a.Radius()) })
	return whole
}
