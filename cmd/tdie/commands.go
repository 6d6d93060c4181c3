package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

func commands() []*cobra.Command {
	return []*cobra.Command{
		certifyCommand(),
		blessCommand(),
		stabilityCommand(),
		reportCommand(),
		solveCommand(),
		meshCommand(),
		judgeCommand(),
	}
}

// oneFile requires one argument, and otherwise shows the command's first example.
func oneFile(kind string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 1 {
			return nil
		}
		example, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
		return fmt.Errorf("%s takes one %s, as in: %s", cmd.Name(), kind, example)
	}
}
