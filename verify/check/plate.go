package check

import (
	"context"
	_ "embed"
	"errors"
	"fmt"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/meshio"
)

var (
	//go:embed data/plate_coarse.msh
	coarsePlateMesh []byte
	//go:embed data/plate_coarse.csv
	coarsePlateTable string
)

func plateCheck() Check {
	return Check{
		ID:      "plate",
		Title:   "A plate against another solver, on the same mesh",
		Claim:   "On an open surface read from a file, the RCS is that of a frequency-domain solver with the same RWG functions.",
		Formula: "difference = ‖σ − σ_ref‖₂ / ‖σ_ref‖₂, over both principal cuts",
		Cases: []Case{{
			Name:        "same mesh",
			Description: "A 1 m square of 512 triangles, lit broadside, against SCUFF-EM at 75, 150 and 225 MHz.",
			Cost:        0.7,
			Inputs:      string(coarsePlateMesh) + coarsePlateTable,
			Run:         runCoarsePlate,
		}},
	}
}

func runCoarsePlate(ctx context.Context, r *Recorder) error {
	file, err := meshio.Parse("plate_coarse.msh", coarsePlateMesh, meshio.Unstated)
	if err != nil {
		return err
	}
	table, err := readTabulated(coarsePlateTable, "frequency_hz,theta_deg,phi_deg,rcs_m2")
	if err != nil {
		return err
	}
	c := solver.Case{Mesh: file.Mesh, Wave: paperSphereWave, Steps: 1000, Frequencies: []float64{75e6, 150e6, 225e6}, Directions: principalCuts(15)}
	run, err := solver.Solve(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	if len(run.RCS) != len(table) {
		return errors.New("the run gave no RCS for some rows of the reference")
	}
	reference := make([]float64, len(table))
	for i, row := range table {
		if got := run.RCS[i]; got.FrequencyHz != row[0].value || got.Direction != (field.Direction{ThetaDeg: row[1].value, PhiDeg: row[2].value}) {
			return fmt.Errorf("row %d of the reference is for another frequency or direction", i+1)
		}
		reference[i] = row[3].value
	}
	const limit, reason = 1.5, "with the mesh shared, only the time step and the two quadratures differ"
	per, solved := len(c.Directions), crossSections(run.RCS)
	for f, hz := range c.Frequencies {
		got, at := solved[f*per:][:per], fmt.Sprintf(" at %g MHz", hz/1e6)
		r.Measure("difference"+at, "%", percentApart(got, reference[f*per:][:per]), AtMost(limit, reason), Reference(), pinnedPercent())
		r.Series("RCS"+at, "m²", got, Pinned(fieldTolerance, 0))
	}
	r.Measure("difference with the two cuts exchanged", "%", percentApart(solved[:per/2], reference[per/2:per]),
		Above(limit, "the wrong polarization must miss"), Control())
	return nil
}
