package report_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

func plateRun() *result.Run {
	run := &result.Run{
		Tier: "quick", Seconds: 1.5,
		Provenance: result.Provenance{Commit: "3f2a9c1", GoVersion: "go1.26.0", Kernel: "avx2", Threads: 2},
		Checks: []result.Check{{ID: "plate", Title: "A plate is stable", Cases: []result.Case{{
			Name: "coarse",
			Measurements: []result.Measurement{
				{Name: "growth rate", Unit: "1/step", Value: -2e-4, Limit: &result.Limit{Relation: result.Below, Bound: 0}},
				{Name: "RCS error", Unit: "%", Value: 0.6, Limit: &result.Limit{Relation: result.AtMost, Bound: 1.5}},
			},
		}}}},
	}
	run.Judge()
	return run
}

func ExampleText() {
	if err := report.Text(os.Stdout, plateRun()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// plate: A plate is stable
	// ┌────────────────────────┬──────────┬───────┬──────────┬─────────┐
	// │ Measurement            │ Measured │ Limit │ Headroom │ Verdict │
	// ├────────────────────────┼──────────┼───────┼──────────┼─────────┤
	// │ coarse                 │          │       │          │         │
	// │   growth rate (1/step) │    -2e-4 │   < 0 │    +2e-4 │ pass    │
	// │   RCS error (%)        │      0.6 │ ≤ 1.5 │     2.5× │ pass    │
	// └────────────────────────┴──────────┴───────┴──────────┴─────────┘
	//
	// Tier quick; 3f2a9c1; go1.26.0; kernel avx2; 2 threads; 1.5 s
	// CERTIFIED: 1 check, 2 of 2 measurements passed
}

func ExampleTable() {
	table := result.Table{Header: []string{"Body", "RCS (dBsm)"}, Rows: [][]string{{"sphere", "4.97"}}}
	if err := report.Table(os.Stdout, table); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ┌────────┬────────────┐
	// │ Body   │ RCS (dBsm) │
	// ├────────┼────────────┤
	// │ sphere │       4.97 │
	// └────────┴────────────┘
}

func ExampleWrite() {
	dir, err := os.MkdirTemp("", "report")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	err = report.Write(dir, plateRun())
	files, _ := os.ReadDir(dir)
	fmt.Println(files, err)
	// Output: [- junit.xml - report.html - report.md] <nil>
}

func ExampleSVG() {
	var svg strings.Builder
	err := report.SVG(&svg, result.Figure{
		Title:  "Ring-down",
		X:      result.Axis{Label: "Time step"},
		Y:      result.Axis{Label: "Current (A/m)", Log: true},
		Curves: []result.Curve{result.Thin(nil, []float64{1, 1e-2, 1e-4}, 1000).Named("Norm", "")},
	})
	fmt.Println(strings.Contains(svg.String(), "<title>Ring-down</title>"), err)
	// Output: true <nil>
}
