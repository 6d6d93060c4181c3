package check

import (
	_ "embed"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
)

var (
	//go:embed data/plate_coarse.msh
	coarsePlateMesh []byte
	//go:embed data/plate_coarse.csv
	coarsePlateTable string
)

// SameMeshDifference limits the difference from SCUFF-EM's RCS on the same mesh, in per cent.
var SameMeshDifference = AtMost(1.5, "with the mesh shared, only the time step and the two quadratures differ")

// SameMeshPlate is the case of the plate.
var SameMeshPlate = Experiment[scattering.BenchmarkRun]{
	Case: Case{
		Name: "same mesh", Cost: 0.7, Inputs: string(coarsePlateMesh) + coarsePlateTable,
		Description: "A 1 m square of 512 triangles, lit broadside, against SCUFF-EM at 75, 150 and 225 MHz.",
	},
	Perform: scattering.Benchmark{
		Table: coarsePlateTable, Mesh: embeddedMesh("plate_coarse.msh", coarsePlateMesh), Wave: experiment.SphereWave(), Periods: 50, PerPeriod: 20,
	}.Perform,
	Record: func(r *Recorder, run scattering.BenchmarkRun) { recordBenchmark(r, run, SameMeshDifference) },
}

func plateCheck() Check {
	return Check{
		ID: "plate", Title: "A plate against another solver, on the same mesh", Cases: cases(SameMeshPlate),
		Claim:   "On an open surface read from a file, the RCS is that of a frequency-domain solver with the same RWG functions.",
		Formula: "difference = ‖σ − σ_ref‖₂ / ‖σ_ref‖₂, over both principal cuts",
	}
}
