package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

func reportCommand() *cobra.Command {
	var out string
	var figures bool
	cmd := &cobra.Command{
		Use:   "report RESULTS... --out DIR",
		Short: "Merge result files, and write the HTML, Markdown and JUnit reports",
		Long: `Report merges the results of tdie certify, prints their tables, and writes
report.html, report.md, junit.xml and the merged results.json. It solves nothing.

Each of RESULTS is a result file or a folder. A folder stands for its results.json
or, if it has none, for those in the folders below it. Results of different
revisions or tiers are refused, and a missing shard makes the verdict incomplete.

Exit status: 0 holds; 1 failed or drifted; 2 bad input; 3 incomplete.`,
		Example: `  tdie report out/results.json --out out --figures
  tdie report shards --out merged
  tdie report shard-1.json shard-2.json --out merged && cat merged/report.md`,
		RunE: func(cmd *cobra.Command, args []string) error { return runReport(cmd, args, out, figures) },
	}
	cmd.Flags().StringVar(&out, "out", "", "`DIR` for the reports and the merged results.json")
	cmd.Flags().BoolVar(&figures, "figures", false, "also write each figure as an SVG file, in DIR/figures")
	_ = cmd.MarkFlagDirname("out")
	return cmd
}

func runReport(cmd *cobra.Command, args []string, out string, figures bool) error {
	if len(args) == 0 || out == "" {
		return errors.New("give the results and a folder for the reports, as in: tdie report out/results.json --out out")
	}
	paths, err := resultFiles(args, out)
	if err != nil {
		return err
	}
	save := certify.Save
	runs := make([]*result.Run, len(paths))
	for i, path := range paths {
		if runs[i], err = result.Read(path); err != nil {
			return err
		}
		if runs[i].Shard.Count > 1 && sameFile(path, filepath.Join(out, result.FileName)) {
			cmd.PrintErrf("warning: %s is a shard, and is kept in place of the merged results\n", path)
			save = report.Write
		}
	}
	run, err := certify.Merge(runs...)
	if err != nil {
		return fmt.Errorf("%s: %w", listed(paths), err)
	}
	if err := errors.Join(save(out, run), report.Text(cmd.OutOrStdout(), run)); err != nil {
		return err
	}
	if figures {
		if err := report.WriteFigures(filepath.Join(out, "figures"), run); err != nil {
			return err
		}
	}
	cmd.PrintErrf("The reports of %s are in %s\n", listed(paths), out)
	return status(run.Verdict.ExitStatus())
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

func listed(paths []string) string {
	const named = 4
	if len(paths) > named {
		return fmt.Sprintf("%s and %d more", strings.Join(paths[:named], ", "), len(paths)-named)
	}
	return strings.Join(paths, ", ")
}
