package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/azimuth"
	"github.com/tdie/tdie/solver/march"
)

const (
	// shortestKick is the fewest steps of noise. That many excite every frequency up to
	// Nyquist.
	shortestKick = 64
	// staticShare is the gain from the white noise to its flux at zero frequency. The
	// paper's pulses keep that share of their peak there.
	staticShare = 0.02
)

// Kick marches one azimuthal mode of a case for Case.Steps, with noise in place of
// the wave, and returns its trace. A mode that the wave does not drive says nothing
// of stability until it is kicked.
//
// The noise is random on every unknown and at every step, for as long as light takes
// to cross the body. Like a wave's field, it is the time derivative of a flux, so it
// leaves no static current. Like the paper's pulse, that flux is weak at zero frequency,
// where rounding alone makes the loop currents drift. Of the options, Kick takes those
// of [Assemble], and Sector.
func Kick(ctx context.Context, c Case, mode int, seed uint64, options Options) (Trace, error) {
	if c.Steps == 0 {
		return Trace{}, refuse("solver.steps", "must be set for a kick")
	}
	sector, err := AssembleSector(ctx, c, options)
	if err != nil {
		return Trace{}, err
	}
	op, err := sector.Mode(ctx, mode)
	if err != nil {
		return Trace{}, err
	}
	s, err := newStepper(op, march.Options{Kernel: options.Kernel, Threads: options.Threads, Waves: 1}, march.State{})
	if err != nil {
		return Trace{}, err
	}
	defer s.marcher.Close()
	t := Trace{TransitSteps: c.transitSteps()}
	t.PulseSteps = max(int(t.TransitSteps+1/math.Pi), shortestKick) // the offset avoids ties at whole steps
	weights := normWeights(field.NewSurface(c.Mesh), azimuth.New(c.Mesh, 0))
	noise := kickNoise{
		random: rand.New(rand.NewPCG(seed, uint64(mode))), amplitude: c.Mesh.MeanEdge(),
		white: make([]float64, len(s.rhs)), flux: make([]float64, len(s.rhs)),
	}
	var peak float64
	for step := 0; step < c.Steps && !t.BlewUp && ctx.Err() == nil; step++ {
		driven := step < t.PulseSteps
		if driven {
			noise.next(s.rhs, step+2 < t.PulseSteps)
		}
		s.advance(driven)
		norm, change := s.squares(weights, 0)
		t.Norm, t.Change = append(t.Norm, math.Sqrt(norm)), append(t.Change, math.Sqrt(change))
		if driven {
			peak = max(peak, t.Norm[step])
		}
		t.BlewUp = blownUp(t.Norm[step], peak)
		if options.Progress != nil {
			options.Progress(Progress{Stage: Marching, Done: float64(step + 1), Total: float64(c.Steps)})
		}
	}
	return t, ctx.Err()
}

// kickNoise is the right-hand side of a kick. With w white noise, it is φ_i − φ_{i−1}
// for the flux φ_i = w_i − (1 − staticShare) w_{i−1}.
type kickNoise struct {
	random      *rand.Rand
	amplitude   float64   // of w, in V·m; a field of 1 V/m gives about a mean edge
	white, flux []float64 // w and φ at the last step
}

// next sets the right-hand side of the next step. Unless on is set, w is zero; two such
// steps bring the flux back to zero.
func (k *kickNoise) next(rhs []float64, on bool) {
	for a := range rhs {
		var white float64
		if on {
			white = k.amplitude * (2*k.random.Float64() - 1)
		}
		flux := white - (1-staticShare)*k.white[a]
		rhs[a], k.flux[a], k.white[a] = flux-k.flux[a], flux, white
	}
}
