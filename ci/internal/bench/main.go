package bench

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

// The exit statuses of a command, other than 0.
const (
	StatusFailed     = 1
	StatusError      = 2
	StatusIncomplete = 3
)

// Main runs a command until it ends or is interrupted. It exits with the command's status,
// or with [StatusError] after an error.
func Main(name string, run func(context.Context) (status int, err error)) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status, err := run(ctx)
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		status = StatusError
	}
	os.Exit(status)
}
