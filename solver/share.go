package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
)

// Share is the part of a case's modes that one machine marches: every Count-th, from
// the Index-th on. Index counts from 1.
type Share struct{ Index, Count int }

// holds reports whether the share has the mode at an index of [ModalState.Modes]. The
// zero Share has them all.
func (s Share) holds(index int) bool { return s.Count == 0 || index%s.Count == s.Index-1 }

// SolveShare marches some of the modes of Case.Wave, so that machines can share a
// case. It must be marched [Case.ByModes], for a set number of steps. The state that
// it returns is for [Join]. Options.Observe is not called until then, but the steps
// that it would be given are kept.
func SolveShare(ctx context.Context, c Case, share Share, options Options) (*State, error) {
	r, _, err := newRun(c, options)
	switch {
	case err != nil:
		return nil, err
	case share.Index < 1 || share.Index > share.Count:
		return nil, fmt.Errorf("there is no share %d of %d", share.Index, share.Count)
	case !c.ByModes():
		return nil, refuse("geometry.sectors", "only a case that is marched by modes can share them out")
	case c.Steps == 0:
		return nil, refuse("solver.steps", "must be set to share out the modes, since no share can tell when the whole field has died away")
	}
	if err := r.start(ctx); err != nil {
		return nil, err
	}
	r.share, r.state.Fingerprint = share, c.Fingerprint()
	if err := r.newPass([]field.Wave{c.Wave}).marchByModes(ctx); err != nil {
		return nil, err
	}
	r.addMarchingTime()
	return r.state, nil
}

// Join adds the modes of another share's state to s, and takes ownership of them. Give
// the state that holds every share to [Solve] as Options.Resume: it completes the
// result with no need to assemble or march again.
func (s *State) Join(other *State) error {
	if s.Modal == nil || other.Modal == nil || s.Fingerprint != other.Fingerprint || !slices.Equal(s.Modal.Columns, other.Modal.Columns) ||
		!slices.EqualFunc(s.Modal.Modes, other.Modal.Modes, func(a, b ModeState) bool { return a.M == b.M && min(a.Step, b.Step) == 0 }) {
		return errors.New("the states are not different shares of one case")
	}
	for i, mode := range other.Modal.Modes {
		if mode.Step > 0 {
			s.Modal.Modes[i], s.Result.Modes[i] = mode, other.Result.Modes[i]
		}
	}
	add := func(to, from []float64) []float64 {
		to = lengthened(to, len(from))
		floats.Add(to[:len(from)], from)
		return to
	}
	ours, theirs := &s.Modal.Squares[0], other.Modal.Squares[0]
	ours.Norm, ours.Change = add(ours.Norm, theirs.Norm), add(ours.Change, theirs.Change)
	for _, frame := range other.Modal.Frames {
		floats.Add(s.Modal.frame(frame.Step, len(frame.Current)), frame.Current)
	}
	for i, probe := range other.Result.Probes {
		trace := lengthened(s.Result.Probes[i].Current, len(probe.Current))
		for step, density := range probe.Current {
			trace[step] = r3.Add(trace[step], density)
		}
		s.Result.Probes[i].Current = trace
	}
	s.Result.AssemblySeconds += other.Result.AssemblySeconds
	s.Result.MarchingSeconds += other.Result.MarchingSeconds
	return nil
}

// marched reports whether a state by modes has no step left to take.
func (r *run) marched() bool {
	if r.state.Modal == nil || r.Steps == 0 || len(r.Monostatic) > 0 {
		return false
	}
	due, _ := (&modalPass{pass: &pass{run: r}, modal: r.state.Modal}).due()
	return len(due) == 0
}
