package vtk

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// density evaluates Σ Iₙ fₙ at the nodes and at the centres of the triangles.
func density(m *mesh.Mesh, coefficients []float64) (atNodes, atCentres []r3.Vec) {
	// outflow is the current that leaves a triangle through the side opposite each corner.
	outflow := make([][3]float64, len(m.Triangles()))
	for n, f := range m.Basis() {
		outflow[f.Plus.Triangle][f.Plus.Corner] += coefficients[n]
		outflow[f.Minus.Triangle][f.Minus.Corner] -= coefficients[n]
	}
	reference := mesh.ReferenceNodes(m.Order())
	atNodes, atCentres = make([]r3.Vec, len(m.Nodes())), make([]r3.Vec, len(outflow))
	meeting := make([]float64, len(atNodes))
	for t, patch := range m.Patches() {
		out := outflow[t]
		at := func(u, v float64) r3.Vec {
			_, ru, rv := patch.At(u, v)
			total := out[0] + out[1] + out[2]
			return r3.Scale(1/r3.Norm(r3.Cross(ru, rv)), r3.Add(r3.Scale(total*u-out[1], ru), r3.Scale(total*v-out[2], rv)))
		}
		atCentres[t] = at(1.0/3, 1.0/3)
		for i, n := range m.Triangles()[t] {
			atNodes[n] = r3.Add(atNodes[n], at(reference[i][0], reference[i][1]))
			meeting[n]++
		}
	}
	for n := range atNodes {
		atNodes[n] = r3.Scale(1/max(1, meeting[n]), atNodes[n])
	}
	return atNodes, atCentres
}
