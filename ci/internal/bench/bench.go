// Package bench is the test bench of the commands faults and mutants. It builds tdie with one
// file replaced, through go build -overlay, and runs the quick tier. It never changes the
// checkout.
package bench

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/tdie/tdie/verify/result"
)

// Bench is a checkout, and a scratch folder for what is built from it.
type Bench struct {
	Root, Scratch string
	// Flags are for tdie certify, and Env is added to the environment of all that is run.
	Flags, Env []string
	// The time allowed to a case and to the tier. They are 0, for no limit but
	// tdie's own, until Calibrate has timed the unmodified tree.
	perCase, perTier time.Duration
}

// Change is the new text of one file, whose path is from the root. The zero value changes nothing.
type Change struct{ File, Text string }

// Root returns the working directory, which must be the root of a checkout.
func Root() (string, error) {
	if _, err := os.Stat("cmd/tdie"); err != nil {
		return "", fmt.Errorf("run this in the root of a tdie checkout: %w", err)
	}
	return os.Getwd()
}

// Open returns a bench with its own copy of the goldens. The copy is needed because tdie
// refuses a checkout's goldens when it was built from other source. Close the bench when done.
func Open(root, goldens string) (*Bench, error) {
	scratch, err := os.MkdirTemp("", "tdie-bench-")
	if err != nil {
		return nil, err
	}
	copied := filepath.Join(scratch, "goldens")
	b := &Bench{Root: root, Scratch: scratch, Flags: []string{"--goldens", copied}}
	if err := os.CopyFS(copied, os.DirFS(goldens)); err != nil {
		b.Close()
		return nil, fmt.Errorf("the goldens in %s: %w", goldens, err)
	}
	return b, nil
}

// Close removes the scratch folder.
func (b *Bench) Close() { _ = os.RemoveAll(b.Scratch) }

func (b *Bench) program() string { return filepath.Join(b.Scratch, "tdie.exe") }

// Calibrate checks that the unmodified tree passes, and returns its results. It sets the time
// limits from that run, with margins that are generous and not derived.
func (b *Bench) Calibrate(ctx context.Context) (*result.Run, error) {
	if err := b.Build(ctx, Change{}); err != nil {
		return nil, err
	}
	run, output, err := b.Certify(ctx)
	if run == nil || ctx.Err() != nil {
		return nil, fmt.Errorf("the unmodified tree gave no results: %w\n%s", err, output)
	}
	if err != nil || run.Judge().ExitStatus() != 0 {
		return nil, fmt.Errorf("%s\nthe unmodified tree is %s, so a fault would prove nothing: mend it, or bless its goldens", output, run.Verdict)
	}
	var slowest float64
	for _, check := range run.Checks {
		for _, c := range check.Cases {
			slowest = max(slowest, c.Seconds)
		}
	}
	const caseSeconds, caseFactor, tierSeconds, tierFactor = 10, 5, 60, 10
	b.perCase = time.Duration(caseSeconds+caseFactor*slowest) * time.Second
	b.perTier = time.Duration(tierSeconds+tierFactor*run.Seconds) * time.Second
	return run, nil
}

// Build compiles tdie with a change.
func (b *Bench) Build(ctx context.Context, c Change) error {
	if err := b.compile(ctx, c, []string{"build"}, b.program(), "./cmd/tdie"); err != nil {
		return fmt.Errorf("tdie does not compile: %w", err)
	}
	return nil
}

// compile runs go build or go test -c with a change. It omits debug information, which takes
// most of the link time, and raises GOGC, which saves a third of the compile time.
func (b *Bench) compile(ctx context.Context, c Change, verb []string, program, pkg string) error {
	overlay, err := b.overlay(c)
	if err != nil {
		return err
	}
	flags := []string{"-buildvcs=false", "-gcflags=./...=-dwarf=false", "-ldflags=-s -w", "-overlay", overlay, "-o", program, pkg}
	cmd := exec.CommandContext(ctx, "go", slices.Concat(verb, flags)...)
	cmd.Dir, cmd.Env = b.Root, slices.Concat(os.Environ(), b.Env, []string{"GOGC=800"})
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	return nil
}

// overlay writes the changed file, and the map that puts it in the original's place.
func (b *Bench) overlay(c Change) (path string, err error) {
	replace := map[string]string{}
	if c.File != "" {
		changed := filepath.Join(b.Scratch, filepath.Base(c.File))
		if err := os.WriteFile(changed, []byte(c.Text), 0o600); err != nil {
			return "", err
		}
		replace[filepath.Join(b.Root, c.File)] = changed
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{Replace: replace})
	if err != nil {
		return "", err
	}
	path = filepath.Join(b.Scratch, "overlay.json")
	return path, os.WriteFile(path, data, 0o600)
}

// Certify runs what was last built. It returns the results, if there are any, and how
// the process ended. One that crashes or is killed leaves those of the cases that it finished.
func (b *Bench) Certify(ctx context.Context) (run *result.Run, output []byte, err error) {
	out := filepath.Join(b.Scratch, "out")
	if err := os.RemoveAll(out); err != nil {
		return nil, nil, err
	}
	output, err = b.run(ctx, b.Root, append([]string{b.program(), "certify", "--tier", "quick", "--out", out, "--timeout", b.perCase.String()}, b.Flags...))
	run, unread := result.Read(out)
	if err == nil {
		err = unread
	}
	return run, output, err
}

// Specs reports whether the unit specs of the package in a folder pass with a change.
func (b *Bench) Specs(ctx context.Context, c Change, dir string) (pass bool, err error) {
	program := filepath.Join(b.Scratch, "specs.exe")
	if err := b.compile(ctx, c, []string{"test", "-c", "-vet=off"}, program, "./"+dir); err != nil {
		return false, fmt.Errorf("the specs of %s do not compile: %w", dir, err)
	}
	_, err = b.run(ctx, filepath.Join(b.Root, dir), []string{program, "-test.failfast"})
	if _, ended := errors.AsType[*exec.ExitError](err); ended || err == nil {
		return err == nil, ctx.Err()
	}
	return false, err
}

// memoryKiB stops a program that allocates without end.
const memoryKiB = 4 << 20

// run holds a program to the tier's time, and on Linux to the limit on memory. Its
// temporary files go with the scratch folder, even if it is killed.
func (b *Bench) run(ctx context.Context, dir string, args []string) ([]byte, error) {
	if b.perTier > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.perTier)
		defer cancel()
	}
	if runtime.GOOS == "linux" {
		args = append([]string{"sh", "-c", fmt.Sprintf(`ulimit -d %d; exec "$@"`, memoryKiB), "sh"}, args...)
	}
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Env = dir, slices.Concat(os.Environ(), b.Env, []string{"TMPDIR=" + b.Scratch})
	return cmd.CombinedOutput()
}
