// Command tdie solves transient scattering from perfect conductors, and
// certifies the solver that does it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// status is an exit status. As an error it ends a command that has already
// said why; any other error is printed and exits with badInput.
type status int

const (
	holds      status = 0 // all is well
	failed     status = 1 // failed, drifted or unstable
	badInput   status = 2 // bad input or usage
	incomplete status = 3 // incomplete, undecided or interrupted
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// refusal is an error that is printed, and exits with a status other than badInput.
type refusal struct {
	error
	status status
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second signal kills at once
	os.Exit(int(run(ctx, os.Args[1:], os.Stdout, os.Stderr)))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) status {
	root := rootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	addCompletion(root)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return holds
	}
	if cmd == root && hidesCertify(root, args) {
		err = notStarted{fmt.Errorf("put the flags after the command, as in \"tdie certify --tier quick\": %w", err)}
	}
	if e, ok := errors.AsType[notStarted](err); ok {
		err = retract(root, outFolder(args), e.error)
	}
	if s, ok := errors.AsType[status](err); ok {
		return s
	}
	if errors.Is(err, context.Canceled) {
		root.PrintErrln("tdie: interrupted")
		return incomplete
	}
	root.PrintErrln("tdie:", err)
	if r, ok := errors.AsType[refusal](err); ok {
		return r.status
	}
	return badInput
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tdie",
		Short: "Solve transient scattering from perfect conductors, and certify the solver",
		Long: `Tdie solves transient scattering from perfect conductors by a time-domain integral
equation, and certifies the solver against theory, other programs and its own
earlier results. docs/guide.md, in its source, walks through the main uses.`,
		Example:       "  tdie certify --tier quick\n  tdie solve case.toml --out run",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.AddCommand(commands()...)
	addVersion(root)
	addHelp(root)
	return root
}
