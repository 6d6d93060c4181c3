package meshio

import (
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	maxCorners    = 1024 // of a polygon, whose splitting takes quadratic time
	maxCoordinate = 1e15 // beyond any body in any unit
	maxWarnings   = 10   // after so many, warnings about single records are left out
)

// soup is a polygon soup: the points and faces of a file, before they are joined into
// a surface. The first error is kept in err, and reading stops at the next check of it.
//
// Throughout the package, an int called "at" is a place in the file, for messages: a
// line number, or a byte offset in a binary file. A tag is the file's own number for
// a node.
type soup struct {
	format        string
	binary        bool    // places are byte offsets, not lines
	unit          Unit    // that the file declares
	mixedUnits    bool    // some nodes were converted to that unit from another
	rounding      float64 // relative error of the coordinates, if the format fixes it
	commas        bool    // a decimal comma has been seen
	points        []r3.Vec
	index         map[int]int // of each node's tag in points; nil if faces hold indices
	faces         []face
	triangleCount int    // that the faces will be split into
	cells         []cell // volume elements

	path      string         // of the file; empty if other files may not be read
	included  []includedFile // their lines are numbered as if they followed the file's own
	errIfOpen error          // a sign of truncation, which is an error unless the surface is closed

	repairs  Repairs
	warnings []string
	err      error
}

// face is a surface element. Its nodes are in Gmsh's sequence: the corners,
// then those inside each edge in turn, then any in the interior.
type face struct {
	nodes          []int
	corners, order int
	at             int // its place in the file
}

type includedFile struct {
	path   string
	before int // the place of the line before its first
}

// absent stands for a mid-side node that a file leaves out.
const absent = math.MinInt

// place describes a place in the file for a message.
func (s *soup) place(at int) string {
	if s.binary {
		return fmt.Sprintf("byte %d", at)
	}
	if i := sort.Search(len(s.included), func(i int) bool { return s.included[i].before >= at }); i > 0 {
		return fmt.Sprintf("line %d of %s", at-s.included[i-1].before, s.included[i-1].path)
	}
	return fmt.Sprintf("line %d", at)
}

// failf records an error at a place, and returns the first error recorded.
func (s *soup) failf(at int, format string, args ...any) error {
	if s.err == nil {
		s.err = fmt.Errorf("%s: %s", s.place(at), fmt.Sprintf(format, args...))
	}
	return s.err
}

// tentatively runs read, and returns its error in place of recording it. Its warnings
// are dropped. It serves for records that may turn out not to be needed.
func (s *soup) tentatively(read func()) (fault error) {
	before, warnings := s.err, s.warnings
	read()
	fault, s.err, s.warnings = s.err, before, warnings
	return fault
}

// warnf records a warning, unless it repeats one.
func (s *soup) warnf(format string, args ...any) {
	if w := fmt.Sprintf(format, args...); !slices.Contains(s.warnings, w) {
		s.warnings = append(s.warnings, w)
	}
}

// warnUnknown warns, once for each name, of a skipped record that might have held surface.
func (s *soup) warnUnknown(kind, name string) {
	if len(s.warnings) < maxWarnings {
		s.warnf("passed over the unknown %s %s", kind, quote(name))
	}
}

// addPoint appends a point and returns its index.
func (s *soup) addPoint(at int, r r3.Vec) int {
	switch size := max(math.Abs(r.X), math.Abs(r.Y), math.Abs(r.Z)); {
	case math.IsNaN(size) || math.IsInf(size, 0):
		_ = s.failf(at, "the point (%g, %g, %g) has a coordinate that is not finite", r.X, r.Y, r.Z)
	case size > maxCoordinate:
		_ = s.failf(at, "the coordinate %g is beyond the limit of %g", size, maxCoordinate)
	case len(s.points) >= MaxNodes:
		_ = s.failf(at, "there are more nodes than the limit of %d", MaxNodes)
	}
	s.points = append(s.points, r)
	return len(s.points) - 1
}

// addNode adds a point that faces name by its tag.
func (s *soup) addNode(at, tag int, r r3.Vec) {
	if s.index == nil {
		s.index = map[int]int{}
	}
	if i, ok := s.index[tag]; !ok {
		s.index[tag] = s.addPoint(at, r)
	} else if s.points[i] != r {
		_ = s.failf(at, "node %d is defined twice, at different points", tag)
	}
}

func (s *soup) addFace(f face) {
	if s.triangleCount += f.corners - 2; s.triangleCount > MaxTriangles {
		_ = s.failf(f.at, "there are more triangles than the limit of %d", MaxTriangles)
	}
	s.faces = append(s.faces, f)
}

// passOver counts a skipped element: a point, a line or a volume, by its dimension.
func (s *soup) passOver(dimension int) {
	switch dimension {
	case 0:
		s.repairs.Points++
	case 1:
		s.repairs.Lines++
	default:
		s.repairs.Volumes++
	}
}

// resolveTags ends the reading of a format whose faces name nodes by tag: it turns the
// tags into indices. If there are no faces, it takes the boundary of the volumes.
func (s *soup) resolveTags() error {
	if s.err == nil && len(s.faces) == 0 {
		s.takeBoundary()
	}
	for _, f := range s.faces {
		for i, tag := range f.nodes {
			if s.err != nil {
				return s.err
			}
			if midSide := f.order == 2 && i >= f.corners && i < 2*f.corners; tag != absent || !midSide {
				f.nodes[i] = s.indexOf(f.at, tag)
			}
		}
	}
	s.index, s.cells = nil, nil
	return s.err
}

func (s *soup) indexOf(at, tag int) int {
	n, ok := s.index[tag]
	if !ok {
		_ = s.failf(at, "the element names node %d, which the file does not define", tag)
	}
	return n
}
