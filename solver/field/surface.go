package field

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/quadrature"
)

// sampleDegree is the degree of the triangle rule. Its 7 points integrate a plane wave
// to about 1e-5 where the sides are a third of a wavelength.
const sampleDegree = 5

// Surface is a mesh's RWG functions at quadrature points. A current on it is a
// slice of their coefficients, in amperes.
type Surface struct {
	mesh          *mesh.Mesh
	samples       []sample // triangle by triangle
	perTriangle   int
	inverseWidths []float64 // 1/length of each function's edge
}

// sample is one quadrature point.
type sample struct {
	at, normal r3.Vec
	halves     [3]r3.Vec // f dS of the three RWG halves, with the rule's weight
}

// NewSurface samples a mesh.
func NewSurface(m *mesh.Mesh) *Surface {
	rule := quadrature.Triangle(sampleDegree)
	s := &Surface{mesh: m, perTriangle: len(rule), samples: make([]sample, 0, len(rule)*len(m.Patches()))}
	for _, patch := range m.Patches() {
		for _, point := range rule {
			at, f, area := patch.RWGAt(point.At[1], point.At[2])
			for i := range f {
				f[i] = r3.Scale(point.W, f[i])
			}
			s.samples = append(s.samples, sample{at: at, normal: r3.Unit(area), halves: f})
		}
	}
	for _, f := range m.Basis() {
		s.inverseWidths = append(s.inverseWidths, 1/r3.Norm(r3.Sub(m.Ends(f.Plus))))
	}
	return s
}

// Width returns the length of an unknown's edge.
func (s *Surface) Width(unknown int) float64 { return 1 / s.inverseWidths[unknown] }

// Norm returns ‖J‖ in A/m: the root mean square of the current density across the edges.
func (s *Surface) Norm(current []float64) float64 {
	var sum float64
	for n, inverse := range s.inverseWidths {
		density := current[n] * inverse
		sum += density * density
	}
	return math.Sqrt(sum / float64(len(s.inverseWidths)))
}
