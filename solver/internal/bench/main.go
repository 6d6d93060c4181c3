// Command bench measures the solver's speed and memory as ratios within one run,
// and holds them to their targets. Run it on an idle machine, with make bench.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"runtime/pprof"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/tdie/tdie/solver/march"
)

func main() {
	part := flag.String("only", "", "ratios, modes or scaling")
	profile := flag.String("cpuprofile", "", "profile one solve of the sphere into this file, and do nothing else")
	child := flag.String("child", "", "solve one body in a process of its own, to measure its memory")
	flag.Parse()
	var err error
	switch {
	case *child != "":
		err = runChild(*child)
	case *profile != "":
		err = profileSphere(*profile)
	default:
		err = runAll(*part)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func runAll(part string) error {
	kernel, err := march.DefaultKernel()
	if err != nil {
		return err
	}
	fmt.Printf("%s %s/%s, kernel %v, %d threads\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, kernel, runtime.GOMAXPROCS(0))
	switch part {
	case "ratios":
		return ratios()
	case "modes":
		return modalRatios()
	case "scaling":
		return scaling()
	case "":
		return errors.Join(ratios(), modalRatios(), scaling())
	}
	return fmt.Errorf("-only %s: use ratios, modes or scaling", part)
}

func profileSphere(path string) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	if err := pprof.StartCPUProfile(f); err != nil {
		return errors.Join(err, f.Close())
	}
	const steps = 5000
	_, err = paperSphere.solve(steps)
	pprof.StopCPUProfile()
	return errors.Join(err, f.Close())
}

func printTable(header []string, rows [][]string) error {
	table := tablewriter.NewTable(os.Stdout, tablewriter.WithHeaderAutoFormat(tw.Off))
	table.Header(header)
	return errors.Join(table.Bulk(rows), table.Render())
}
