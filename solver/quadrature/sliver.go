package quadrature

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	// maxSliceLength is the longest that a slice may be, in units of its distance
	// from the other slice. The .01 keeps a regular mesh off the threshold.
	maxSliceLength = 2.01
	// minSliceShare is the least share of its triangle's length that a slice may have.
	// It bounds the work on slivers beyond about 500:1.
	minSliceShare = 1.0 / 256
	// logTolerance is −ln of the error allowed on the closest slices.
	logTolerance = 7
	// maxPointsAcross caps the points across a slice, over which 1/R is integrable.
	maxPointsAcross = 4
)

// Slivers builds rules for long, thin triangles that touch or lie close. Side by
// side, their 1/R has a ridge as narrow as they are, which no fixed rule resolves.
// So they are sliced across their length until each pair of slices is about as far
// apart as it is long. The zero value is ready, and reuses its buffers.
type Slivers struct {
	// Symmetric slices an isosceles sliver from its tip, and not along one of its two
	// long sides. Its rule then turns and mirrors with it, as a mesh of sectors needs.
	Symmetric bool

	faces, rule  []Pair                   // the rule in (p, q) of [SauterSchwab], and the whole rule
	test, source []Point                  // on the two slices at hand
	gauss        [][]Node                 // by n − 1; unlike [Gauss], it takes no lock
	shared       [Identical + 1][][]Point // rules on the shared part, by contact and size
	// unsliced is the number of points along a whole face; extra is added to every count.
	unsliced, extra int
}

// slice is a part of a face that widens from a tip, at s = 0, to a base from left to
// right, at s = 1. It runs from s₀ to s₁.
type slice struct {
	tip, left, right Barycentric
	dimension        int     // of the face: 0 for a corner, 1 for a side, 2 for a triangle
	share            float64 // of the face's measure that lies between tip and base
	s0, s1           float64
	start, axis      r3.Vec  // the tip in space, and the vector from it to the middle of the base
	base             float64 // the length of the base
}

func (s *slice) length() float64 { return (s.s1 - s.s0) * r3.Norm(s.axis) }
func (s *slice) width() float64  { return s.s1 * s.base }

// Rule returns a rule for two triangles with the given corners, the shared ones
// first. Orders.Angular is the points along an unsliced face, and extra adds points
// to every slice. The rule is valid until the next call.
func (g *Slivers) Rule(contact Contact, orders Orders, extra int, test, source [3]r3.Vec) []Pair {
	g.faces, g.unsliced, g.extra = g.faces[:0], orders.Angular-extra, extra
	for _, region := range regions[contact] {
		ps, qs := g.slicesOf(region[0], &test), g.slicesOf(region[1], &source)
		for _, p := range ps {
			for _, q := range qs {
				if p.share > 0 && q.share > 0 {
					g.divide(p, q)
				}
			}
		}
	}
	if contact == Apart {
		return g.faces
	}
	shared := &g.shared[contact]
	for len(*shared) <= orders.Common {
		*shared = append(*shared, simplex(max(len(*shared), 1), allCorners[:contact]))
	}
	g.rule = extrude(g.rule[:0], contact, g.faces, g.nodes(orders.Radial), (*shared)[orders.Common])
	return g.rule
}

// slicesOf returns a face as one slice, or as the two right triangles into which the
// altitude on its longest side cuts it. A slice that is not used has no share.
func (g *Slivers) slicesOf(face []int, corners *[3]r3.Vec) (slices [2]slice) {
	unit := func(i int) (b Barycentric) { b[i] = 1; return b }
	place := func(b Barycentric) r3.Vec {
		return r3.Add(r3.Scale(b[0], corners[0]), r3.Add(r3.Scale(b[1], corners[1]), r3.Scale(b[2], corners[2])))
	}
	build := func(tip int, left, right Barycentric, share float64) slice {
		return slice{
			tip: unit(tip), left: left, right: right, dimension: len(face) - 1, share: share, s1: 1,
			start: corners[tip], axis: r3.Sub(place(blend(left, right, 0.5)), corners[tip]), base: r3.Norm(r3.Sub(place(left), place(right))),
		}
	}
	if len(face) < 3 {
		end := unit(face[len(face)-1])
		return [2]slice{build(face[0], end, end, 1)}
	}
	apex := oppositeLongestSide(corners)
	longest := opposite(corners, apex)
	const equal = 1 - 1e-9 // the ratio of squared lengths above which two sides are equal
	for tip := range 3 {
		left, right := (tip+1)%3, (tip+2)%3
		if g.Symmetric && min(r3.Norm2(opposite(corners, left)), r3.Norm2(opposite(corners, right))) > equal*r3.Norm2(longest) {
			return [2]slice{build(tip, unit(left), unit(right), 1)}
		}
	}
	i, j := (apex+1)%3, (apex+2)%3
	t := r3.Dot(r3.Sub(corners[apex], corners[i]), longest) / r3.Norm2(longest)
	foot := blend(unit(i), unit(j), t) // of the altitude from the apex
	return [2]slice{build(i, foot, unit(apex), t), build(j, foot, unit(apex), 1-t)}
}

// opposite returns the side opposite a corner.
func opposite(corners *[3]r3.Vec, corner int) r3.Vec {
	return r3.Sub(corners[(corner+2)%3], corners[(corner+1)%3])
}

// oppositeLongestSide returns the corner opposite the longest side. A tie is broken by
// position along an oblique direction, since the corners' order differs from use to use.
func oppositeLongestSide(corners *[3]r3.Vec) (apex int) {
	const tie = 1e-6
	oblique := r3.Vec{X: 1, Y: math.Sqrt2, Z: math.Pi}
	for k := 1; k < 3; k++ {
		ratio := r3.Norm2(opposite(corners, k)) / r3.Norm2(opposite(corners, apex))
		if ratio > 1+tie || ratio > 1-tie && r3.Dot(r3.Sub(corners[k], corners[apex]), oblique) > 0 {
			apex = k
		}
	}
	return apex
}

// divide halves two slices until each is short beside their distance, and then appends
// the product of their rules to g.faces.
func (g *Slivers) divide(p, q slice) {
	widths := p.width() + q.width()
	apart := max(centreDistance(&p, &q), widths/4)
	halves := func(s slice) (parts [2]slice, count int) {
		if s.length() <= maxSliceLength*apart || s.s1-s.s0 <= minSliceShare {
			return [2]slice{s}, 1
		}
		parts = [2]slice{s, s}
		parts[0].s1, parts[1].s0 = (s.s0+s.s1)/2, (s.s0+s.s1)/2
		return parts, 2
	}
	ps, np := halves(p)
	qs, nq := halves(q)
	if np*nq > 1 {
		for k := range np * nq {
			g.divide(ps[k/nq], qs[k%nq])
		}
		return
	}
	clearance := max(apart-widths/2, widths/8)
	g.test, g.source = g.points(g.test[:0], &p, apart, clearance), g.points(g.source[:0], &q, apart, clearance)
	for _, x := range g.test {
		for _, y := range g.source {
			g.faces = append(g.faces, Pair{Test: x.At, Source: y.At, W: x.W * y.W})
		}
	}
}

// points appends a Gauss product rule on a slice. The other slice's centre line is at
// the distance apart, and its nearest point at about clearance.
func (g *Slivers) points(dst []Point, s *slice, apart, clearance float64) []Point {
	const roundUp, roundNearest = 0.99, 0.49 // short of 1 and ½, so that rounding errors decide nothing
	along, across := 1, 1
	if s.dimension > 0 {
		// A polynomial's oscillations crowd towards the ends as the square root.
		along = max(gaussPoints(s.length(), apart), int(float64(g.unsliced)*math.Sqrt(s.s1-s.s0)+roundUp), 2) + g.extra
	}
	if s.dimension > 1 {
		// A wide slice needs the same share of the points across as a long one does along.
		byWidth := int(float64(g.unsliced)*math.Sqrt(min(1, s.width()/r3.Norm(s.axis)*s.share)) + roundNearest)
		across = max(min(gaussPoints(s.width(), clearance), maxPointsAcross), byWidth, 2) + g.extra
	}
	for _, a := range g.nodes(along) {
		at := s.s0 + (s.s1-s.s0)*a.X
		weight := s.share * (s.s1 - s.s0) * a.W
		if s.dimension > 1 {
			weight *= at
		}
		for _, b := range g.nodes(across) {
			dst = append(dst, Point{At: blend(s.tip, blend(s.left, s.right, b.X), at), W: weight * b.W})
		}
	}
	return dst
}

// gaussPoints returns the number n of Gauss points for an interval with a singularity
// at a distance beside it. The error is about ρ^{−2n}, where ρ is the size of the
// Bernstein ellipse through the singularity.
func gaussPoints(length, distance float64) int {
	const maxPoints = 12
	return int(min(logTolerance/(2*math.Asinh(2*distance/length)), maxPoints)) + 1
}

// nodes returns Gauss(n).
func (g *Slivers) nodes(n int) []Node {
	for len(g.gauss) < n {
		g.gauss = append(g.gauss, Gauss(len(g.gauss)+1))
	}
	return g.gauss[n-1]
}

// centreDistance returns the distance between the centre lines of two slices.
func centreDistance(p, q *slice) float64 {
	u, v := r3.Scale(p.s1-p.s0, p.axis), r3.Scale(q.s1-q.s0, q.axis)
	d := r3.Sub(r3.Add(p.start, r3.Scale(p.s0, p.axis)), r3.Add(q.start, r3.Scale(q.s0, q.axis)))
	uu, vv, uv, ud, vd := r3.Norm2(u), r3.Norm2(v), r3.Dot(u, v), r3.Dot(u, d), r3.Dot(v, d)
	ratio := func(numerator, denominator float64) float64 {
		if denominator <= 0 {
			return 0
		}
		return min(max(numerator/denominator, 0), 1)
	}
	// The closest point of the first line, then each clamped in turn.
	s := ratio(uv*vd-vv*ud, uu*vv-uv*uv)
	t := ratio(uv*s+vd, vv)
	s = ratio(uv*t-ud, uu)
	return r3.Norm(r3.Sub(r3.Add(d, r3.Scale(s, u)), r3.Scale(t, v)))
}
