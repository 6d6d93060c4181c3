package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
)

const (
	// faint is an amplitude that a mode on or outside the unit circle still
	// exceeds, but for a chance of at most that size: it began with a Gaussian
	// amplitude of variance 1 or more.
	faint = 1e-4
	// noise is the share of a snapshot that is taken for rounding.
	noise = 1e-11
	// visible is the share of the last snapshot from which a mode is reported.
	visible = 1e-5
	// accuracy is the share of its distance from 1 to which the radius is sought.
	accuracy = 0.01
	// maxSnapshots bounds the order of the projected eigenproblem.
	maxSnapshots = 800
)

// matrixFree is the Rayleigh–Ritz method on snapshots of a march. The march
// filters out all but the slowest modes, and so its snapshots come to span an
// invariant subspace. Each stage doubles the march, until they do.
func matrixFree(ctx context.Context, o *orbit, options Options) (*Spectrum, error) {
	if err := o.start(); err != nil {
		return nil, err
	}
	limit, watch := cmp.Or(options.MaxSteps, DefaultMaxSteps), options.watcher(ctx)
	for end := max(128, 4*len(o.ring), o.unknowns); ; end *= 2 {
		if end > limit*3/4 {
			end = limit
		}
		s, settled, err := stage(ctx, o, end, func() error { return watch.at(solver.Marching, o.steps, end) })
		if err != nil || settled || end == limit {
			return s, err
		}
	}
}

// stage marches to the step end, and judges by the snapshots taken on the way.
func stage(ctx context.Context, o *orbit, end int, watch func() error) (s *Spectrum, settled bool, err error) {
	span := end - o.steps
	// The analysis costs count³ and the march span·unknowns²: keep them alike.
	count := int(math.Cbrt(float64(span) * float64(o.unknowns*o.unknowns) / 100))
	count = min(max(count, 64), maxSnapshots, span)
	fold := newSketch(len(o.state), 3*count+256, o.random)
	var snapshots subspace
	for j := range count {
		// Uneven times keep distinct frequencies from aliasing onto each other.
		at := end - span + j*span/count + o.random.IntN(span/count)
		if err := o.advance(at, watch); err != nil {
			return nil, false, err
		}
		scale := 1 / norm(o.state)
		snapshots.basis = append(snapshots.basis, fold.apply(o.state, scale))
		o.step()
		o.observe()
		snapshots.image = append(snapshots.image, fold.apply(o.state, scale))
	}
	lasting := snapshots.orthonormal()

	// One more snapshot, which the subspace has not seen, shows what it lacks.
	if err := o.advance(end, watch); err != nil {
		return nil, false, err
	}
	size := norm(o.state)
	missed, coordinates := fold.apply(o.state, 1/size), make([]float64, len(lasting.basis))
	for i, q := range lasting.basis {
		coordinates[i] = floats.Dot(q, missed)
		floats.AddScaled(missed, -coordinates[i], q)
	}
	s = &Spectrum{Verdict: Undecided, Method: MatrixFree, Steps: o.steps, StaticModes: o.static.count()}
	s.Reason = fmt.Sprintf("more modes last for %d steps than %d snapshots can separate", o.steps, count)
	if !(norm(missed) < 1e-3) {
		return s, false, nil
	}
	pairs, err := lasting.pairs(ctx)
	if err != nil {
		return nil, false, err
	}
	// Below this share of the last snapshot, a mode has been seen to die away.
	dead := faint / size * math.Exp(-o.logScale)
	var alive []Mode
	for _, p := range pairs {
		amplitude := p.amplitude(coordinates)
		if amplitude < min(visible, max(dead, 100*noise)) {
			continue
		}
		m := lasting.mode(p)
		if amplitude >= dead || len(s.Modes) == 0 && amplitude >= visible {
			alive = append(alive, m)
		}
		if amplitude >= visible {
			s.Modes = append(s.Modes, m)
		}
	}
	unexplained := s.Reason
	s.decide(alive)
	if s.Verdict == Stable && !(max(norm(missed), 100*noise) < dead) {
		s.Verdict, s.Reason = Undecided, unexplained
	}
	slowest := s.Slowest()
	return s, s.Verdict != Undecided && slowest.Uncertainty <= accuracy*slowest.margin(), nil
}

// orthonormal applies Gram–Schmidt with pivoting to snapshots of unit norm, in
// place, and drops what is left once that is noise. The images follow along.
func (s subspace) orthonormal() subspace {
	subtract := func(j, i int) {
		c := floats.Dot(s.basis[i], s.basis[j])
		floats.AddScaled(s.basis[j], -c, s.basis[i])
		floats.AddScaled(s.image[j], -c, s.image[i])
	}
	sizes := make([]float64, len(s.basis))
	for j, v := range s.basis {
		sizes[j] = norm(v)
	}
	for rank := range s.basis {
		best := rank + floats.MaxIdx(sizes[rank:])
		if !(sizes[best] > noise) {
			return subspace{s.basis[:rank], s.image[:rank]}
		}
		s.basis[rank], s.basis[best] = s.basis[best], s.basis[rank]
		s.image[rank], s.image[best] = s.image[best], s.image[rank]
		for i := range rank { // a second pass restores what cancellation lost
			subtract(rank, i)
		}
		scale := 1 / norm(s.basis[rank])
		floats.Scale(scale, s.basis[rank])
		floats.Scale(scale, s.image[rank])
		for j := rank + 1; j < len(s.basis); j++ {
			subtract(j, rank)
			sizes[j] = norm(s.basis[j])
		}
	}
	return s
}
