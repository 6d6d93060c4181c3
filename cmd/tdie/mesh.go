package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
)

func meshCommand() *cobra.Command {
	var asJSON bool
	var unitName string
	var rework meshRework
	cmd := &cobra.Command{
		Use:   "mesh FILE",
		Short: "Show a mesh's size, topology and quality, and what solving on it needs; or remesh it",
		Long: `Mesh reads a Gmsh, STL, OBJ, PLY, Nastran or UNV file as a case would, and shows
what it holds after repair. Lengths are shown in metres.

The highest usable frequency is the top of the band, f₀ + B, at which the edges
average a third of a wavelength, or a tenth of the area is in triangles half a
wavelength long. The memory is that of a default run up to it. A warning says if
the triangles are too long for the body at any frequency, or are slivers.

With --size the surface is remeshed to edges of that length, and the new mesh is
shown. --out saves it as a Gmsh file, in metres.

Exit status: 0 read; 2 bad input.`,
		Example: `  tdie mesh wing.stl --unit mm
  tdie mesh body.msh --json
  tdie mesh wing.stl --unit mm --size 40 --out wing.msh`,
		Args: oneFile("mesh file"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			unit := meshio.Unstated
			if cmd.Flags().Changed("unit") {
				if unit, err = meshio.ParseUnit(unitName); err != nil {
					return fmt.Errorf("--unit: %w", err)
				}
			}
			if err := rework.check(cmd, args[0]); err != nil {
				return err
			}
			file, err := meshio.Read(args[0], unit)
			if err != nil {
				return err
			}
			remeshed, err := rework.apply(cmd.Context(), file, unit)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			if err := rework.save(file.Mesh); err != nil {
				return err
			}
			facts := newMeshFacts(file)
			facts.Remeshed, facts.Saved = remeshed, rework.out
			for _, warning := range facts.Warnings {
				cmd.PrintErrf("warning: %s: %s\n", args[0], warning)
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), facts)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), facts.text())
			return err
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cmd.Flags().StringVar(&unitName, "unit", "", "the file's `UNIT`: m, cm, mm or in (default: the one it declares, or m)")
	cmd.Flags().Float64Var(&rework.size, "size", 0, "remesh to edges of length `H`, in the unit of --unit, or else in metres")
	cmd.Flags().StringVar(&rework.out, "out", "", "save the mesh as the Gmsh `FILE`, in metres")
	_ = cmd.MarkFlagFilename("out", "msh")
	return cmd
}

// meshFacts is the output of tdie mesh, in SI units.
type meshFacts struct {
	Format     int        `json:"format"`
	FileFormat string     `json:"file_format"`
	Unit       string     `json:"unit"`
	Triangles  int        `json:"triangles"`
	Order      int        `json:"order"`
	Unknowns   int        `json:"unknowns"`
	Area       float64    `json:"area"`
	Size       [3]float64 `json:"size"`
	Diameter   float64    `json:"diameter"`
	Closed     bool       `json:"closed"`
	Outward    bool       `json:"outward"`
	Components int        `json:"components"`
	Loops      int        `json:"loops"`
	MeanEdge   float64    `json:"mean_edge"`
	mesh.Summary
	MaxFrequency float64      `json:"max_frequency_hz"`
	Memory       int64        `json:"memory_bytes"`
	Repairs      []string     `json:"repairs"`
	Warnings     []string     `json:"warnings"`
	Remeshed     *remeshFacts `json:"remeshed,omitempty"`
	Saved        string       `json:"saved,omitempty"`
}

func newMeshFacts(file *meshio.File) meshFacts {
	m := file.Mesh
	size := m.Bounds().Size()
	top := solver.HighestFrequency(m)
	facts := meshFacts{
		Format: 1, FileFormat: file.Format, Unit: file.Unit.String(),
		Triangles: len(m.Triangles()), Order: m.Order(), Unknowns: m.Unknowns(),
		Area: m.Area(), Size: [3]float64{size.X, size.Y, size.Z}, Diameter: m.Diameter(),
		Closed: m.Closed(), Outward: m.Outward(), Components: m.Components(), Loops: m.Loops(),
		MeanEdge: m.MeanEdge(), Summary: m.Summary(), MaxFrequency: top,
		Repairs: append([]string{}, file.Repairs.List()...), Warnings: append([]string{}, file.Warnings...),
	}
	if m.Unknowns() == 0 {
		facts.Warnings = append(facts.Warnings, "no two triangles share an edge, so no current can flow")
	} else {
		facts.Warnings = append(facts.Warnings, solver.MeshWarnings(m, 0)...)
		facts.Memory = solver.EstimateMemory(solver.Case{Mesh: m, Wave: field.Wave{CenterHz: top / 2, BandwidthHz: top / 2}})
	}
	return facts
}

func (f meshFacts) text() string {
	surface := "open: EFIE only (alpha = 0)"
	if f.Outward {
		surface = "closed, facing outward"
	} else if f.Closed {
		surface = "closed, not orientable: EFIE only (alpha = 0)"
	} else if f.BoundaryEdges == 0 {
		surface = "has junctions: EFIE only (alpha = 0)"
	}
	rows := [][2]string{
		{"Format", f.FileFormat + ", read in " + f.Unit},
		{"Triangles", fmt.Sprintf("%d of order %d, on %d vertices", f.Triangles, f.Order, f.Vertices)},
		{"Unknowns", fmt.Sprintf("%d, with %d static loops", f.Unknowns, f.Loops)},
		{"Area", fmt.Sprintf("%.6g m²", f.Area)},
		{"Size", fmt.Sprintf("%.4g × %.4g × %.4g m, diameter %.4g m", f.Size[0], f.Size[1], f.Size[2], f.Diameter)},
		{"Surface", surface},
		{"Components", strconv.Itoa(f.Components)},
		{"Edges", fmt.Sprintf("%d on a boundary, %d at junctions", f.BoundaryEdges, f.JunctionEdges)},
		{"Edge length", fmt.Sprintf("%.3g to %.3g m, mean %.3g m", f.ShortestEdge, f.LongestEdge, f.MeanEdge)},
		{"Aspect ratio", fmt.Sprintf("median %.3g, worst %.3g at (%.3g, %.3g, %.3g) m", f.MedianAspect, f.WorstAspect, f.WorstAt[0], f.WorstAt[1], f.WorstAt[2])},
		{"Smallest angle", fmt.Sprintf("%.3g°", f.SmallestAngle)},
		{"Highest usable frequency", scaled(f.MaxFrequency, 1000, "Hz kHz MHz GHz THz")},
		{"Memory needed", "about " + byteSize(f.Memory)},
	}
	if len(f.Repairs) == 0 {
		rows = append(rows, [2]string{"Repairs", "none"})
	}
	for _, repair := range f.Repairs {
		rows = append(rows, [2]string{"Repair", repair})
	}
	if r := f.Remeshed; r != nil {
		rows = append(rows, [2]string{"Remeshed", fmt.Sprintf("from %d triangles, at a size of %.3g m; the area changed by %s", r.GivenTriangles, r.Size, percentChange(r.GivenArea, f.Area))})
	}
	if f.Saved != "" {
		rows = append(rows, [2]string{"Saved", f.Saved + ", in m"})
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "%-26s%s\n", row[0], row[1])
	}
	return text.String()
}

func byteSize(bytes int64) string { return scaled(float64(bytes), 1024, "B KiB MiB GiB TiB PiB") }

// scaled writes a value in the smallest of the units that needs at most three digits
// before the point. Each unit is base times the one before.
func scaled(value, base float64, units string) string {
	const roundsToFourDigits = 999.5
	names := strings.Fields(units)
	for ; value >= roundsToFourDigits && len(names) > 1; names = names[1:] {
		value /= base
	}
	return fmt.Sprintf("%.3g %s", value, names[0])
}
