package field

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Probe reads the current density at one point of a surface.
type Probe struct {
	Position r3.Vec
	terms    []term
}

// term is one RWG function's part in a probe's reading.
type term struct {
	unknown int
	density r3.Vec // per ampere
}

// Probe returns a probe at the point of the surface nearest to r. RWG currents
// jump along an edge, so on an edge or a vertex it reads the mean of the
// triangles that meet there.
func (s *Surface) Probe(r r3.Vec) Probe {
	// In longest sides: distances within tie are equal, and points within onTriangle coincide.
	const tie, onTriangle = 1e-9, 1e-7
	type foot struct{ u, v, distance float64 } // a triangle's point that is nearest to r
	patches := s.mesh.Patches()
	feet, best := make([]foot, len(patches)), 0
	for t, patch := range patches {
		feet[t].u, feet[t].v, feet[t].distance = nearest(patch.Nodes, r)
		if feet[t].distance < feet[best].distance-tie*patch.LongestSide() {
			best = t
		}
	}
	var probe Probe
	probe.Position, _, _ = patches[best].At(feet[best].u, feet[best].v)
	var count float64
	for t, patch := range patches {
		at, f, area := patch.RWGAt(feet[t].u, feet[t].v)
		if r3.Norm(r3.Sub(at, probe.Position)) > onTriangle*patch.LongestSide() {
			continue
		}
		count++
		for n, function := range s.mesh.Basis() {
			for i, side := range [...]mesh.Side{function.Plus, function.Minus} {
				if side.Triangle == t {
					probe.terms = append(probe.terms, term{unknown: n, density: r3.Scale(float64(1-2*i)/r3.Norm(area), f[side.Corner])})
				}
			}
		}
	}
	for i := range probe.terms {
		probe.terms[i].density = r3.Scale(1/count, probe.terms[i].density)
	}
	return probe
}

// Terms yields the unknowns that the probe reads, each with its density in A/m for 1 A.
func (p Probe) Terms() iter.Seq2[int, r3.Vec] {
	return func(yield func(int, r3.Vec) bool) {
		for _, t := range p.terms {
			if !yield(t.unknown, t.density) {
				return
			}
		}
	}
}

// Read returns the current density in A/m.
func (p Probe) Read(current []float64) (density r3.Vec) {
	for _, t := range p.terms {
		density = r3.Add(density, r3.Scale(current[t.unknown], t.density))
	}
	return density
}

// nearest returns the point of the flat triangle through three corners that is nearest to r.
func nearest(corners []r3.Vec, r r3.Vec) (u, v, distance float64) {
	a, b, d := r3.Sub(corners[1], corners[0]), r3.Sub(corners[2], corners[0]), r3.Sub(r, corners[0])
	along := func(side, to r3.Vec) float64 { return min(max(r3.Dot(side, to)/r3.Norm2(side), 0), 1) }
	n, s := r3.Cross(a, b), along(r3.Sub(b, a), r3.Sub(d, a))
	inside := [2]float64{r3.Dot(r3.Cross(d, b), n) / r3.Norm2(n), r3.Dot(r3.Cross(a, d), n) / r3.Norm2(n)}
	candidates := [][2]float64{inside}
	if inside[0] < 0 || inside[1] < 0 || inside[0]+inside[1] > 1 {
		candidates = [][2]float64{{along(a, d), 0}, {0, along(b, d)}, {1 - s, s}}
	}
	distance = math.Inf(1)
	for _, c := range candidates {
		if gap := r3.Norm(r3.Sub(d, r3.Add(r3.Scale(c[0], a), r3.Scale(c[1], b)))); gap < distance {
			u, v, distance = c[0], c[1], gap
		}
	}
	return u, v, distance
}
