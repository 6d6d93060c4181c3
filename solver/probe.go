package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// defaultProbe returns the centre of the triangle that the wave meets first. If several
// tie, it takes the one nearest the middle of them.
func (c Case) defaultProbe() r3.Vec {
	travel, _ := c.Wave.Axes()
	const relative = 1e-6
	tie := relative * c.Mesh.MeanEdge()
	least := func(points []r3.Vec, score func(r3.Vec) float64) []r3.Vec {
		best := math.Inf(1)
		for _, p := range points {
			best = min(best, score(p))
		}
		return slices.DeleteFunc(points, func(p r3.Vec) bool { return score(p) > best+tie })
	}
	var centres []r3.Vec
	for _, patch := range c.Mesh.Patches() {
		centres = append(centres, centroid(patch.Nodes[:3]))
	}
	centres = least(centres, func(p r3.Vec) float64 { return r3.Dot(p, travel) })
	middle := centroid(centres)
	return least(centres, func(p r3.Vec) float64 { return r3.Norm(r3.Sub(p, middle)) })[0]
}

func centroid(points []r3.Vec) (sum r3.Vec) {
	for _, p := range points {
		sum = r3.Add(sum, p)
	}
	return r3.Scale(1/float64(len(points)), sum)
}
