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
		convergeCommand(),
		meshCommand(),
		judgeCommand(),
	}
}

// oneFile requires exactly one argument. Its error quotes the command's first example.
func oneFile(kind string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) == 1 {
			return nil
		}
		example, _, _ := strings.Cut(strings.TrimSpace(cmd.Example), "\n")
		return fmt.Errorf("%s takes one %s, as in: %s", cmd.Name(), kind, example)
	}
}

// addHelp adds cobra's help command, and makes an unknown topic an error.
func addHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  tdie help judge rcs"
	help.Args = func(_ *cobra.Command, args []string) error {
		topic, rest, err := root.Find(args)
		if err == nil && len(rest) > 0 {
			err = fmt.Errorf("unknown command %q for %q", rest[0], topic.CommandPath())
		}
		return err
	}
}
