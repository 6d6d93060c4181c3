package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

type reportFlags struct {
	out              string
	figures, verbose bool
}

func reportCommand() *cobra.Command {
	var f reportFlags
	cmd := &cobra.Command{
		Use:   "report RESULTS... --out DIR",
		Short: "Merge result files, and write the HTML, Markdown and JUnit reports",
		Long: `Report merges the results of tdie certify, prints their summary, and writes
report.html, report.md, junit.xml and the merged results.json. It solves nothing.

Each of RESULTS is a result file or a folder. From a folder it reads results.json,
and the results of any other shards that wrote there. If the folder has none, it
searches the folders below. Results of different revisions, tiers or cases are
refused, and a missing shard makes the verdict incomplete.

Exit status: 0 passed; 1 failed or drifted; 2 bad input; 3 incomplete.`,
		Example: `  tdie report out/results.json --out out --figures
  tdie report shards --out merged
  tdie report shard-1.json shard-2.json --out merged && cat merged/report.md`,
		RunE: f.run,
	}
	cmd.Flags().StringVar(&f.out, "out", "", "`DIR` for the reports and the merged results.json (required)")
	cmd.Flags().BoolVar(&f.figures, "figures", false, "also write each figure as an SVG file, in DIR/figures")
	cmd.Flags().BoolVar(&f.verbose, "verbose", false, "print every measurement, note and table")
	_ = cmd.MarkFlagDirname("out")
	return cmd
}

func (f *reportFlags) run(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || f.out == "" {
		return errors.New("give the results and a folder for the reports, as in: tdie report out/results.json --out out")
	}
	inOut := func(path string) bool {
		return sameFile(path, f.out) || sameFile(path, filepath.Join(f.out, result.FileName))
	}
	paths, runs, err := readResults(args, f.out)
	var run *result.Run
	if err == nil {
		if run, err = certify.Merge(runs...); err != nil {
			err = fmt.Errorf("%s: %w", listed(paths), err)
		}
	}
	if err != nil && slices.ContainsFunc(args, inOut) {
		return err // retracting would overwrite an input
	} else if err != nil {
		return retract(cmd, f.out, err)
	}
	// The merged results must not overwrite the only copy of a shard's.
	save := certify.Save
	if i := slices.IndexFunc(paths, inOut); i >= 0 && runs[i].Shard.Count > 1 && !sameResults(shardCopy(f.out, runs[i].Shard), runs[i]) {
		cmd.PrintErrf("warning: %s is a shard, and is kept in place of the merged results\n", paths[i])
		save = report.Write
	}
	release, err := fileio.LockDir(f.out, "")
	if err != nil {
		return err
	}
	defer release()
	if err := errors.Join(save(f.out, run), printRun(cmd.OutOrStdout(), run, f.verbose)); err != nil {
		return err
	}
	if f.figures {
		if err := report.WriteFigures(filepath.Join(f.out, "figures"), run); err != nil {
			return err
		}
	}
	cmd.PrintErrf("The reports of %s are in %s\n", listed(paths), f.out)
	return status(run.Verdict.ExitStatus())
}

// sameResults reports whether a file is a copy of a run.
func sameResults(path string, run *result.Run) bool {
	copied, err := result.Read(path)
	return err == nil && copied.Provenance.Date == run.Provenance.Date && copied.Seconds == run.Seconds
}

// readResults reads the result files that the arguments name. From a folder, it also
// reads the copies left by the other shards that wrote there.
func readResults(args []string, out string) (paths []string, runs []*result.Run, err error) {
	if paths, err = resultFiles(args, out); err != nil {
		return nil, nil, err
	}
	runs = make([]*result.Run, len(paths))
	for i, path := range paths {
		if runs[i], err = result.Read(path); err != nil {
			return nil, nil, err
		}
	}
	for i, path := range paths {
		for index := 1; index <= runs[i].Shard.Count && !slices.Contains(args, path); index++ {
			shard := result.Shard{Index: index, Count: runs[i].Shard.Count}
			if slices.ContainsFunc(runs, func(r *result.Run) bool { return r.Shard == shard }) {
				continue
			}
			sibling := shardCopy(filepath.Dir(path), shard)
			if run, err := result.Read(sibling); err == nil {
				paths, runs = append(paths, sibling), append(runs, run)
			} else if !errors.Is(err, fs.ErrNotExist) {
				return nil, nil, err
			}
		}
	}
	return paths, runs, nil
}

// resultFiles replaces each folder by the topmost result files in it. Below the
// top it passes over out, which may hold an earlier merge.
func resultFiles(args []string, out string) ([]string, error) {
	var paths []string
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg) // reading it names what is wrong
			continue
		}
		before := len(paths)
		err := fs.WalkDir(os.DirFS(arg), ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || !entry.IsDir() {
				return err
			}
			dir := filepath.Join(arg, name)
			if name != "." && sameFile(dir, out) {
				return fs.SkipDir
			}
			if _, err := os.Stat(filepath.Join(dir, result.FileName)); err == nil {
				paths = append(paths, filepath.Join(dir, result.FileName))
				return fs.SkipDir
			}
			// After a build that failed, results further down, such as out/base, are another run's.
			if _, err := os.Stat(filepath.Join(dir, certify.EarlierName)); err == nil {
				return fmt.Errorf("the last run into %s did not start, and left only %s", dir, certify.EarlierName)
			}
			return nil
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", arg, err)
		}
		if len(paths) == before {
			return nil, fmt.Errorf("%s: there is no %s in this folder or below it", arg, result.FileName)
		}
	}
	return paths, nil
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}

// listed joins the first few names, and counts the rest.
func listed(paths []string) string {
	const named = 4
	if len(paths) > named {
		return fmt.Sprintf("%s and %d more", strings.Join(paths[:named], ", "), len(paths)-named)
	}
	return strings.Join(paths, ", ")
}
