package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/tdie/tdie/ci/internal/bench"
	"github.com/tdie/tdie/verify/result"
)

// fate is what first noticed a mutant.
type fate string

// The fates. The first four fail certify.
const (
	brokeLimit fate = "a limit"
	drifted    fate = "a golden"
	stopped    fate = "a crash or an error"
	timedOut   fate = "a time-out"
	failedSpec fate = "a unit spec"
	survived   fate = "nothing"
)

var fates = []fate{brokeLimit, drifted, stopped, timedOut, failedSpec, survived}

func (f fate) failsCertify() bool { return f != failedSpec && f != survived }

// outcome is what became of one mutant.
type outcome struct {
	Fate fate   `json:"fate"`
	By   string `json:"by,omitempty"` // the case, or the folder of the specs
	// For a mutant that passes certify, Moved names the measurement that moved furthest, and
	// Move is that move as a share of what is allowed. Moved is empty if no bit changed.
	Moved string  `json:"moved,omitempty"`
	Move  float64 `json:"move,omitempty"`
}

// rounding is the share of a tolerance below which a move is put down to the order of
// summation. It is empirical.
const rounding = 1e-2

func (o outcome) changesResult() bool { return o.Move > rounding }

func (o outcome) String() string {
	text := strings.TrimSuffix(fmt.Sprintf("noticed by %s: %s", o.Fate, o.By), ": ")
	switch {
	case o.Fate.failsCertify():
		return text
	case o.Moved == "":
		return text + "; no bit of the quick tier's results changed"
	case o.changesResult():
		return fmt.Sprintf("%s; it CHANGES A RESULT: %s, by %.2g of what is allowed", text, o.Moved, o.Move)
	}
	return fmt.Sprintf("%s; it changes only rounding: %s, by %.2g of what is allowed", text, o.Moved, o.Move)
}

// trials runs mutants on a bench.
type trials struct {
	bench    *bench.Bench
	baseline *result.Run
	specs    map[string][]string // as from specFolders
	sound    []string            // folders whose specs are known to pass unmodified
}

func newTrials(ctx context.Context, b *bench.Bench, specs []string) (t *trials, err error) {
	t = &trials{bench: b}
	if t.specs, err = specFolders(b.Root, specs); err != nil {
		return nil, err
	}
	t.baseline, err = b.Calibrate(ctx)
	return t, err
}

func (t *trials) try(ctx context.Context, m mutant) (outcome, error) {
	change := bench.Change{File: m.path, Text: m.changed()}
	if err := t.bench.Build(ctx, change); err != nil {
		return outcome{}, err
	}
	run, _, err := t.bench.Certify(ctx)
	if _, ended := errors.AsType[*exec.ExitError](err); ctx.Err() != nil || err != nil && !ended {
		return outcome{}, errors.Join(ctx.Err(), err)
	} else if ended {
		return caught(run), nil
	}
	o := outcome{Fate: survived}
	o.Moved, o.Move = furthestMove(run, t.baseline)
	for _, dir := range t.specs[path.Dir(m.path)] {
		if pass, err := t.bench.Specs(ctx, change, dir); err != nil {
			return o, err
		} else if !pass {
			o.Fate, o.By = failedSpec, dir
			return o, t.proveSound(ctx, dir)
		}
	}
	return o, nil
}

// proveSound checks that a folder's specs pass on the unmodified tree. Specs that always fail
// must not be credited with catching a mutant.
func (t *trials) proveSound(ctx context.Context, dir string) error {
	if slices.Contains(t.sound, dir) {
		return nil
	}
	pass, err := t.bench.Specs(ctx, bench.Change{}, dir)
	if err == nil && !pass {
		return fmt.Errorf("the specs of %s fail on the unmodified tree", dir)
	}
	t.sound = append(t.sound, dir)
	return err
}

// caught says how a run that did not pass ended. One that left no results crashed as it started.
func caught(run *result.Run) outcome {
	if run == nil {
		return outcome{Fate: stopped}
	}
	run.Judge()
	for _, check := range run.Checks {
		for _, c := range check.Cases {
			if c.Skipped || c.Verdict == result.Pass {
				continue
			}
			o := outcome{Fate: stopped, By: check.ID + "/" + c.Name}
			switch {
			case strings.HasPrefix(c.Error, "timed out"):
				o.Fate = timedOut
			case c.Error != "":
			case slices.ContainsFunc(c.Measurements, func(m result.Measurement) bool { return !m.Unrecorded && !m.Holds() }):
				o.Fate = brokeLimit
			default:
				o.Fate = drifted
			}
			return o
		}
	}
	return outcome{Fate: stopped}
}

// furthestMove compares two runs that passed, and so have the same measurements.
func furthestMove(run, baseline *result.Run) (name string, furthest float64) {
	for _, check := range baseline.Checks {
		for _, c := range check.Cases {
			for _, was := range c.Measurements {
				now := run.Case(check.ID, c.Name).Measurements
				i := slices.IndexFunc(now, func(m result.Measurement) bool { return m.Name == was.Name })
				if i < 0 {
					continue
				}
				if move := moveOf(now[i], was); move > furthest {
					name, furthest = check.ID+"/"+c.Name+"/"+was.Name, move
				}
			}
		}
	}
	return name, furthest
}

// moveOf returns how far a measurement moved, as a share of what is allowed. A pin is allowed
// its tolerance. Any other value is allowed the largest of its own size, its limit, and the
// amount that makes its stated noise count as rounding.
func moveOf(now, was result.Measurement) float64 {
	move := math.Abs(float64(now.Value - was.Value))
	for i := range min(len(now.Series), len(was.Series)) {
		move = max(move, math.Abs(float64(now.Series[i]-was.Series[i])))
	}
	allowed := max(math.Abs(float64(was.Value)), was.Noise/rounding)
	if was.Pin != nil {
		allowed = was.Pin.Absolute + was.Pin.Relative*math.Abs(float64(was.Value))
	} else if was.Limit != nil {
		allowed = max(allowed, math.Abs(float64(was.Limit.Bound)))
	}
	if move == 0 {
		return 0
	}
	return min(move/allowed, math.MaxFloat64) // JSON has no infinity
}
