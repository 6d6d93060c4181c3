package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// catalogue is a variable so that specs can put small checks in its place.
var catalogue = check.Catalogue

// selection holds the flags by which certify and bless choose what to run.
type selection struct {
	tier, goldens, cases string
	only                 []string
	timeout              time.Duration
	verbose              bool
}

func (s *selection) register(cmd *cobra.Command) {
	f := cmd.Flags()
	f.StringVar(&s.tier, "tier", check.Standard.String(), "the `TIER` to run: quick, standard, full or paper; each adds larger cases")
	f.StringArrayVar(&s.only, "only", nil, "run only this `ID`, such as sphere or sphere/small; repeat it or list several with commas")
	f.StringVar(&s.goldens, "goldens", "", "`DIR` of the goldens (default: beside your cases; else the checkout's; else those built into tdie)")
	f.StringVar(&s.cases, "cases", "", "`DIR` of your own case files; the same as the argument")
	f.DurationVar(&s.timeout, "timeout", 0, "the `TIME` allowed for each case, such as 90m (default: 10m plus 100 times its usual time)")
	_ = cmd.RegisterFlagCompletionFunc("tier", cobra.FixedCompletions([]string{"quick", "standard", "full", "paper"}, cobra.ShellCompDirectiveNoFileComp))
	_ = cmd.RegisterFlagCompletionFunc("only", func(*cobra.Command, []string, string) (ids []string, _ cobra.ShellCompDirective) {
		for _, c := range catalogue() {
			ids = append(ids, cobra.CompletionWithDesc(c.ID, c.Title))
		}
		return ids, cobra.ShellCompDirectiveNoFileComp
	})
}

// resolve returns the suite and the options that the flags and the arguments select.
func (s *selection) resolve(cmd *cobra.Command, args []string) (suite certify.Suite, o certify.Options, err error) {
	o = certify.Options{Only: s.only, Timeout: s.timeout}
	if o.Tier, err = check.ParseTier(s.tier); err != nil {
		return suite, o, err
	}
	if s.timeout < 0 {
		return suite, o, errors.New("--timeout cannot be negative")
	}
	if cmd.Flags().Changed("cases") {
		args = append(args, s.cases)
	}
	switch len(args) {
	case 0:
		suite = certify.Suite{Checks: catalogue(), Goldens: defaultGoldens()}
	case 1:
		if suite, err = certify.Cases(args[0]); err != nil {
			return suite, o, err
		}
		if below, _ := fs.Glob(os.DirFS(args[0]), "[^.]*/*.toml"); len(below) > 0 {
			cmd.PrintErrf("warning: case files in subfolders, such as %s, are not run: give each folder its own run\n", filepath.Join(args[0], below[0]))
		}
	default:
		return suite, o, fmt.Errorf("give one folder of cases, not both %s and %s", args[0], args[1])
	}
	if s.goldens != "" {
		suite.Goldens, suite.Args = golden.Dir(s.goldens), append(suite.Args, "--goldens", s.goldens)
		if len(args) > 0 {
			suite.Goldens = golden.Beside(s.goldens)
		}
	}
	o.Starting = s.progress(cmd, suite)
	return suite, o, builtFromCheckout(suite.Goldens)
}

// progress returns a callback that prints a line as a case starts: for the first
// case and the slow ones, or with --verbose for all.
func (s *selection) progress(cmd *cobra.Command, suite certify.Suite) func(*result.Run, result.Planned) {
	const longCost = 1 // second
	started := 0
	return func(run *result.Run, next result.Planned) {
		long := slices.ContainsFunc(suite.Checks, func(ch check.Check) bool {
			return ch.ID == next.Check && slices.ContainsFunc(ch.Cases, func(c check.Case) bool { return c.Name == next.Case && c.Cost >= longCost })
		})
		if started++; started == 1 || long || s.verbose {
			share := slices.DeleteFunc(slices.Clone(run.Plan), func(p result.Planned) bool { return p.Shard != next.Shard })
			cmd.PrintErrf("[%d/%d] %4.0f s  %q\n", started, len(share), run.Seconds, next.Check+"/"+next.Case)
		}
	}
}
