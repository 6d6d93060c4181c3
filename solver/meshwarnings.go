package solver

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
)

// A mesh is judged by its area, since a CAD export has many short edges and a few
// long triangles that cover the body. docs/remeshing.md has the errors at these limits.
const (
	// toleratedShare is the share of the area that may exceed a limit without a warning.
	toleratedShare = 0.1
	// A side of half a wavelength no longer samples the current.
	sidesPerWavelength = 2
	// Evenly sized edges reach a third of a wavelength first.
	meanEdgesPerWavelength = 3
	// The charge on a body varies over the body's own size at any frequency. It
	// takes more triangles to follow on a sheet, at whose rim it is singular.
	sidesPerSolid, sidesPerSheet = 3, 5
	// sliverAspect is where the order of the expansion stops rising with a
	// triangle's aspect: see [separable.Bandwidth].
	sliverAspect = 40
	// sliverShare is the share of the area in slivers that draws a warning. The fans at
	// the poles of a body in sectors cover far less.
	sliverShare = 0.01
)

// remeshCure is the advice for any badly sized or badly shaped mesh.
const remeshCure = "Under [geometry], set remesh = true for a mesh file, or a smaller size"

// HighestFrequency returns the top of the band, in Hz, above which a case on the
// mesh is warned that it is coarse.
func HighestFrequency(m *mesh.Mesh) float64 {
	side := m.ExceededOn(toleratedShare, func(t int) float64 { return m.Patches()[t].LongestSide() })
	return field.SpeedOfLight / max(sidesPerWavelength*side, meanEdgesPerWavelength*m.MeanEdge())
}

// MeshWarnings says where a mesh is too coarse or too badly shaped to be trusted,
// what that may do, and how to cure it. With a maxHz of 0 it gives only the
// warnings that hold at every frequency.
func MeshWarnings(m *mesh.Mesh, maxHz float64) (warnings []string) {
	if fault := coarseness(m, maxHz); fault != "" {
		warnings = append(warnings, "the mesh is coarse: "+fault+". "+remeshCure)
	}
	if found := slivers(m); found.share >= sliverShare {
		warnings = append(warnings, fmt.Sprintf("the mesh has %s; the march may blow up. %s", describeSlivers(m, found), remeshCure))
	}
	return warnings
}

// coarseness describes how a mesh is too coarse, for the wavelength or else for the
// body, and the error to expect. It returns "" if it is not.
func coarseness(m *mesh.Mesh, maxHz float64) string {
	side := func(t int) float64 { return m.Patches()[t].LongestSide() }
	describe := func(e excess, limit string) string {
		return fmt.Sprintf("%.0f%% of its area is in triangles longer than %s, up to %.3g m at %s", 100*e.share, limit, side(e.worst), place(m, e.worst))
	}
	if top := HighestFrequency(m); maxHz > top {
		wavelength := field.SpeedOfLight / maxHz
		harm := fmt.Sprintf("; above %.4g MHz the RCS may be wrong by a decibel or more", top/1e6)
		if long := exceeding(m, wavelength/sidesPerWavelength, side); long.share >= toleratedShare {
			return describe(long, fmt.Sprintf("half the shortest wavelength (%.3g m)", wavelength)) + harm + alsoCoarseForBody(m)
		}
		return fmt.Sprintf("its edges average %.3g m, over a third of the shortest wavelength (%.3g m), and the longest is at %s",
			m.MeanEdge(), wavelength, place(m, exceeding(m, 0, side).worst)) + harm + alsoCoarseForBody(m)
	}
	if long, limit := longForBody(m); long.share >= toleratedShare {
		return describe(long, limit+" of the part that they are on") + "; at any frequency the RCS may be wrong by half a decibel to several"
	}
	return ""
}

// alsoCoarseForBody returns a clause to add to a warning about the wavelength, if lower
// frequencies are not safe either.
func alsoCoarseForBody(m *mesh.Mesh) string {
	if long, _ := longForBody(m); long.share >= toleratedShare {
		return ", and below that too, since the triangles are also long for the body"
	}
	return ""
}

// longForBody finds the triangles that are long beside the diameter of their part,
// and names the limit.
func longForBody(m *mesh.Mesh) (excess, string) {
	sides, limit := float64(sidesPerSolid), "a third"
	for _, e := range m.Edges() {
		if len(e.Sides) == 1 {
			sides, limit = sidesPerSheet, "a fifth"
			break
		}
	}
	diameters := m.PartDiameters()
	return exceeding(m, 1/sides, func(t int) float64 { return m.Patches()[t].LongestSide() / diameters[t] }), limit
}

func slivers(m *mesh.Mesh) excess {
	return exceeding(m, sliverAspect, func(t int) float64 { return m.Patches()[t].Aspect() })
}

func describeSlivers(m *mesh.Mesh, e excess) string {
	return fmt.Sprintf("slivers on %.3g%% of its area, up to %.0f times as long as they are wide at %s",
		100*e.share, m.Patches()[e.worst].Aspect(), place(m, e.worst))
}

// excess is the triangles on which a measure is over its limit.
type excess struct {
	share float64 // of the area
	worst int     // the triangle of the largest measure
}

func exceeding(m *mesh.Mesh, limit float64, measure func(triangle int) float64) (e excess) {
	// The slack keeps rounding from deciding on a regular grid, or among equal triangles.
	const slack = 1 + 1e-6
	var whole, largest float64
	for t, p := range m.Patches() {
		area, value := p.Area(), measure(t)
		if whole += area; value > slack*limit {
			e.share += area
		}
		if value > slack*largest {
			e.worst, largest = t, value
		}
	}
	e.share /= whole
	return e
}

// place formats the centre of a triangle. A coordinate that is only rounding is shown
// as 0.
func place(m *mesh.Mesh, triangle int) string {
	p := m.Patches()[triangle]
	r, _, _ := p.At(1.0/3, 1.0/3)
	tidy := func(x float64) float64 {
		const rounding = 1e-6 // in longest sides
		if math.Abs(x) < rounding*p.LongestSide() {
			return 0
		}
		return x
	}
	return fmt.Sprintf("(%.4g, %.4g, %.4g) m", tidy(r.X), tidy(r.Y), tidy(r.Z))
}
