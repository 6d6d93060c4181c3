package shape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// ring is a circle of corners, at φ = 2π (i + shift/2)/count. A pole has one.
type ring struct {
	count, shift int
	circular     bool // its edges must follow the circle, as on a crease
}

// row is the band of triangles between two rings.
type row struct {
	segment
	u0, u1  float64 // where its rings lie on the segment
	spacing float64 // of corners round the axis
	thin    bool    // its rings must line up, or its triangles would be obtuse slivers
}

// ringPoint identifies a corner by its ring and its number on that ring.
type ringPoint struct{ ring, index int }

// minRing is the fewest corners on a ring that is not a pole.
const minRing = 4

// Mesh meshes the body with edges of about size, so rings near the axis have fewer
// corners. See [Profile.Sectored] for a mesh that keeps the body's symmetry.
func (p Profile) Mesh(size float64, order int) (*mesh.Mesh, error) {
	if err := validate(order, dimension{name: "size", metres: size}); err != nil {
		return nil, err
	}
	if len(p.segments) == 0 {
		return nil, errNoProfile
	}
	return p.revolve(size, 1, order)
}

// revolve meshes the surface that the profile sweeps about the z axis.
func (p Profile) revolve(size, ratio float64, order int) (*mesh.Mesh, error) {
	rows, err := cutRows(p.segments, min(size, p.coarsest), ratio)
	if err != nil {
		return nil, err
	}
	rings := placeRings(rows, p.loop)
	var corners float64
	for _, r := range rings {
		corners += float64(r.count)
	}
	if 2*corners > maxTriangles {
		return nil, errTooFine
	}
	b := newBuilder[ringPoint](order)
	for k, r := range rows {
		next := (k + 1) % len(rings)
		stitch(b, newBand(r, rings[k], rings[next]), [2]int{k, next})
	}
	return b.mesh()
}

// cutRows cuts each segment into rows about as high as an equilateral triangle of the
// given size. They narrow by ratio towards sharp ends.
func cutRows(profile []segment, size, ratio float64) (rows []row, err error) {
	// In units of the size.
	const (
		minSpacing, maxSpacing = 0.8, 1.15 // keep the triangles near equilateral
		thinRow                = 0.45      // a staggered row that is lower has obtuse triangles
	)
	height := size * math.Sqrt(3) / 2
	for _, s := range profile {
		length, parameter := s.arc()
		g := grading{length: length, size: height, ratio: ratio, sharpStart: s.sharpStart, sharpEnd: s.sharpEnd}
		n := roundCount(g.cells())
		if n*minRing > maxTriangles {
			return nil, errTooFine
		}
		// The spacing makes up for the rounding of n. That keeps the triangles'
		// area, so their number follows size in fine steps.
		spacing := size * min(max(float64(n)/g.cells(), minSpacing), maxSpacing)
		cuts := g.cuts(n)
		for i := range n {
			thin := (cuts[i+1]-cuts[i])*length < (thinRow-tieBreak)*size
			rows = append(rows, row{segment: s, u0: parameter(cuts[i]), u1: parameter(cuts[i+1]), spacing: spacing, thin: thin})
		}
	}
	return rows, nil
}

// placeRings returns the ring at the start of each row and, unless the rows form a
// loop, the one at the end. Rings that thin rows join have their corners at the
// same azimuths. Other neighbours are staggered by half an edge.
func placeRings(rows []row, loop bool) []ring {
	last := rows[len(rows)-1]
	starts := rows // the row that starts at each ring
	if !loop && !last.toAxis {
		starts = append(slices.Clip(rows), row{segment: last.segment, u0: last.u1, spacing: last.spacing})
	}
	rings := make([]ring, len(starts))
	for first, shift := 0, 0; first < len(starts); shift = 1 - shift {
		var wanted float64
		end := first
		for joined := true; joined && end < len(starts); end++ {
			before, after := starts[(end+len(starts)-1)%len(starts)], starts[end]
			wanted += 2 * math.Pi * after.at(after.u0).rho / ((before.spacing + after.spacing) / 2)
			rings[end].circular = after.u0 == 0 || end == len(rows) || before.cylindrical() || after.cylindrical()
			joined = after.thin
		}
		for k := first; k < end; k++ {
			rings[k].count, rings[k].shift = max(minRing, roundCount(wanted/float64(end-first))), shift
		}
		first = end
	}
	if rows[0].fromAxis {
		rings[0] = ring{count: 1}
	}
	if last.toAxis {
		rings = append(rings, ring{count: 1})
	}
	return rings
}

// stitch fills a band with triangles; ids are the numbers of its rings. It takes the
// rings' edges in the order of their midpoints' φ, which picks the shorter
// diagonal at each step. The comparison is in integers, so rounding plays no part.
func stitch(b *builder[ringPoint], band band, ids [2]int) {
	type corner struct{ side, index int }
	add := func(corners ...corner) {
		var names [3]ringPoint
		var points [3]bandPoint
		for c, p := range corners {
			r := band.rings[p.side]
			names[c] = ringPoint{ring: ids[p.side], index: p.index % r.count}
			points[c] = bandPoint{across: float64(p.side), phi: math.Pi * float64(2*p.index+r.shift) / float64(r.count)}
		}
		b.add(names, func(l barycentric) r3.Vec { return band.place(points, l) })
	}
	lower, upper := band.rings[0], band.rings[1]
	n, m := lower.edges(), upper.edges()
	for i, j := 0, 0; i < n || j < m; {
		// lead is positive if the next midpoint of the lower ring has the larger φ.
		lead := (2*i+1+lower.shift)*m - (2*j+1+upper.shift)*n
		if j == m || i < n && (lead < 0 || lead == 0 && i%2 == 0) {
			add(corner{side: 0, index: i}, corner{side: 0, index: i + 1}, corner{side: 1, index: j})
			i++
		} else {
			add(corner{side: 0, index: i}, corner{side: 1, index: j + 1}, corner{side: 1, index: j})
			j++
		}
	}
}

// edges returns the number of edges on the ring. A pole has none.
func (r ring) edges() int {
	if r.count == 1 {
		return 0
	}
	return r.count
}
