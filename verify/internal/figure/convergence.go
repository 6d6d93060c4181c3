package figure

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/result"
)

// studyLabel names a study by its equation and its unknowns.
func studyLabel(s scattering.Study) string {
	const icosahedronEdges = 30 // a sphere of level ν has ν² times as many unknowns
	first, last := s.Meshes[0], s.Meshes[len(s.Meshes)-1]
	return fmt.Sprintf("%s, %d to %d unknowns", s.Equation, icosahedronEdges*first*first, icosahedronEdges*last*last)
}

func richardsonTable(study string, e scattering.Extrapolation, actual string) result.Table {
	return result.Table{
		Title:  "Richardson extrapolation from the three finest levels",
		Header: []string{"Study", "Last change (%)", "Order", "Estimated error (%)", "Error against Mie (%)"},
		Rows:   [][]string{{study, fmt.Sprintf("%.4f", e.LastChange), fmt.Sprintf("%.2f", e.Order), fmt.Sprintf("%.4f", e.Error), actual}},
	}
}

// InTime draws and extrapolates the refinement of the time step.
func InTime(t scattering.TimeConvergence) (result.Figure, result.Table) {
	label := fmt.Sprintf("%s on a %s, %d unknowns", t.Equation, t.Body, t.Unknowns)
	orders := t.Changes.LocalOrders()
	curve := ladderCurve(fmt.Sprintf("%s: orders %.2f to %.2f", label, slices.Min(orders), slices.Max(orders)), t.Changes)
	return ladderFigure("time", "Convergence in the time step", "Δt f_max", "Change of the far field from 2Δt (%)", curve),
		richardsonTable("Δt: "+label, t.Richardson, "")
}

// InSpace draws and extrapolates the refinement of the mesh.
func InSpace(s scattering.SpaceConvergence) (result.Figure, result.Table) {
	label := studyLabel(s.Study)
	curve := ladderCurve(fmt.Sprintf("%s: order %.2f", label, s.Errors.Order()), s.Errors)
	return ladderFigure("space", "Convergence in the mesh size", "Mean edge (m)", "RCS against Mie, relative L2 (%)", curve),
		richardsonTable("h: "+label, s.Richardson, fmt.Sprintf("%.4f", s.Errors.Finest()))
}

// GeometryField draws the far field's distance from that of cubic triangles.
func GeometryField(g scattering.GeometryConvergence) result.Figure {
	return ladderFigure("geometry", "What the triangles' order does to the far field", "Mean edge (m)", "Distance from cubic triangles (%)",
		ladderCurve("Triangles: flat", g.Field[1]), slope(g.Field[1], 2), ladderCurve("Triangles: quadratic", g.Field[2]), slope(g.Field[2], 4))
}

// GeometryArea draws the error of the area.
func GeometryArea(g scattering.GeometryConvergence) result.Figure {
	return ladderFigure("area", "What the triangles' order does to the area", "Mean edge (m)", "Error of the area (%)",
		ladderCurve("Triangles: flat", g.Area[1]), ladderCurve("Triangles: quadratic", g.Area[2]), ladderCurve("Triangles: cubic", g.Area[3]))
}
