package output

import (
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/casefile"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/solver/vtk"
)

const (
	defaultFrames, maxFrames = 100, 10_000
	// ringDownTransits is how long after the pulse there is still something to see.
	ringDownTransits = 2
	// pulseSigmas is the length of the pulse, in standard deviations.
	pulseSigmas = 12
)

// Series is the VTK time series of the surface current. Its frames depend on
// the case alone, so a resumed run continues the same series.
type Series struct {
	dir           string
	every, frames int
	timeStep      float64
	surface       func() *vtk.Surface // encoded on first use, after the case has been accepted
}

// NewSeries plans the series. Unless the settings say otherwise, its frames are
// spread over the pulse and the start of the ring-down.
func NewSeries(dir string, c solver.Case, settings casefile.Output) *Series {
	s := &Series{dir: dir, every: settings.VTKEvery, frames: maxFrames, timeStep: c.Config().TimeStep}
	if settings.NoVTK {
		return &Series{every: 1}
	}
	if s.every == 0 {
		steps := (pulseSigmas*c.Wave.Sigma() + (1+ringDownTransits)*c.Mesh.Diameter()/field.SpeedOfLight) / s.timeStep
		if c.Steps > 0 {
			steps = min(steps, float64(c.Steps))
		}
		s.every = int(math.Ceil(steps / defaultFrames))
		s.frames = int(math.Ceil(steps / float64(s.every)))
	}
	s.surface = sync.OnceValue(func() *vtk.Surface { return vtk.NewSurface(c.Mesh) })
	return s
}

// Plan identifies the choice of frames.
func (s *Series) Plan() string { return fmt.Sprintf("%d frames, every %d steps", s.frames, s.every) }

const frameFormat = "step-%08d.vtu"

func frameName(step int) string { return fmt.Sprintf(frameFormat, step) }

func frameStep(name string) (step int, ok bool) {
	_, err := fmt.Sscanf(name, frameFormat, &step)
	return step, err == nil && name == frameName(step)
}

// Prepare proves that frames can be written.
func (s *Series) Prepare() error {
	if s.frames == 0 {
		return nil
	}
	return fileio.PrepareDir(filepath.Join(s.dir, framesName))
}

// Wants reports whether a step has a frame.
func (s *Series) Wants(step int) bool { return step%s.every == 0 && step/s.every < s.frames }

// Observe writes a step's frame, if it has one.
func (s *Series) Observe(step int, current []float64) error {
	if !s.Wants(step) {
		return nil
	}
	return fileio.Write(filepath.Join(s.dir, framesName, frameName(step)), func(w io.Writer) error { return s.surface().Write(w, current) })
}

// Index writes the .pvd file of the frames in so many steps. It returns the
// names of what it wrote, and warnings of frames that the series lacks.
func (s *Series) Index(steps int) (names, warnings []string, err error) {
	if s.frames == 0 {
		return nil, nil, nil
	}
	var frames []vtk.Frame
	due := (steps + s.every - 1) / s.every
	for i := range min(due, s.frames) {
		step := i * s.every
		if _, err := os.Stat(filepath.Join(s.dir, framesName, frameName(step))); err == nil {
			frames = append(frames, vtk.Frame{Seconds: float64(step) * s.timeStep, File: path.Join(framesName, frameName(step))})
		}
	}
	if lost := min(due, s.frames) - len(frames); lost > 0 {
		warnings = append(warnings, fmt.Sprintf("%d frames of %s are no longer in the output folder, and were left out", lost, seriesName))
	}
	if s.frames == maxFrames && due > maxFrames {
		warnings = append(warnings, fmt.Sprintf("%s stops at the limit of %d frames: raise output.vtk_every", seriesName, maxFrames))
	}
	return []string{seriesName}, warnings, fileio.Write(filepath.Join(s.dir, seriesName), func(w io.Writer) error { return vtk.WriteSeries(w, frames) })
}
