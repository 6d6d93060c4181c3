package stability

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
)

// Resonances is the ka of the slowest mode of a sphere of radius 1 m, where λ = e^{ikcΔt}.
type Resonances struct {
	CFIE, EFIE complex128
	// Faceted is the control: the CFIE's on flat triangles.
	Faceted complex128
}

// FromDipole returns the relative distance of ka from the sphere's electric dipole
// mode, √3/2 + i/2: the zero of [x h₁(x)]′.
func FromDipole(ka complex128) float64 { return cmplx.Abs(ka/complex(math.Sqrt(3)/2, 0.5) - 1) }

// FromCavity returns the relative distance of ka from the lowest mode inside the sphere.
func FromCavity(ka complex128) float64 { return cmplx.Abs(ka/experiment.CavityKa - 1) }

// FindResonances finds the slowest mode under each equation. The body must be a sphere of
// radius 1 m.
func (b Body) FindResonances(ctx context.Context) (r Resonances, err error) {
	efie, err := b.pose()
	if err != nil {
		return r, err
	}
	cfie := withAlpha(efie, experiment.PaperAlpha)
	faceted := cfie
	if faceted.Mesh, err = flattened(cfie.Mesh); err != nil {
		return r, err
	}
	var ka [3]complex128
	for i, c := range []solver.Case{cfie, efie, faceted} {
		_, s, err := analyze(ctx, c, matrixFree)
		if err != nil {
			return r, err
		}
		ka[i] = cmplx.Log(s.Slowest().Eigenvalue) / complex(0, field.SpeedOfLight*c.TimeStep)
	}
	return Resonances{CFIE: ka[0], EFIE: ka[1], Faceted: ka[2]}, nil
}

// flattened returns a mesh's corners as flat triangles.
func flattened(m *mesh.Mesh) (*mesh.Mesh, error) {
	var corners [][]int
	for _, triangle := range m.Triangles() {
		corners = append(corners, triangle[:3])
	}
	return mesh.New(1, m.Nodes(), corners)
}
