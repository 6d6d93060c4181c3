package spectrum

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
)

const (
	// faint is an amplitude that a mode on or outside the unit circle still
	// exceeds, but for a chance of about that size: it began with a Gaussian
	// amplitude of variance 1.
	faint = 1e-4
	// noise is the share of a snapshot that is taken for rounding.
	noise = 1e-11
	// maxMissed is the share of a new snapshot outside the subspace above which
	// the eigenvalues are not worth finding.
	maxMissed = 1e-3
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
	last := fold.apply(o.state, 1/size)
	coordinates := make([]float64, len(lasting.basis))
	for i, q := range lasting.basis {
		coordinates[i] = floats.Dot(q, last)
	}
	s = &Spectrum{Verdict: Undecided, Method: MatrixFree, Steps: o.steps, StaticModes: o.static.count()}
	crowded := fmt.Sprintf("more modes last for %d steps than %d snapshots can separate", o.steps, count)
	if len(coordinates) == 0 || !(floats.Distance(combine(lasting.basis, coordinates), last, 2) < maxMissed) {
		s.Reason = crowded
		return s, false, nil
	}
	pairs, err := lasting.pairs(ctx)
	if err != nil {
		return nil, false, err
	}
	for _, p := range pairs {
		if cmplx.Abs(p.amplitude(coordinates)) >= visible {
			s.Modes = append(s.Modes, lasting.mode(p))
		}
	}
	slowest := s.Slowest()
	if s.decide(s.Modes); s.Verdict != Unstable {
		hidden := min(1, lasting.hidden(pairs, coordinates, last)) * size * math.Exp(o.logScale)
		if !(hidden < faint) {
			s.Verdict, s.Reason = Undecided, cmp.Or(s.Reason, crowded)
			return s, false, nil
		}
		s.Verdict, s.Reason = Stable, ""
	}
	s.Modes = slices.DeleteFunc(s.Modes, func(m Mode) bool { return !m.resolved() })
	return s, slowest.Uncertainty <= accuracy*slowest.margin(), nil
}

// hidden bounds the amplitude in x of any true mode with |μ| ≥ 1. Its unit left
// eigenvector y has yᴴx = yᴴ(x − (μ − C)z) for every z, so the residual of any
// solution of (μ − C)z = x is a bound, whatever the conditioning. The decaying
// pairs give a z, whose residual is largest on the unit circle beside one of them.
func (s subspace) hidden(pairs []ritzPair, coordinates, x []float64) float64 {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p ritzPair) bool { return !(cmplx.Abs(p.value) < 1) })
	if len(pairs) == 0 {
		return norm(x)
	}
	amplitudes := make([]complex128, len(pairs))
	for j, p := range pairs {
		amplitudes[j] = p.amplitude(coordinates)
	}
	var worst float64
	z := make([]complex128, len(coordinates))
	for _, beside := range pairs {
		mu := cmplx.Rect(1, cmplx.Phase(beside.value))
		clear(z)
		for j, p := range pairs {
			upper, lower := amplitudes[j]/(mu-p.value), complex128(0)
			if imag(p.value) > 0 {
				lower = cmplx.Conj(amplitudes[j]) / (mu - cmplx.Conj(p.value))
			}
			for i, v := range p.right {
				z[i] += upper*v + lower*cmplx.Conj(v)
			}
		}
		re, im := s.shifted(z, mu)
		floats.Add(re, x)
		worst = max(worst, math.Hypot(norm(re), norm(im)))
	}
	return worst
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
