package meshio

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// maxCells limits the volume elements whose boundary is taken.
const maxCells = 5_000_000

// cell is a volume element.
type cell struct {
	*layout   // nil if its faces are not known
	nodes     []int
	at        int
	partition int // from 1, where Gmsh 2.2 gives it
}

// addCell counts a volume element. It keeps the element only if it may be needed: for its
// boundary, while the file has shown no faces, or to find the cuts between partitions.
func (s *soup) addCell(c cell) {
	s.repairs.Volumes++
	if (len(s.faces) == 0 || c.partition != 0) && len(s.cells) <= maxCells {
		s.cells = append(s.cells, c)
	}
}

// faceKey identifies a face by its distinct corners, sorted and padded with absent.
type faceKey [4]int

func keyOf(corners []int) faceKey {
	key := faceKey{absent, absent, absent, absent}
	copy(key[:], corners)
	slices.Sort(key[:])
	for i := len(key) - 1; i > 0; i-- {
		if key[i] == key[i-1] {
			key[i] = absent
		}
	}
	slices.Sort(key[:])
	return key
}

// key returns the key of the cell's face i.
func (c cell) key(i int) faceKey {
	var corners [4]int
	for k, n := range c.faces[i] {
		corners[k] = c.nodes[n]
	}
	return keyOf(corners[:len(c.faces[i])])
}

// takeBoundary makes the surface of the faces that belong to one volume element only.
func (s *soup) takeBoundary() {
	cells := s.distinctCells()
	exposed := map[faceKey]bool{}
	for _, c := range cells {
		for i := range c.faces {
			// The face of a collapsed brick may be a line.
			if key := c.key(i); exposed[key] || key[1] == absent {
				delete(exposed, key)
			} else {
				exposed[key] = true
			}
		}
	}
	for _, c := range cells {
		for i, ring := range c.faces {
			if len(ring) == 4 && exposed[c.key(i)] {
				hideHalves(exposed, []int{c.nodes[ring[0]], c.nodes[ring[1]], c.nodes[ring[2]], c.nodes[ring[3]]})
			}
		}
	}
	for _, c := range cells {
		for i := 0; i < len(c.faces) && s.err == nil; i++ {
			if exposed[c.key(i)] {
				s.addFace(s.outwardFace(c, i))
			}
		}
	}
	s.repairs.Bounded, s.repairs.Volumes = s.repairs.Volumes, 0
}

// warnOfVolumes warns if the surface may not be the body that the volume elements make.
// It takes the mesh before and after orienting.
func (s *soup) warnOfVolumes(given, oriented *mesh.Mesh) {
	if s.repairs.Volumes > len(s.faces) && slices.ContainsFunc(given.Edges(), func(e mesh.Edge) bool { return len(e.Sides) == 1 }) {
		s.warnf("the surface is open, and most of the file is volume elements, which are passed over: " +
			"if they are the body, save all of its surface or none of it")
	}
	if s.repairs.Bounded == 0 || given == oriented {
		return
	}
	// The faces were made to look out of their elements, so a cavity turns over as a whole.
	turned := func(side mesh.Side) bool {
		return given.Triangles()[side.Triangle][1] != oriented.Triangles()[side.Triangle][1]
	}
	if !slices.ContainsFunc(given.Edges(), func(e mesh.Edge) bool { return turned(e.Sides[0]) != turned(e.Sides[len(e.Sides)-1]) }) {
		s.warnf("the volume elements enclose a cavity, and are taken as the metal: if they are the air round a body, save the body's surface")
	}
}

// hideHalves hides a quadrangle that two triangles cover, as where a brick meets tetrahedra.
func hideHalves(exposed map[faceKey]bool, ring []int) {
	for c := range 2 {
		a, b := keyOf(ring[c:c+3]), keyOf([]int{ring[c+2], ring[(c+3)%4], ring[c]})
		if exposed[a] && exposed[b] && a != b {
			exposed[keyOf(ring)], exposed[a], exposed[b] = false, false, false
		}
	}
}

// distinctCells checks the volume elements, and leaves out repeats: Gmsh 2.2
// writes an element once for each of its groups.
func (s *soup) distinctCells() []cell {
	if len(s.cells) > maxCells {
		_ = s.failf(s.cells[maxCells].at, "there are more volume elements than the limit of %d: save the surface too", maxCells)
	}
	seen := make(map[[8]int32]bool, len(s.cells))
	return slices.DeleteFunc(s.cells, func(c cell) bool {
		if c.layout == nil {
			_ = s.failf(c.at, "the file has no triangles or quadrangles, and the faces of this kind of volume element are not known: "+
				"mesh the surface and save it too, or lower the order")
		}
		if s.err != nil {
			return true
		}
		var key [8]int32
		for i, tag := range c.nodes[:c.corners] {
			key[i] = int32(s.indexOf(c.at, tag)) + 1
		}
		slices.Sort(key[:])
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

// outwardFace returns a cell's face i, turned over if the cell is left-handed.
func (s *soup) outwardFace(c cell, i int) face {
	if c.layout == nastranLayouts[parabolicPyramid] && s.misfit(gmshPyramid, c.nodes) < s.misfit(c.layout, c.nodes) {
		c.layout = gmshPyramid
	}
	f := face{corners: len(c.faces[i]), order: c.order, at: c.at}
	for _, n := range c.faceNodes[i] {
		f.nodes = append(f.nodes, c.nodes[n])
	}
	corner := func(n int) r3.Vec { return r3.Sub(s.points[s.index[c.nodes[n]]], s.points[s.index[c.nodes[0]]]) }
	var volume float64 // six times the signed volume
	for _, ring := range c.faces {
		for k := 2; k < len(ring); k++ {
			volume += r3.Dot(corner(ring[0]), r3.Cross(corner(ring[k-1]), corner(ring[k])))
		}
	}
	if rim := f.corners * f.order; volume < 0 {
		slices.Reverse(f.nodes[1:f.corners])
		slices.Reverse(f.nodes[f.corners:rim])
		slices.Reverse(f.nodes[min(rim+1, len(f.nodes)):])
	}
	return f
}

// parabolicPyramid is the number of nodes of that element. Gmsh writes one to Nastran in
// Gmsh's own sequence, so both sequences are tried and the better fit is taken.
const parabolicPyramid = 13

var gmshPyramid = pyramid.layout(2, pyramid.gmshEdges, false)

// misfit sums how far the mid-side nodes of a parabolic element are from the middles of their sides.
func (s *soup) misfit(l *layout, tags []int) (sum float64) {
	at := func(n int) r3.Vec { return s.points[s.index[tags[n]]] }
	for i, ring := range l.faces {
		for c, a := range ring {
			if middle := l.faceNodes[i][len(ring)+c]; tags[middle] != absent {
				sum += distance(at(middle), lerp(at(a), at(ring[(c+1)%len(ring)]), 0.5))
			}
		}
	}
	return sum
}
