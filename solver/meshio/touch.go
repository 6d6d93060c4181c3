package meshio

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/contact"
	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// unite removes the faces between solids that touch, or refuses the file. It
// returns a warning of faces that lie on one another in any other way.
//
// A wall whose two sides have the very same triangles is left alone: it is one
// sheet with junctions round it, on which the electric field equation holds.
func (s *soup) unite(triangles []triangle, order int, scale float64) (united []triangle, warning string) {
	surface := contact.Surface{Points: s.points, Triangles: make([]contact.Triangle, 0, len(triangles))}
	seen := make(map[[3]int]int, len(triangles))
	for t, given := range triangles {
		if first, ok := seen[topology.Sorted(given.corners)]; ok {
			surface.Triangles[first].Repeated = true
			continue
		}
		seen[topology.Sorted(given.corners)] = len(surface.Triangles)
		surface.Triangles = append(surface.Triangles, contact.Triangle{Corners: given.corners, Source: t, Repeated: given.repeated})
	}
	found := contact.Find(surface, s.coincidenceTolerance(triangles))
	at, r := triangles[found.Sources[1]].at, r3.Scale(scale, found.At)
	other := fmt.Sprintf("that of %s at (%.6g, %.6g, %.6g) m", s.place(triangles[found.Sources[0]].at), r.X, r.Y, r.Z)
	switch found.Kind {
	case contact.Apart:
		return triangles, ""
	case contact.Unknown:
		return triangles, "too many long triangles lie close together to tell whether solids touch face to face: if any do, unite them in the CAD program"
	case contact.Near:
		return triangles, fmt.Sprintf("%s: the face is only %.2g m from %s, so the result can be wrong or the march blow up: "+
			"if the bodies are meant to touch, unite them in the CAD program", s.place(at), scale*found.Gap, other)
	case contact.Overlapping:
		return triangles, fmt.Sprintf("%s: the face lies on %s, and others may overlap too: a surface that is meshed twice gives a wrong result",
			s.place(at), other)
	}
	const refusal = "the face touches %s, where two solids meet face to face, and %s: unite the solids in the CAD program, and mesh them again"
	if order > 1 || found.Kind == contact.Interlaced {
		_ = s.failf(at, refusal, other, "curved faces and elements cannot be united")
		return nil, ""
	}
	union, removed, ok := found.Unite()
	if !ok {
		_ = s.failf(at, refusal, other, "they cannot be united safely")
	} else if len(union.Triangles) > MaxTriangles {
		_ = s.failf(at, refusal, other, fmt.Sprintf("their union has more triangles than the limit of %d", MaxTriangles))
	}
	s.points, s.repairs.United = union.Points, removed
	for _, t := range union.Triangles {
		united = append(united, triangle{corners: t.Corners, at: triangles[t.Source].at})
	}
	return united, ""
}

// coincidenceTolerance returns how far apart the file may put two faces that are meant
// to coincide. For coordinates of d significant digits it is 2·10¹⁻ᵈ of the largest
// one, and at most the widest gap that is welded.
func (s *soup) coincidenceTolerance(triangles []triangle) float64 {
	// The least relative error in each precision. It allows for the few roundings that
	// a rotation or a change of unit leaves.
	const ofSingle, ofDouble = 1e-6, 1e-12
	// The most digits of a float32, and the digits past which ofDouble is the larger error.
	const singleDigits, doubleDigits = 9, 14
	var largestCoordinate float64
	single := true              // every coordinate is exactly a float32
	digits, shortDigits := 0, 0 // the most that any needs, as a float64 and as a float32
	for _, t := range triangles {
		for _, n := range t.corners {
			r := s.points[n]
			for _, x := range []float64{r.X, r.Y, r.Z} {
				largestCoordinate, single = max(largestCoordinate, math.Abs(x)), single && float64(float32(x)) == x
				if digits < doubleDigits {
					digits = max(digits, significantDigits(x, 64))
				}
				// A binary file may have been made from a text.
				if single && shortDigits < singleDigits-1 {
					shortDigits = max(shortDigits, significantDigits(x, 32))
				}
			}
		}
	}
	least := ofDouble
	if single {
		digits = shortDigits
	}
	if single || s.rounding > 0 || digits <= singleDigits {
		least = ofSingle
	}
	return largestCoordinate * min(weldCoordinateFraction, max(least, 2*math.Pow10(1-digits)))
}

// significantDigits returns the number of digits in the shortest decimal that reads back as x.
func significantDigits(x float64, bits int) int {
	var buffer [32]byte
	mantissa := strings.IndexByte(string(strconv.AppendFloat(buffer[:0], math.Abs(x), 'e', -1, bits)), 'e')
	return max(1, mantissa-1) // less the point
}
