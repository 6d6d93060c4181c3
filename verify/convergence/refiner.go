package convergence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver/mesh"
)

// refiner searches a mesher's factor for a finer or a coarser mesh of a body.
// It holds the mesh that it has reached.
type refiner struct {
	mesher func(ctx context.Context, factor float64) (*mesh.Mesh, error)
	mesh   *mesh.Mesh
	factor float64 // that made the mesh
}

// step moves to the mesh whose h is most nearly ratio times smaller. The factor for that
// must be searched for: cells come in whole numbers, and small features need their own.
func (r *refiner) step(ctx context.Context, ratio float64) error {
	// The limits of the search are empirical.
	const (
		tries                  = 8
		closeEnough            = 0.25     // of progress to 1
		minDivisor, maxDivisor = 0.6, 1.5 // limit the correction from one try to the next
	)
	type trial struct {
		refiner
		progress float64 // in ln h: 0 for no change, and 1 at the ratio wanted
	}
	var accepted []trial
	for try, power := 0, 1.0; try < tries; try++ {
		factor := r.factor * math.Pow(ratio, power)
		m, err := r.mesher(ctx, factor)
		if err != nil && (try == 0 || ctx.Err() != nil) {
			return err
		} else if err != nil {
			break
		}
		progress := math.Log(finerBy(r.mesh, m)) / math.Log(ratio)
		if progress >= math.Log(minLevelRatio)/math.Log(levelRatio) {
			accepted = append(accepted, trial{refiner: refiner{mesher: r.mesher, mesh: m, factor: factor}, progress: progress})
		}
		if math.Abs(progress-1) <= closeEnough {
			break
		}
		power /= min(max(progress, minDivisor), maxDivisor)
	}
	if len(accepted) == 0 {
		return fmt.Errorf("the body's features keep it near %d triangles", len(r.mesh.Triangles()))
	}
	*r = slices.MinFunc(accepted, func(a, b trial) int { return cmp.Compare(math.Abs(a.progress-1), math.Abs(b.progress-1)) }).refiner
	return nil
}

// shrinkTo moves to a mesh of nearly as many triangles as the coarser target, by bisection.
// The count goes as the square of the factor only until the mesher begins to resolve the
// facets, and then rises far faster.
func (r *refiner) shrinkTo(ctx context.Context, target *mesh.Mesh) (err error) {
	const tries, closeEnough = 6, 0.9 // the latter is a share of the target's triangles
	most, tooFine := len(target.Triangles()), r.factor
	r.factor /= finerBy(target, r.mesh)
	if r.mesh, err = r.mesher(ctx, r.factor); err != nil {
		return err
	}
	for try := 0; try < tries && float64(len(r.mesh.Triangles())) < closeEnough*float64(most); try++ {
		factor := math.Sqrt(r.factor * tooFine)
		m, err := r.mesher(ctx, factor)
		switch {
		case err != nil:
			return err
		case len(m.Triangles()) > most:
			tooFine = factor
		default:
			r.mesh, r.factor = m, factor
		}
	}
	return nil
}
