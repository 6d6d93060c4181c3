package main

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

// body is the paper's sphere, or a nacelle whose band is set by the size of its edges.
type body struct {
	Sphere bool
	Size   float64 // of an edge, in metres
	Steps  int     // for a child process
}

var (
	paperSphere  = body{Sphere: true, Size: 0.15}
	largeNacelle = body{Size: 0.223}
)

// pose returns a case with the outputs of a typical run: a probe and the RCS at three
// frequencies.
func (b body) pose(steps int) (c solver.Case, err error) {
	if b.Sphere {
		c.Wave = field.Wave{CenterHz: 150e6, BandwidthHz: 149.9e6}
		c.Mesh, err = shape.Sphere(1, b.Size, mesh.MaxOrder)
	} else {
		const edgesPerWavelength, relativeBandwidth = 6, 0.99 // at f_max; and B/f₀, as in the paper
		f0 := field.SpeedOfLight / (edgesPerWavelength * b.Size * (1 + relativeBandwidth))
		c.Wave = field.Wave{CenterHz: f0, BandwidthHz: relativeBandwidth * f0, Direction: field.Direction{ThetaDeg: 90, PhiDeg: 5}}
		c.Mesh, err = shape.Nacelle(b.Size, mesh.MaxOrder)
		c.Alpha = new(0.0)
	}
	c.Steps, c.Frequencies = steps, []float64{c.Wave.CenterHz / 3, c.Wave.CenterHz, c.Wave.CenterHz * 5 / 3}
	return c, err
}

// usage is what one whole solve took.
type usage struct {
	Unknowns                         int
	Taps, PeakBytes, Estimate        int64
	AssemblySeconds, MarchingSeconds float64
}

func (b body) solve(steps int) (usage, error) {
	c, err := b.pose(steps)
	if err != nil {
		return usage{}, err
	}
	r, err := solver.Solve(context.Background(), c, solver.Options{})
	if err != nil {
		return usage{}, err
	}
	return usage{
		Unknowns: r.Unknowns, Taps: r.Operator.Taps, PeakBytes: peakBytes(), Estimate: solver.EstimateMemory(c),
		AssemblySeconds: r.AssemblySeconds, MarchingSeconds: r.MarchingSeconds,
	}, nil
}

// peakBytes returns the process's largest resident size, or 0 where /proc does not say.
func peakBytes() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	kib, _ := strconv.ParseInt(digits, 10, 64)
	return 1024 * kib
}

// alone solves in a fresh process, whose peak memory is then the solve's own.
func (b body) alone(steps int) (u usage, err error) {
	b.Steps = steps
	request, err := json.Marshal(b)
	if err != nil {
		return u, err
	}
	self, err := os.Executable()
	if err != nil {
		return u, err
	}
	child := exec.Command(self, "-child", string(request))
	child.Stderr = os.Stderr
	reply, err := child.Output()
	if err != nil {
		return u, err
	}
	return u, json.Unmarshal(reply, &u)
}

func runChild(request string) error {
	var b body
	if err := json.Unmarshal([]byte(request), &b); err != nil {
		return err
	}
	u, err := b.solve(b.Steps)
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(u)
}

// secondsPerStep returns the mean time of a step in a whole run. That includes the incident
// field, the sparse solve, the Fourier transforms and the traces.
func secondsPerStep(c solver.Case, options solver.Options) (float64, error) {
	var first, last time.Time
	options.Observe = func(step int, _ []float64) {
		if last = time.Now(); step == 0 {
			first = last
		}
	}
	r, err := solver.Solve(context.Background(), c, options)
	if err != nil {
		return 0, err
	}
	return last.Sub(first).Seconds() / float64(r.Steps-1), nil
}
