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
	// maxUndamped is the amplitude below which any undamped mode must be shown to lie, for
	// the verdict Stable. Such a mode starts with a Gaussian amplitude of variance 1 and
	// never shrinks, so the chance of missing one is about this size.
	maxUndamped = 1e-4
	// maxMissed is the largest share of a new snapshot that may lie outside the subspace,
	// for its eigenvalues to be worth finding.
	maxMissed = 1e-3
	// minListed is the least share of the last snapshot for which a mode is listed.
	minListed = 1e-5
	// accuracy is the share of its distance from 1 to which the spectral radius is sought.
	accuracy = 0.01
	// These bound the order of the projected eigenproblem.
	minSnapshots, maxSnapshots = 64, 800
)

// matrixFree is the Rayleigh–Ritz method on snapshots of a march, which are its
// histories at chosen steps. The march damps all but the slowest modes, so the snapshots
// come to span an invariant subspace. Each stage doubles the march, until they do.
func matrixFree(ctx context.Context, m *freeMarch, options Options) (*Spectrum, error) {
	// The first stage has at least this many steps, and lasts this many histories. Both are empirical.
	const minSteps, minHistories = 128, 4
	if err := m.start(); err != nil {
		return nil, err
	}
	limit, progress := cmp.Or(options.MaxSteps, DefaultMaxSteps), options.progressFunc(ctx)
	for end := max(minSteps, minHistories*len(m.ring), m.unknowns); ; end *= 2 {
		if end > limit*3/4 { // the stage after this one would be short
			end = limit
		}
		taken, err := takeSnapshots(m, end, func() error { return progress.report(solver.Marching, m.steps, end) })
		if err != nil {
			return nil, err
		}
		s, settled, err := taken.judge(ctx, m)
		if err != nil || settled || end == limit {
			return s, err
		}
	}
}

// snapshots is what one stage of the march yields. Its vectors are shortened by a sketch.
type snapshots struct {
	count int
	span  subspace // that they span
	// last is one more snapshot, which shows what the subspace lacks. It is scaled
	// by 1/lastNorm.
	last     []float64
	lastNorm float64
}

// takeSnapshots marches to the step end, and takes snapshots on the way.
func takeSnapshots(m *freeMarch, end int, progress func() error) (snapshots, error) {
	const (
		// The analysis costs count³ and the march steps·unknowns². This empirical ratio
		// of their unit costs keeps the two alike.
		costRatio = 100
		// A sketch must be a few times longer than the dimension of the subspace.
		sketchPerSnapshot, sketchMargin = 3, 256
	)
	steps := end - m.steps
	count := int(math.Cbrt(float64(steps) * float64(m.unknowns*m.unknowns) / costRatio))
	count = min(max(count, minSnapshots), maxSnapshots, steps)
	shorten := newSketch(len(m.state), sketchPerSnapshot*count+sketchMargin, m.random)
	var raw subspace
	for j := range count {
		// Uneven times keep distinct frequencies from aliasing onto each other.
		at := end - steps + j*steps/count + m.random.IntN(steps/count)
		if err := m.advance(at, progress); err != nil {
			return snapshots{}, err
		}
		scale := 1 / norm(m.state)
		raw.basis = append(raw.basis, shorten.apply(m.state, scale))
		m.step()
		m.observe()
		raw.image = append(raw.image, shorten.apply(m.state, scale))
	}
	if err := m.advance(end, progress); err != nil {
		return snapshots{}, err
	}
	lastNorm := norm(m.state)
	return snapshots{count: count, span: raw.orthonormal(), last: shorten.apply(m.state, 1/lastNorm), lastNorm: lastNorm}, nil
}

// judge finds the modes in the snapshots of m. It reports settled if both the verdict
// and the spectral radius are known, so that a longer march is not needed.
func (t snapshots) judge(ctx context.Context, m *freeMarch) (s *Spectrum, settled bool, err error) {
	coordinates := make([]float64, len(t.span.basis))
	for i, q := range t.span.basis {
		coordinates[i] = floats.Dot(q, t.last)
	}
	s = &Spectrum{Verdict: Undecided, Method: MatrixFree, Steps: m.steps, StaticModes: m.static.count()}
	crowded := fmt.Sprintf("more modes last for %d steps than %d snapshots can separate", m.steps, t.count)
	if len(coordinates) == 0 || !(floats.Distance(combine(t.span.basis, coordinates), t.last, 2) < maxMissed) {
		s.Reason = crowded
		return s, false, nil
	}
	pairs, err := t.span.ritzPairs(ctx)
	if err != nil {
		return nil, false, err
	}
	for _, p := range pairs {
		if cmplx.Abs(p.amplitude(coordinates)) >= minListed {
			s.Modes = append(s.Modes, t.span.mode(p))
		}
	}
	slowest := s.Slowest()
	if s.decide(s.Modes); s.Verdict != Unstable {
		undamped := min(1, t.span.undampedBound(pairs, coordinates, t.last)) * t.lastNorm * math.Exp(m.logScale)
		if !(undamped < maxUndamped) {
			s.Verdict, s.Reason = Undecided, cmp.Or(s.Reason, crowded)
			return s, false, nil
		}
		s.Verdict, s.Reason = Stable, ""
	}
	s.Modes = slices.DeleteFunc(s.Modes, func(mode Mode) bool { return !mode.resolved() })
	return s, slowest.Uncertainty <= accuracy*slowest.margin(), nil
}

// undampedBound bounds the amplitude in x of any mode of C whose eigenvalue has |μ| ≥ 1.
//
// The mode's unit left eigenvector y has yᴴx = yᴴ(x − (μ − C)z) for every z. So the
// residual of any approximate solution of (μ − C)z = x is a bound, whatever the
// conditioning. The decaying Ritz pairs give such a z. Its residual is largest on the
// unit circle, at the phase of one of them.
func (s subspace) undampedBound(pairs []ritzPair, coordinates, x []float64) float64 {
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
	for _, nearest := range pairs {
		mu := cmplx.Rect(1, cmplx.Phase(nearest.value))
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
		re, im := s.residual(z, mu)
		floats.Add(re, x)
		worst = max(worst, math.Hypot(norm(re), norm(im)))
	}
	return worst
}
