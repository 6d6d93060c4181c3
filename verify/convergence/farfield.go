package convergence

import (
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/field"
)

// farFields holds the far field of each level in one direction, coarsest first.
type farFields [Levels]farField

// farField is the θ̂ and φ̂ components of a complex far field F, scaled so that σ = |F|².
type farField [2]complex128

func newFarField(a field.Amplitude) farField {
	scale := complex(math.Sqrt(4*math.Pi), 0)
	return farField{scale * a.Theta, scale * a.Phi}
}

func (a farField) minus(b farField) farField { return farField{a[0] - b[0], a[1] - b[1]} }

// dot returns Re(a·b*).
func (a farField) dot(b farField) float64 { return real(a[0]*cmplx.Conj(b[0]) + a[1]*cmplx.Conj(b[1])) }

func (a farField) norm() float64 { return math.Sqrt(a.dot(a)) }
