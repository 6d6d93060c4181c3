package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/result"
)

type certifyFlags struct {
	selection
	against, shard, out string
	failFast            bool
}

func certifyCommand() *cobra.Command {
	var f certifyFlags
	cmd := &cobra.Command{
		Use:   "certify [DIR]",
		Short: "Run the checks, or a folder of your cases, and give a verdict",
		Long: `Certify runs the built-in checks, and prints a summary and a verdict. Given a
folder, it runs the case files in that folder instead.

A measurement fails if it breaks its limit, which theory or a reference sets. It
drifts if it moves from its golden, the value that "tdie bless" last stored.

Exit status: 0 passed; 1 failed or drifted; 2 bad input; 3 incomplete, or this
program was not built from the checkout whose goldens it would use.`,
		Example: `  tdie certify --tier quick
  tdie certify --only sphere --against before/results.json
  tdie certify --tier full --shard 2/4 --out out/shard-2
  tdie certify my-cases`,
		RunE: f.run, // which counts the arguments, so that too many also retract the verdict
	}
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return notStarted{err} })
	f.register(cmd)
	cmd.Flags().StringVar(&f.against, "against", "", "say what is better or worse than in `RESULTS`, an earlier results.json or its folder")
	cmd.Flags().StringVar(&f.shard, "shard", "", "run only part `I/N` of the cases, such as 2/4; tdie report merges the parts")
	cmd.Flags().StringVar(&f.out, "out", defaultOut, "`DIR` for results.json and the reports; \"\" writes none")
	cmd.Flags().BoolVar(&f.verbose, "verbose", false, "print every measurement, note and table")
	cmd.Flags().BoolVar(&f.failFast, "fail-fast", false, "run the cheapest cases first, and stop after one that does not pass")
	return cmd
}

// certification is a run that is ready to start.
type certification struct {
	suite      certify.Suite
	options    certify.Options
	plan, base *result.Run
}

// prepare checks the flags and plans the run. It writes nothing.
func (f *certifyFlags) prepare(cmd *cobra.Command, args []string) (c certification, err error) {
	if c.suite, c.options, err = f.resolve(cmd, args); err != nil {
		return c, err
	}
	c.options.FailFast = f.failFast
	if cmd.Flags().Changed("shard") {
		if c.options.Shard, err = parseShard(f.shard); err != nil {
			return c, err
		}
	}
	if cmd.Flags().Changed("against") {
		if c.base, err = result.Read(f.against); err != nil {
			return c, fmt.Errorf("--against: %w", err)
		}
	}
	c.plan, err = c.suite.Plan(c.options)
	return c, err
}

func (f *certifyFlags) run(cmd *cobra.Command, args []string) error {
	c, err := f.prepare(cmd, args)
	if err != nil {
		return notStarted{err}
	}
	if f.out != "" {
		release, err := fileio.LockDir(f.out, shardName(c.options.Shard))
		if err == nil {
			defer release()
			err = f.save(c.plan)
		}
		if err != nil && (cmd.Flags().Changed("out") || errors.Is(err, fileio.ErrInUse)) {
			return err
		} else if err != nil {
			cmd.PrintErrln("warning: no results or reports will be written:", err)
			f.out = ""
		}
	}
	// Saving before each case leaves a record of which one a crash happened in.
	announce := c.options.Starting
	record := func(run *result.Run) {
		if f.out != "" {
			_ = result.Write(filepath.Join(f.out, result.FileName), run) // the last save reports a full disk
		}
	}
	c.options.Ended = record
	c.options.Starting = func(run *result.Run, next result.Planned) {
		announce(run, next)
		record(run)
	}
	run, err := c.suite.Run(cmd.Context(), c.options)
	if err != nil {
		return err
	}
	if c.base != nil {
		run.Comparison = certify.Compare(c.base, run)
	}
	// Save first: a closed pipe on standard output ends the process.
	if err := errors.Join(f.save(run), printRun(cmd.OutOrStdout(), run, f.verbose)); err != nil {
		return err
	}
	if f.out != "" {
		cmd.PrintErrln("Results and reports are in", f.out)
	}
	return status(run.Verdict.ExitStatus())
}

// save writes the results and the reports, and for a shard its own copy of the results.
func (f *certifyFlags) save(run *result.Run) error {
	if f.out == "" {
		return nil
	}
	if err := certify.Save(f.out, run); err != nil || shardName(run.Shard) == "" {
		return err
	}
	return result.Write(shardCopy(f.out, run.Shard), run)
}

func parseShard(text string) (result.Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(count)
	if s := (result.Shard{Index: i, Count: n}); badIndex == nil && badCount == nil && s.Valid() {
		return s, nil
	}
	return result.Shard{}, fmt.Errorf("--shard %q: give I/N with 1 ≤ I ≤ N ≤ %d, such as 2/4", text, result.MaxShards)
}
