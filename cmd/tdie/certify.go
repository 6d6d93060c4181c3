package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

type certifyFlags struct {
	selection
	against, shard, out string
}

func certifyCommand() *cobra.Command {
	var f certifyFlags
	cmd := &cobra.Command{
		Use:   "certify [DIR]",
		Short: "Run the checks, or a folder of your cases, against limits and goldens",
		Long: `Certify runs every check of a tier, holds each measurement to its physical limit
and its golden, and prints the tables and a verdict. Given a folder, it does the
same for the case files in it, whose goldens lie beside them.

Exit status: 0 holds; 1 failed or drifted; 2 bad input; 3 incomplete.`,
		Example: `  tdie certify --tier quick
  tdie certify --only sphere --against before/results.json
  tdie certify --tier full --shard 2/4 --out out/shard-2
  tdie certify my-cases`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.against, "against", "", "compare with the `RESULTS` of another revision")
	cmd.Flags().StringVar(&f.shard, "shard", "", "run share `I/N` of the cases, split by cost and counted from 1")
	cmd.Flags().StringVar(&f.out, "out", "out", "`DIR` for results.json and the reports; \"\" writes none")
	return cmd
}

func (f *certifyFlags) run(cmd *cobra.Command, args []string) error {
	suite, options, err := f.resolve(cmd, args)
	if err != nil {
		return err
	}
	if cmd.Flags().Changed("shard") {
		if options.Shard, err = parseShard(f.shard); err != nil {
			return err
		}
	}
	var base *result.Run
	if cmd.Flags().Changed("against") {
		if base, err = result.Read(f.against); err != nil {
			return fmt.Errorf("--against: %w", err)
		}
	}
	plan, err := suite.Plan(options)
	if err != nil {
		return err
	}
	if err := f.save(plan); err != nil {
		if cmd.Flags().Changed("out") {
			return err
		}
		cmd.PrintErrln("warning: no results or reports will be written:", err)
		f.out = ""
	}
	announce := options.Starting
	options.Starting = func(run *result.Run, next result.Planned) {
		announce(run, next)
		if f.out != "" {
			_ = result.Write(filepath.Join(f.out, result.FileName), run) // the last save reports a full disk
		}
	}
	run, err := suite.Run(cmd.Context(), options)
	if err != nil {
		return err
	}
	if base != nil {
		run.Comparison = certify.Compare(base, run)
	}
	// Save first: a closed pipe on standard output ends the process.
	if err := errors.Join(f.save(run), report.Text(cmd.OutOrStdout(), run)); err != nil {
		return err
	}
	if f.out != "" {
		cmd.PrintErrln("Results and reports are in", f.out)
	}
	return status(run.Verdict.ExitStatus())
}

func (f *certifyFlags) save(run *result.Run) error {
	if f.out == "" {
		return nil
	}
	return certify.Save(f.out, run)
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
