package convergence

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
)

// unseen lists what a study on these levels cannot show.
func (l *Ladder) unseen() (errs []string) {
	c := l.Cases[Levels-1]
	if l.options.Surface != nil {
		errs = append(errs, faceting(l.options.Surface, field.SpeedOfLight/c.Wave.MaxHz()))
	}
	if !l.refinesSharpEdges() {
		errs = append(errs, "Part of the error at the sharp edges, where narrow faces kept the triangles from narrowing with the rest. Start from a smaller size.")
	}
	if c.ByModes() && len(c.Modes.Only) > 0 {
		errs = append(errs, "The azimuthal modes that solver.modes leaves out.")
	}
	return append(errs,
		"The model: a perfect conductor in free space under a plane wave, with no loss, coating, gap or tolerance on its dimensions.",
		"The error of the quadrature and of the expansion, which is alike at every level. To see it, solve again with solver.quadrature_refine = 2.",
		"A resonance or a feature so fine that none of the three levels resolves it.",
	)
}

// faceting describes the error of taking a mesh for the true surface.
func faceting(surface *mesh.Mesh, wavelength float64) string {
	const lead = "The faceting of the mesh: the levels approach the RCS of its "
	if surface.Order() > 1 {
		return lead + "curved triangles, and not of the body that those approximate."
	}
	angle, sag := gentleBends(surface)
	if sag == 0 {
		return lead + "flat facets. They meet only in planes and at sharp edges, so this matters only if the body is curved."
	}
	return fmt.Sprintf(lead+"flat facets. If their bends of up to %.0f° stand for a smooth surface, it lies up to about %.2g m from them, "+
		"which is %.2g%% of the shortest wavelength and %.2g%% of the body. To see the effect, export it more finely.",
		angle*180/math.Pi, sag, 100*sag/wavelength, 100*sag/surface.Diameter())
}
