package certify

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/result"
)

const (
	// By default a case may take baseTimeout plus timeoutFactor times its cost. That
	// is generous, since it is only there to end a hang, on however slow a machine.
	baseTimeout, timeoutFactor = 10 * time.Minute, 100
	// grace is how long a cancelled case may take to return before it is abandoned.
	grace = 2 * time.Second
	// largeCost, in seconds, marks a case whose memory is worth returning to the system.
	largeCost = 1
)

// RunCase runs one case and judges it by its limits and goldens. For timeout,
// see [Options].
func (s Suite) RunCase(ctx context.Context, id, name string, timeout time.Duration) result.Case {
	def, ok := s.definition(id, name)
	if !ok {
		return result.Case{Name: name, Verdict: result.Fail, Error: fmt.Sprintf("there is no case %s/%s", id, name)}
	}
	if timeout == 0 {
		timeout = baseTimeout + time.Duration(timeoutFactor*def.Cost*float64(time.Second))
	}
	var recorder check.Recorder
	start := time.Now()
	err := execute(ctx, def, &recorder, timeout)
	c, recorded := notRun(def), recorder.Recorded()
	c.Seconds = time.Since(start).Seconds()
	c.Measurements = append(c.Measurements, recorded.Measurements...)
	c.Notes, c.Tables, c.Figures = recorded.Notes, recorded.Tables, slices.Clone(recorded.Figures)
	c.Skipped, c.Error = false, ""
	switch flaw := vet(&c); {
	case err != nil && ctx.Err() != nil:
		c.Skipped, c.Error = true, "interrupted"
	case errors.Is(err, check.ErrUndecided):
		c.Skipped, c.Error = true, err.Error()
	case err != nil:
		c.Error = cmp.Or(err.Error(), "failed without a message")
	case flaw != nil:
		c.Error = flaw.Error()
	}
	s.judge(id, &c)
	if def.Cost >= largeCost {
		debug.FreeOSMemory() // so that this case's operator and the next need not fit together
	}
	return c
}

// execute runs a case in a goroutine of its own. A panic or a time-out becomes an error.
func execute(ctx context.Context, def check.Case, recorder *check.Recorder, timeout time.Duration) error {
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("timed out after %v", timeout))
	defer cancel()
	done := make(chan error, 1)
	go func() {
		err := errors.New("the case's goroutine exited without returning")
		defer func() {
			if p := recover(); p != nil {
				err = fmt.Errorf("panic: %v%s", p, panicSite())
			}
			done <- err
		}()
		err = def.Run(ctx, recorder)
	}()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return err
		}
	case <-ctx.Done():
		select {
		case <-done: //nolint:errcheck // the cancellation is the cause
		case <-time.After(grace):
		}
	}
	return context.Cause(ctx)
}

// panicSite names the innermost frames outside the runtime, from a deferred call.
func panicSite() (site string) {
	const (
		skipped         = 3 // runtime.Callers, this function and the deferred one
		searched, named = 32, 3
	)
	callers := make([]uintptr, searched)
	frames := runtime.CallersFrames(callers[:runtime.Callers(skipped, callers)])
	for shown, more := 0, true; more && shown < named; {
		var f runtime.Frame
		if f, more = frames.Next(); !strings.HasPrefix(f.Function, "runtime.") {
			site += fmt.Sprintf(", in %s (%s:%d)", path.Base(f.Function), path.Base(f.File), f.Line)
			shown++
		}
	}
	return site
}

// vet returns an error if a case's record cannot be judged: a name is used twice, a
// tolerance is invalid, or nothing has a limit or a pin. It also removes what JSON
// cannot encode, so that the results can still be saved.
func vet(c *result.Case) (flaw error) {
	names, held := map[string]bool{}, false
	for i := range c.Measurements {
		m := &c.Measurements[i]
		if names[m.Name] {
			flaw = fmt.Errorf("the measurement %q was recorded twice", m.Name)
		}
		if m.Pin != nil && !m.Pin.Valid() {
			flaw = fmt.Errorf("the tolerance of %q is %v", m.Name, m.Pin)
			m.Pin = &result.Tolerance{}
		}
		names[m.Name], held = true, held || m.Limit != nil || m.Pin != nil
	}
	if !held {
		flaw = errors.New("the case recorded no measurement with a limit or a golden")
	}
	c.Figures = slices.DeleteFunc(c.Figures, func(f result.Figure) bool {
		_, err := json.Marshal(f.Surface)
		if err != nil {
			flaw = fmt.Errorf("the figure %q: %w", f.ID, err)
		}
		return err != nil
	})
	return flaw
}
