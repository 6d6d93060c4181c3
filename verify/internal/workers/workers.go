// Package workers runs tasks on other goroutines, and turns their panics into
// errors. Otherwise a panic in one case would end the whole run.
package workers

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"golang.org/x/sync/errgroup"
)

// Each runs task for 0 ≤ i < count on every core, starting them in order. The
// first error or panic cancels the rest, and is returned.
func Each(ctx context.Context, count int, task func(ctx context.Context, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range count {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return guard(func() error { return task(ctx, i) })
		})
	}
	return group.Wait()
}

// Abandonable runs a task that cannot be interrupted. On cancellation it returns
// at once, and leaves the task to finish alone.
func Abandonable(ctx context.Context, task func() error) error {
	done := make(chan error, 1)
	go func() { done <- guard(task) }()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case err := <-done:
		return err
	}
}

// guard runs a task, and returns its panic as an error.
func guard(task func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n\n%s", cause, debug.Stack())
		}
	}()
	return task()
}
