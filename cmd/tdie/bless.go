package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

type blessFlags struct {
	selection
	certify.BlessOptions
	from string
}

func blessCommand() *cobra.Command {
	var f blessFlags
	cmd := &cobra.Command{
		Use:   "bless [DIR] --reason TEXT",
		Short: "Store the present values as the goldens, which later runs must reproduce",
		Long: `Bless accepts the present values as the goldens: the stored values that "tdie
certify" expects. It runs the checks, or the case files in a folder, shows old
against new, and rewrites the goldens that moved. It writes beside your cases, or
else to goldens/ of the tdie checkout that it is run in, unless --goldens is given.

It refuses a run in which a physical limit fails, and any run under CI=true.

Exit status: 0 blessed; 1 failed or worse; 2 bad input or CI; 3 unfinished, or
this program was not built from the checkout whose goldens it would write.`,
		Example: `  tdie bless --reason "Integrate distant triangles with 7 points"
  tdie bless --from out/results.json --reason "Integrate distant triangles with 7 points"
  tdie bless my-cases --reason "First goldens"`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.Reason, "reason", "", "why the numbers moved; the `TEXT` is stored with them (required)")
	cmd.Flags().StringVar(&f.from, "from", "", "take the values from `RESULTS`, the results.json of a finished run, and solve nothing")
	cmd.Flags().BoolVar(&f.AllowWorse, "allow-worse", false, "bless even if an error against an independent reference grew by over 1%")
	return cmd
}

func (f *blessFlags) run(cmd *cobra.Command, args []string) error {
	suite, options, err := f.resolve(cmd, args)
	if err != nil {
		return err
	}
	f.Only = f.only
	if err := suite.CanBless(f.BlessOptions); err != nil {
		return err
	}
	run, err := f.runToBless(cmd, suite, options)
	if err != nil {
		return err
	}
	blessing, err := suite.Bless(run, f.BlessOptions)
	if blessing != nil && len(blessing.Changes.Rows) > 0 {
		err = errors.Join(err, report.Table(cmd.OutOrStdout(), blessing.Changes))
	}
	exit := failed
	switch {
	case err == nil:
		outcome := "Nothing moved: no golden was changed."
		if len(blessing.Files) > 0 {
			outcome = "Blessed:\n  " + strings.Join(blessing.Files, "\n  ")
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), outcome+staleAdvice(blessing.Predating, suite.Args))
		return err
	case errors.Is(err, certify.ErrWorse):
		err = fmt.Errorf("%w\nIf that is intended, add --allow-worse%s", err, f.saveRefused(run))
	case errors.Is(err, certify.ErrUnfinished):
		exit = incomplete
	case !errors.Is(err, certify.ErrFailed):
		return err
	}
	cmd.PrintErrf("tdie: %v\nNo golden was changed.\n", err)
	return exit
}

// staleAdvice names the cases that a blessing left out, whose goldens may now be out
// of date, and gives the command that blesses them.
func staleAdvice(cases []result.Case, args []string) string {
	if len(cases) == 0 {
		return ""
	}
	var names, tiers []string
	highest := check.Quick
	for _, c := range cases {
		names = append(names, c.Name)
		if !slices.Contains(tiers, c.Tier) {
			tier, _ := check.ParseTier(c.Tier)
			tiers, highest = append(tiers, c.Tier), max(highest, tier)
		}
	}
	command := slices.Concat([]string{"tdie", "bless"}, args, []string{"--tier", highest.String(), "--reason", "..."})
	return fmt.Sprintf("\nThe goldens of other cases predate this change, and may drift (tiers: %s):\n  %s\nBring them up to date with: %s",
		strings.Join(tiers, ", "), listed(names), strings.Join(command, " "))
}

// runToBless reads the results that --from names, or else runs the checks.
func (f *blessFlags) runToBless(cmd *cobra.Command, suite certify.Suite, options certify.Options) (*result.Run, error) {
	if !cmd.Flags().Changed("from") {
		if _, err := suite.Plan(options); err != nil {
			return nil, err
		}
		if err := fileio.PrepareDir(suite.Goldens.String()); err != nil {
			return nil, err
		}
		return suite.Run(cmd.Context(), options)
	}
	run, err := result.Read(f.from)
	if err != nil {
		return nil, err
	}
	if cmd.Flags().Changed("tier") && run.Tier != options.Tier.String() {
		return nil, fmt.Errorf("%s holds the %s tier, not the %v tier", f.from, run.Tier, options.Tier)
	}
	if then, now := run.Provenance, certify.Revision(); then.Commit != now.Commit || then.Digest != now.Digest {
		cmd.PrintErrf("warning: %s was made on %s from another revision (commit %.12s): certify again after blessing\n", f.from, then.Date, then.Commit)
	}
	return run, nil
}

// saveRefused saves a run that was refused in a temporary folder, so that it need not
// be solved again. It returns the --from flag that reads it.
func (f *blessFlags) saveRefused(run *result.Run) string {
	if f.from != "" {
		return ""
	}
	dir, err := os.MkdirTemp("", "tdie-bless-")
	if path := filepath.Join(dir, result.FileName); err == nil && result.Write(path, run) == nil {
		return " --from " + path
	}
	return ""
}
