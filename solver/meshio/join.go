package meshio

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// curveTolerance is how far apart two triangles may put the nodes inside the edge that
// they share, as a fraction of its length.
const curveTolerance = 1e-3

// joiner numbers the nodes of triangles of one order, so that neighbours share
// those of their common edge whether or not the file did.
type joiner struct {
	*soup
	order  int
	nodes  []r3.Vec
	corner []int                 // 1 + each point's index in nodes; 0 if it has none yet
	inside map[topology.Edge]int // the first of an edge's nodes, which run from its lower corner
}

// join raises all triangles to one order and drops the repeated ones. It
// returns the arguments of [mesh.New], and the place of each triangle.
func (s *soup) join(triangles []triangle, order int) (nodes []r3.Vec, indices [][]int, places []int) {
	j := joiner{soup: s, order: order, corner: make([]int, len(s.points)), inside: map[topology.Edge]int{}}
	seen := make(map[[3]int]bool, len(triangles))
	var centres []*r3.Vec
	for _, t := range triangles {
		curve := j.raise(t)
		own := j.boundary(t, curve)
		key := topology.Sorted(t.corners)
		if seen[key] {
			s.repairs.Repeated++
			continue
		}
		seen[key] = true
		indices, places = append(indices, own), append(places, t.at)
		if order == 3 && len(t.curve) == 10 {
			centres = append(centres, &t.curve[9])
		} else if order == 3 {
			centres = append(centres, nil)
		}
	}
	// Centres come last, when no edge can bend any more.
	for t, centre := range centres {
		r := j.centre(indices[t])
		if centre != nil {
			r = *centre
		}
		indices[t], j.nodes = append(indices[t], len(j.nodes)), append(j.nodes, r)
	}
	return j.nodes, indices, places
}

// centre returns the centre of a cubic triangle that its other nine nodes
// imply. It is exact for a quadratic one.
func (j *joiner) centre(nodes []int) (r r3.Vec) {
	for i, n := range nodes {
		weight := 1.0 / 4
		if i < 3 {
			weight = -1.0 / 6
		}
		r = r3.Add(r, r3.Scale(weight, j.nodes[n]))
	}
	return r
}

// raise returns the positions of a triangle's nodes at the joiner's order. The centre may
// be missing, and a mesh of order 1 needs none.
func (j *joiner) raise(t triangle) []r3.Vec {
	if j.order == 1 || len(t.curve) >= 3*j.order {
		return t.curve
	}
	p := mesh.Patch{Nodes: t.curve}
	if t.curve == nil {
		p = j.cornerPatch(t.corners)
	}
	var curve []r3.Vec
	for _, uv := range mesh.ReferenceNodes(j.order) {
		r, _, _ := p.At(uv[0], uv[1])
		curve = append(curve, r)
	}
	return curve
}

// boundary returns the indices of a triangle's corners and edge nodes.
func (j *joiner) boundary(t triangle, curve []r3.Vec) []int {
	own := make([]int, 0, (j.order+1)*(j.order+2)/2)
	for _, n := range t.corners {
		if j.corner[n] == 0 {
			j.nodes = append(j.nodes, j.points[n])
			j.corner[n] = len(j.nodes)
		}
		own = append(own, j.corner[n]-1)
	}
	for c, count := 0, j.order-1; c < 3 && count > 0; c++ {
		a, b := own[c], own[(c+1)%3]
		inside := slices.Clone(curve[3+c*count:][:count])
		if a > b {
			slices.Reverse(inside)
		}
		first := j.share(topology.EdgeOf(a, b), inside, t.at)
		for k := range count {
			own = append(own, first+k)
		}
		if a > b {
			slices.Reverse(own[len(own)-count:])
		}
	}
	return own
}

// share returns the index of the first node inside an edge, and adds the nodes if the edge
// is new. If one triangle has the edge straight and another curved, the curve is kept.
func (j *joiner) share(e topology.Edge, inside []r3.Vec, at int) int {
	first, ok := j.inside[e]
	if !ok {
		j.inside[e], j.nodes = len(j.nodes), append(j.nodes, inside...)
		return j.inside[e]
	}
	a, b, known := j.nodes[e[0]], j.nodes[e[1]], j.nodes[first:][:len(inside)]
	near := func(p, q r3.Vec) bool { return distance(p, q) <= curveTolerance*distance(a, b) }
	if slices.EqualFunc(known, inside, near) {
		return first
	}
	straight := make([]r3.Vec, len(inside))
	for k := range straight {
		straight[k] = lerp(a, b, float64(k+1)/float64(j.order))
	}
	if slices.EqualFunc(known, straight, near) {
		copy(known, inside)
	} else if !slices.EqualFunc(inside, straight, near) {
		_ = j.failf(at, "the element shares two corners with another, but not the curve between them: refine the mesh there")
	}
	j.repairs.Bent++
	return first
}
