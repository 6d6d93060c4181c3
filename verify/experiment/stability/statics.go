package stability

import (
	"context"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/spectrum"
)

// Statics is a body's static modes, measured and predicted.
type Statics struct {
	// Loops is the mesh's count of independent loop currents, and EulerLoops that
	// of Euler's formula.
	Loops, EulerLoops int
	// Schemes are the EFIE and, on a closed body, the CFIE.
	Schemes []StaticModes
}

// StaticModes is the spectrum of one scheme.
type StaticModes struct {
	Alpha    float64
	Spectrum *spectrum.Spectrum
	Expected int // the multiplicity of λ = 1 that the topology predicts
}

// Topologies is the static modes of a closed body, an open one and one with a handle.
type Topologies struct{ Sphere, Plate, Torus Statics }

// CountStaticModes measures the multiplicity of λ = 1 from each body's operator.
func CountStaticModes(ctx context.Context, sphere, plate, torus Body) (t Topologies, err error) {
	if t.Sphere, err = sphere.statics(ctx); err != nil {
		return t, err
	}
	if t.Plate, err = plate.statics(ctx); err != nil {
		return t, err
	}
	t.Torus, err = torus.statics(ctx)
	return t, err
}

func (b Body) statics(ctx context.Context) (s Statics, err error) {
	c, err := b.pose()
	if err != nil {
		return s, err
	}
	// A loop runs round each inner vertex. On a closed surface those sum to zero,
	// and each handle adds two.
	s, alphas := Statics{Loops: c.Mesh.Loops(), EulerLoops: innerVertices(c.Mesh)}, []float64{0}
	if c.Mesh.Closed() {
		s.EulerLoops, alphas = s.EulerLoops-1+2*b.Genus, append(alphas, experiment.PaperAlpha)
	}
	for _, alpha := range alphas {
		c = withAlpha(c, alpha)
		scheme := StaticModes{Alpha: alpha, Expected: spectrum.ExpectedStaticModes(c.Mesh, c.Config())}
		if _, scheme.Spectrum, err = analyze(ctx, c, matrixFree); err != nil {
			return s, err
		}
		s.Schemes = append(s.Schemes, scheme)
	}
	return s, nil
}

func innerVertices(m *mesh.Mesh) (count int) {
	onRim := map[int]bool{}
	for _, edge := range m.Edges() {
		for _, node := range edge.Nodes {
			onRim[node] = onRim[node] || len(edge.Sides) == 1
		}
	}
	for _, rim := range onRim {
		if !rim {
			count++
		}
	}
	return count
}
