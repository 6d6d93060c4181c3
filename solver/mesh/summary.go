package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Summary is the topology and the element quality of a mesh. Lengths and
// angles are those between corners.
type Summary struct {
	Vertices      int        `json:"vertices"`       // corners of triangles
	BoundaryEdges int        `json:"boundary_edges"` // with one triangle
	JunctionEdges int        `json:"junction_edges"` // with three or more
	ShortestEdge  float64    `json:"shortest_edge"`  // m
	LongestEdge   float64    `json:"longest_edge"`   // m
	SmallestAngle float64    `json:"smallest_angle_deg"`
	MedianAspect  float64    `json:"median_aspect"` // see [Patch.Aspect]
	WorstAspect   float64    `json:"worst_aspect"`
	WorstAt       [3]float64 `json:"worst_aspect_at"` // the centre of that triangle, m
}

// Summary surveys the mesh.
func (m *Mesh) Summary() Summary {
	s := Summary{ShortestEdge: math.Inf(1), SmallestAngle: 180}
	seen := make([]bool, len(m.nodes))
	for _, e := range m.edges {
		for _, n := range e.Nodes {
			if !seen[n] {
				seen[n] = true
				s.Vertices++
			}
		}
		if len(e.Sides) == 1 {
			s.BoundaryEdges++
		} else if len(e.Sides) > 2 {
			s.JunctionEdges++
		}
		length := r3.Norm(r3.Sub(m.nodes[e.Nodes[0]], m.nodes[e.Nodes[1]]))
		s.ShortestEdge, s.LongestEdge = min(s.ShortestEdge, length), max(s.LongestEdge, length)
	}
	aspects := make([]float64, len(m.patches))
	for t, p := range m.patches {
		if aspects[t] = p.Aspect(); aspects[t] > s.WorstAspect {
			centre, _, _ := p.At(1.0/3, 1.0/3)
			s.WorstAspect, s.WorstAt = aspects[t], [3]float64{centre.X, centre.Y, centre.Z}
		}
		for c, r := range p.Nodes[:3] {
			a, b := r3.Sub(p.Nodes[(c+1)%3], r), r3.Sub(p.Nodes[(c+2)%3], r)
			s.SmallestAngle = min(s.SmallestAngle, math.Atan2(r3.Norm(r3.Cross(a, b)), r3.Dot(a, b))*180/math.Pi)
		}
	}
	slices.Sort(aspects)
	s.MedianAspect = aspects[len(aspects)/2]
	return s
}
