package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// timings is the seconds that one body takes to assemble, and to march one step. Fields that
// end in Alone are for one thread, and the others for [benchThreads].
type timings struct {
	usage
	assembly, assemblyGo, assemblyAlone float64   // assemblyGo uses no vector instructions
	step, stepAlone, stream             float64   // stream is the step-by-step march
	kernels                             []float64 // as in march.Kernels
	sweep                               float64   // per wave, with eight marched together
}

// target is a measured ratio with two goals: must is required, and aim is hoped for. Higher is
// better if aim > must, and lower is better otherwise.
type target struct {
	name      string
	must, aim float64
	of        func(timings) float64
}

// judge returns the verdict on the least and the most that were measured, and an error for a miss.
func (t target) judge(least, most float64) (verdict string, err error) {
	reaches := func(goal float64) bool {
		if t.aim < t.must {
			return most <= goal && least > 0
		}
		return least >= goal
	}
	switch {
	case !reaches(t.must):
		return "MISSED", errors.New("missed: " + t.name)
	case !reaches(t.aim):
		return "reached", nil
	}
	return "aim met", nil
}

func ratios() error {
	peak, bandwidth := peakFlops(), peakBandwidth()
	targets := []target{
		{name: "Whole march against stream", must: 5, aim: 10, of: func(t timings) float64 { return t.stream / t.step }},
		{name: "Useful FLOP/s, % of the FMA peak", must: 25, aim: 50, of: func(t timings) float64 { return 100 * 2 * float64(t.Taps) / t.step / peak }},
		{name: "Assembly against pure Go", must: 2.5, aim: 5, of: func(t timings) float64 { return t.assemblyGo / t.assembly }},
		{name: "Two threads against one, march", must: 1.6, aim: 1.9, of: func(t timings) float64 { return t.stepAlone / t.step }},
		{name: "Two threads against one, assembly", must: 1.6, aim: 1.9, of: func(t timings) float64 { return t.assemblyAlone / t.assembly }},
		{name: "Peak memory against 8 × taps", must: 2, aim: 1.4, of: func(t timings) float64 { return float64(t.PeakBytes) / float64(floatBytes*t.Taps) }},
	}
	const sphereSteps, sphereRounds = 10 * blockCycle, 10
	const nacelleSteps, nacelleRounds = 6 * blockCycle, 4
	sphere, err := paperSphere.time(sphereSteps, sphereRounds)
	if err != nil {
		return err
	}
	nacelle, err := largeNacelle.time(nacelleSteps, nacelleRounds)
	if err != nil {
		return err
	}
	var rows [][]string
	var missed []error
	for _, t := range targets {
		s, n := t.of(sphere), t.of(nacelle)
		verdict, err := t.judge(min(s, n), max(s, n))
		missed = append(missed, err)
		rows = append(rows, []string{t.name, three(s), three(n), three(t.must), three(t.aim), verdict})
	}
	detail := func(name string, of func(timings) float64) {
		rows = append(rows, []string{name, three(of(sphere)), three(of(nacelle)), "", "", ""})
	}
	detail("Assembly (s)", func(t timings) float64 { return t.assembly })
	for k, kernel := range march.Kernels() {
		detail(fmt.Sprintf("A step, %v (ms)", kernel), func(t timings) float64 { return 1e3 * t.kernels[k] })
	}
	detail("Taps read by stream (GB/s)", func(t timings) float64 { return floatBytes * 1e-9 * float64(t.Taps) / t.stream })
	detail("Against a stream at memory's speed", func(t timings) float64 { return floatBytes * float64(t.Taps) / bandwidth / t.step })
	detail("Eight waves together against apart", func(t timings) float64 { return t.step / t.sweep })
	fmt.Printf("Peaks of %d threads: %.0f GFLOP/s of FMA, and %.0f GB/s from memory\n", benchThreads, peak/1e9, bandwidth/1e9)
	header := []string{"", fmt.Sprint("Sphere, ", sphere.Unknowns), fmt.Sprint("Nacelle, ", nacelle.Unknowns), "Must", "Aim", "Verdict"}
	return errors.Join(append(missed, printTable(header, rows))...)
}

// three formats a number to three significant digits.
func three(x float64) string { return fmt.Sprintf("%.3g", x) }

const (
	// benchThreads is the number of threads that the targets are set for.
	benchThreads = 2
	// blockCycle is a number of steps that holds whole blocks of every length.
	blockCycle = 96
	// floatBytes is the size of a tap.
	floatBytes = 8
)

// fastest keeps the best of some tries, since other work only ever adds time.
type fastest struct{ err error }

func (f *fastest) of(tries int, measure func() (float64, error)) float64 {
	best := math.Inf(1)
	for ; tries > 0 && f.err == nil; tries-- {
		runtime.GC()
		var seconds float64
		seconds, f.err = measure()
		best = min(best, seconds)
	}
	return best
}

// inTurn alternates between one thread and all, so that a slow spell of the
// machine falls on both, and keeps the best of each.
func inTurn(rounds int, measure func(threads int) float64) (alone, together float64) {
	alone, together = math.Inf(1), math.Inf(1)
	for range rounds {
		alone, together = min(alone, measure(1)), min(together, measure(benchThreads))
	}
	return alone, together
}

// time measures the body's assembly and its march of the given steps, keeping the best of some
// rounds.
func (b body) time(steps, rounds int) (t timings, err error) {
	if t.usage, err = b.alone(steps / 4); err != nil {
		return t, err
	}
	c, err := b.pose(steps)
	if err != nil {
		return t, err
	}
	var best fastest
	var op *operator.Operator
	assemble := func(tries, threads int, pureGo bool) float64 {
		return best.of(tries, func() (_ float64, err error) {
			op = nil
			runtime.GC()
			config, start := c.Config(), time.Now()
			config.Threads, config.PureGo = threads, pureGo
			op, err = operator.Assemble(context.Background(), c.Mesh, config)
			return time.Since(start).Seconds(), err
		})
	}
	t.assemblyGo = assemble(2, benchThreads, true)
	t.assemblyAlone, t.assembly = inTurn(rounds, func(threads int) float64 { return assemble(1, threads, false) })
	step := func(tries, steps, threads int, kernel march.Kernel) float64 {
		c.Steps = steps
		return best.of(tries, func() (float64, error) {
			return secondsPerStep(c, solver.Options{Operator: op, Threads: threads, Kernel: kernel})
		})
	}
	// Step 0 is not timed, so each march has one step more than its whole cycles.
	t.stepAlone, t.step = inTurn(rounds, func(threads int) float64 { return step(1, steps+1, threads, march.Auto) })
	for _, kernel := range march.Kernels() {
		t.kernels = append(t.kernels, step(2, blockCycle+1, benchThreads, kernel))
	}
	t.stream = t.kernels[0]
	t.sweep = best.of(2, func() (float64, error) { return secondsPerWave(op) })
	return t, best.err
}

func secondsPerWave(op *operator.Operator) (float64, error) {
	const waves, steps = 8, blockCycle
	m, err := march.New(op, march.Options{Threads: benchThreads, Waves: waves})
	if err != nil {
		return 0, err
	}
	defer m.Close()
	start := time.Now()
	for range steps {
		m.Step(nil)
	}
	return time.Since(start).Seconds() / (waves * steps), nil
}
