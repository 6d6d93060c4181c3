package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

// sectoredNacelle returns the paper's nacelle, with rows of a height in metres and
// the band and the step in proportion.
func sectoredNacelle(sectors int, height float64, steps int) (c solver.Case, err error) {
	const paperHeight, paperStep = 0.0377, 0.02259
	f0 := 1e9 * paperHeight / height
	c = solver.Case{
		Wave:  field.Wave{CenterHz: f0, BandwidthHz: 0.99 * f0, Direction: field.Direction{ThetaDeg: 90, PhiDeg: 5}},
		Alpha: new(0.0), Steps: steps, TimeStep: paperStep * height / paperHeight / field.SpeedOfLight, Frequencies: []float64{f0 / 2, f0, 1.5 * f0},
	}
	c.Mesh, err = shape.NacelleProfile().Sectored(shape.Sectoring{Sectors: sectors, Size: height * 2 / math.Sqrt(3), Order: 1, AzimuthDeg: 5})
	return c, err
}

// modalRatios holds the march by modes to its targets.
func modalRatios() error {
	peak, bandwidth := peakFlops(), peakBandwidth()
	paper, err := timePaperModes()
	if err != nil {
		return err
	}
	modal, plain, err := timeQuarter()
	if err != nil {
		return err
	}
	var rows [][]string
	var missed []error
	hold := func(t target, value float64) {
		verdict, err := t.judge(value, value)
		rows, missed = append(rows, []string{t.name, three(value), three(t.must), three(t.aim), verdict}), append(missed, err)
	}
	detail := func(name string, value float64) { rows = append(rows, []string{name, three(value), "", "", ""}) }
	hold(target{name: "A mode of the paper's band: the direct sum's FLOP/s, % of the FMA peak", must: 45, aim: 65}, 100*2*paper.taps/paper.step/peak)
	hold(target{name: "Two threads against one, by modes", must: 1.7, aim: 1.95}, paper.stepAlone/paper.step)
	hold(target{name: "The quarter-scale nacelle by modes, against the plain march", must: 20, aim: 50}, plain/modal)
	detail("The paper's band: one sector's rows (s)", paper.assembly)
	detail("The paper's band: a step of one mode on one thread (ms)", 1e3*paper.stepAlone)
	detail("The paper's band: read in that step (MB)", paper.bytes/1e6)
	detail("The paper's band: read on two threads, % of memory's speed", 100*paper.bytes/paper.step/bandwidth)
	detail("Quarter scale: a step of all the driven modes (ms)", 1e3*modal)
	detail("Quarter scale: a plain step, scaled by its taps (ms)", 1e3*plain)
	detail("Peak memory of this process (GiB)", float64(peakBytes())/(1<<30))
	fmt.Printf("\nBodies in sectors. Peaks of %d threads: %.0f GFLOP/s of FMA, and %.0f GB/s from memory\n", benchThreads, peak/1e9, bandwidth/1e9)
	return errors.Join(append(missed, printTable([]string{"", "Measured", "Must", "Aim", "Verdict"}, rows))...)
}

// modeTimings describes one mode of the paper's band.
type modeTimings struct {
	taps, bytes float64 // that it has, and that a step reads
	// These are seconds: for the sector's rows, and for a step on two threads and on one.
	assembly, step, stepAlone float64
}

func timePaperModes() (t modeTimings, err error) {
	// That many steps give 14 slices, so that their median is one of the steady march.
	const steps, rounds = 10_000, 3
	c, err := sectoredNacelle(266, 0.0377, steps)
	if err != nil {
		return t, err
	}
	c.Modes.Only = []int{20, 50}
	start := time.Now()
	options, err := solver.Assembled(context.Background(), c, solver.Options{Threads: benchThreads})
	if err != nil {
		return t, err
	}
	t.assembly, t.taps = time.Since(start).Seconds(), float64(options.Sector.Stats().Taps)
	if t.bytes, err = bytesPerStep(options.Sector, c.Modes.Only[0]); err != nil {
		return t, err
	}
	var best fastest
	t.stepAlone, t.step = inTurn(rounds, func(threads int) float64 {
		options.Threads = threads
		return best.of(1, func() (float64, error) { return secondsPerModeStep(c, options) })
	})
	return t, best.err
}

func bytesPerStep(sector *operator.Sector, mode int) (float64, error) {
	op, err := sector.Mode(context.Background(), mode)
	if err != nil {
		return 0, err
	}
	m, err := march.New(op, march.Options{})
	if err != nil {
		return 0, err
	}
	defer m.Close()
	return m.Work().Bytes, nil
}

// secondsPerModeStep times whole slices of a march, with the transforms and the traces.
// The median leaves out those in which a mode was formed.
func secondsPerModeStep(c solver.Case, options solver.Options) (float64, error) {
	var paces []float64
	last, done := time.Now(), 0.0
	options.Progress = func(p solver.Progress) {
		paces = append(paces, time.Since(last).Seconds()/((p.Done-done)*float64(len(c.Modes.Only))))
		last, done = time.Now(), p.Done
	}
	if _, err := solver.Solve(context.Background(), c, options); err != nil {
		return 0, err
	}
	slices.Sort(paces)
	return paces[len(paces)/2], nil
}

// timeQuarter returns the seconds of a step by modes, with all that comes before the
// first, and of a plain step. The plain operator would take 10 GB, so that is the
// benchmark nacelle's, in proportion to the taps.
func timeQuarter() (modal, plain float64, err error) {
	const steps = 20_000
	c, err := sectoredNacelle(68, 0.15, steps)
	if err != nil {
		return 0, 0, err
	}
	small, err := largeNacelle.pose(289)
	if err != nil {
		return 0, 0, err
	}
	options, err := solver.Assembled(context.Background(), small, solver.Options{Threads: benchThreads})
	if err != nil {
		return 0, 0, err
	}
	var best fastest
	plain = best.of(2, func() (float64, error) { return secondsPerStep(small, options) })
	modal = best.of(1, func() (float64, error) {
		start := time.Now()
		_, err := solver.Solve(context.Background(), c, solver.Options{Threads: benchThreads})
		return time.Since(start).Seconds() / steps, err
	})
	return modal, plain * operator.Estimate(c.Mesh, c.Config()) / operator.Estimate(small.Mesh, small.Config()), best.err
}
