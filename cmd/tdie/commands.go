package main

import "github.com/spf13/cobra"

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
