package vtk

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// density evaluates Σ Iₙ fₙ at the nodes and at the centres of the triangles.
func density(m *mesh.Mesh, coefficients []float64) (atNodes, atCentres []r3.Vec) {
	outflow := mesh.Outflow(m, coefficients)
	reference := mesh.ReferenceNodes(m.Order())
	atNodes, atCentres = make([]r3.Vec, len(m.Nodes())), make([]r3.Vec, len(outflow))
	meeting := make([]float64, len(atNodes))
	for t, patch := range m.Patches() {
		at := func(u, v float64) (sum r3.Vec) {
			_, halves, normal := patch.RWGAt(u, v)
			for i, f := range halves {
				sum = r3.Add(sum, r3.Scale(outflow[t][i], f))
			}
			return r3.Scale(1/r3.Norm(normal), sum)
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
