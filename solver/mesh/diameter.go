package mesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Diameter returns the largest distance between two corners.
func (m *Mesh) Diameter() float64 {
	var corners []r3.Vec
	seen := make([]bool, len(m.nodes))
	for _, t := range m.triangles {
		for _, n := range t[:3] {
			if !seen[n] {
				seen[n] = true
				corners = append(corners, m.nodes[n])
			}
		}
	}
	return diameter(corners, m.Bounds().Center())
}

// PartDiameters returns, for each triangle, the diameter of the connected part that it is on.
func (m *Mesh) PartDiameters() []float64 {
	corners := make([][]r3.Vec, m.components)
	seenOn := slices.Repeat([]int{-1}, len(m.nodes))
	for t, part := range m.component {
		for _, n := range m.triangles[t][:3] {
			if seenOn[n] != part {
				seenOn[n], corners[part] = part, append(corners[part], m.nodes[n])
			}
		}
	}
	ofPart := make([]float64, m.components)
	for part, points := range corners {
		ofPart[part] = diameter(points, boxOf(points).Center())
	}
	diameters := make([]float64, len(m.patches))
	for t, part := range m.component {
		diameters[t] = ofPart[part]
	}
	return diameters
}

// diameter returns the largest distance between two points. It reorders them and moves
// them by −centre, since [squaredDistanceBound] is sharpest about the origin.
func diameter(points []r3.Vec, centre r3.Vec) float64 {
	for i, r := range points {
		points[i] = r3.Sub(r, centre)
	}
	root := newCluster(points)
	return math.Sqrt(farthest(root, root, 0))
}

// cluster is a node of a k-d tree that is split only when a search needs it.
type cluster struct {
	points      []r3.Vec
	box         r3.Box
	radius2     float64 // largest squared distance from the origin
	left, right *cluster
}

func newCluster(points []r3.Vec) *cluster {
	c := &cluster{points: points, box: boxOf(points)}
	for _, r := range points {
		c.radius2 = max(c.radius2, r3.Norm2(r))
	}
	return c
}

// children splits the cluster at the median of its longest axis, once.
func (c *cluster) children() (left, right *cluster) {
	if c.left == nil {
		size := c.box.Size()
		axis := slices.MaxFunc([]r3.Vec{{X: size.X}, {Y: size.Y}, {Z: size.Z}}, func(a, b r3.Vec) int { return cmp.Compare(r3.Norm2(a), r3.Norm2(b)) })
		slices.SortFunc(c.points, func(a, b r3.Vec) int { return cmp.Compare(r3.Dot(a, axis), r3.Dot(b, axis)) })
		half := len(c.points) / 2
		c.left, c.right = newCluster(c.points[:half]), newCluster(c.points[half:])
	}
	return c.left, c.right
}

// squaredDistanceBound returns an upper bound on |p − q|² for p in a and q in b. It is
// the lesser of the distance between the boxes' far corners, and of
// 2|p|² + 2|q|² − |p + q|², which stays sharp on a sphere.
func squaredDistanceBound(a, b *cluster) float64 {
	var far, gap float64
	axis := func(aMin, aMax, bMin, bMax float64) {
		f, g := max(aMax-bMin, bMax-aMin), max(0, aMin+bMin, -aMax-bMax)
		far, gap = far+f*f, gap+g*g
	}
	axis(a.box.Min.X, a.box.Max.X, b.box.Min.X, b.box.Max.X)
	axis(a.box.Min.Y, a.box.Max.Y, b.box.Min.Y, b.box.Max.Y)
	axis(a.box.Min.Z, a.box.Max.Z, b.box.Min.Z, b.box.Max.Z)
	return min(far, 2*(a.radius2+b.radius2)-gap)
}

// farthest returns the larger of best and every |p − q|², by branch and bound.
func farthest(a, b *cluster, best float64) float64 {
	const leaf = 32 // the most points that are compared pair by pair
	if squaredDistanceBound(a, b) <= best {
		return best
	}
	if len(a.points) < len(b.points) {
		a, b = b, a
	}
	if len(a.points) <= leaf {
		for _, p := range a.points {
			for _, q := range b.points {
				if d2 := r3.Norm2(r3.Sub(p, q)); d2 > best {
					best = d2
				}
			}
		}
		return best
	}
	first, second := a.children()
	if squaredDistanceBound(first, b) < squaredDistanceBound(second, b) {
		first, second = second, first
	}
	return farthest(second, b, farthest(first, b, best))
}
