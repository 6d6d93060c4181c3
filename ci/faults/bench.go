package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/tdie/tdie/verify/result"
)

// bench builds tdie from a checkout, which it never changes, and runs the quick tier.
type bench struct {
	root, scratch string
	flags         []string // for tdie certify
	// The time allowed to a case and to the tier. They are 0, for no limit but
	// tdie's own, until calibrate has timed the unmodified tree.
	perCase, perTier time.Duration
}

func (b *bench) program() string { return filepath.Join(b.scratch, "tdie.exe") }

// calibrate proves that the unmodified tree passes, and sets the time limits.
func (b *bench) calibrate(ctx context.Context) error {
	if err := b.build(ctx); err != nil {
		return err
	}
	run, output, err := b.certify(ctx)
	if run == nil || ctx.Err() != nil {
		return fmt.Errorf("the unmodified tree gave no results: %w\n%s", err, output)
	}
	if err != nil || run.Judge().ExitStatus() != 0 {
		return fmt.Errorf("%s\nthe unmodified tree is %s, so a fault would prove nothing: mend it, or bless its goldens", output, run.Verdict)
	}
	var slowest float64
	for _, check := range run.Checks {
		for _, c := range check.Cases {
			slowest = max(slowest, c.Seconds)
		}
	}
	b.perCase, b.perTier = time.Duration(10+5*slowest)*time.Second, time.Duration(60+10*run.Seconds)*time.Second
	return nil
}

// try runs the tier with one edit.
func (b *bench) try(ctx context.Context, e edit) (outcome, error) {
	overlay, err := b.overlay(e)
	if err != nil {
		return outcome{}, err
	}
	if err := b.build(ctx, "-overlay", overlay); err != nil {
		return outcome{}, fmt.Errorf("%s: %w", e.name, err)
	}
	run, output, err := b.certify(ctx)
	if run == nil || ctx.Err() != nil {
		return outcome{}, fmt.Errorf("%s gave no results: %w\n%s", e.name, err, output)
	}
	return read(run), nil
}

// overlay writes the edited file, and the map that puts it in the original's place.
func (b *bench) overlay(e edit) (path string, err error) {
	text, err := e.apply(b.root)
	if err != nil {
		return "", err
	}
	edited := filepath.Join(b.scratch, filepath.Base(e.file))
	if err := os.WriteFile(edited, []byte(text), 0o600); err != nil {
		return "", err
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{filepath.Join(b.root, e.file): edited}})
	if err != nil {
		return "", err
	}
	path = filepath.Join(b.scratch, "overlay.json")
	return path, os.WriteFile(path, data, 0o600)
}

// build leaves out debug information, which is most of the time to link.
func (b *bench) build(ctx context.Context, flags ...string) error {
	args := append([]string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", b.program()}, flags...)
	cmd := exec.CommandContext(ctx, "go", append(args, "./cmd/tdie")...)
	cmd.Dir = b.root
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("tdie does not compile: %w\n%s", err, output)
	}
	return nil
}

// certify returns the results, if there are any, and how the process ended. One
// that crashes or is killed leaves those of the cases that it finished.
func (b *bench) certify(ctx context.Context) (run *result.Run, output []byte, err error) {
	out := filepath.Join(b.scratch, "out")
	if err := os.RemoveAll(out); err != nil {
		return nil, nil, err
	}
	if b.perTier > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.perTier)
		defer cancel()
	}
	args := append([]string{"certify", "--tier", "quick", "--out", out, "--timeout", b.perCase.String()}, b.flags...)
	cmd := exec.CommandContext(ctx, b.program(), args...)
	cmd.Dir = b.root
	output, err = cmd.CombinedOutput()
	run, unread := result.Read(out)
	if err == nil {
		err = unread
	}
	return run, output, err
}
