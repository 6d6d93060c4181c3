package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/result"
)

// defaultOut is where certify writes without --out.
const defaultOut = "out"

// notStarted marks an error that stopped certify before any work, so that the
// earlier verdict in its output folder must be retracted.
type notStarted struct{ error }

// hidesCertify reports whether a command line has flags, and then the command certify. The
// parser may take that for the value of a flag that it does not know.
func hidesCertify(root *cobra.Command, args []string) bool {
	i := slices.IndexFunc(args, func(word string) bool {
		return slices.ContainsFunc(root.Commands(), func(c *cobra.Command) bool { return c.Name() == word })
	})
	return i > 0 && args[i] == "certify" && strings.HasPrefix(args[0], "-")
}

// outFolder returns the output folder of a certify command line, or "" if that is in
// doubt: --out has no value, or is only misspelt, or help was wanted.
// It reads the words itself, because the parser stops at the first bad flag, and takes
// --out for the value of a flag before it that has none.
func outFolder(args []string) string {
	dir, named := defaultOut, false
	for i, word := range args {
		if word == "--" {
			break
		}
		flag, value, joined := strings.Cut(word, "=")
		if !joined && i+1 < len(args) && !strings.HasPrefix(args[i+1], "-") {
			value = args[i+1]
		}
		switch {
		case flag == "--out":
			dir, named = value, true
		case resemblesOut(flag) && !named:
			dir = ""
		case slices.Contains([]string{"-h", "-help", "--help"}, flag):
			return ""
		}
	}
	return dir
}

// resemblesOut reports whether a word is a flag such as -o, --otu or --output.
func resemblesOut(word string) bool {
	name := strings.ToLower(strings.TrimLeft(word, "-"))
	onlyItsLetters := strings.Contains(name, "o") && strings.Trim(name, "out") == ""
	return strings.HasPrefix(word, "-") && (onlyItsLetters || strings.HasPrefix(name, "out"))
}

// retract replaces the earlier verdict in a folder by one that says why this run did
// not start, and returns that cause. It leaves alone a folder that has no results, or
// that another run is using.
func retract(cmd *cobra.Command, dir string, cause error) error {
	if _, absent := os.Stat(filepath.Join(dir, result.FileName)); dir == "" || absent != nil {
		return cause
	}
	release, err := fileio.LockDir(dir, "")
	if err != nil {
		return cause
	}
	defer release()
	kept, err := certify.Retract(dir, cause)
	if kept != "" {
		cmd.PrintErrf("The reports in %s now say that this run did not start. The earlier results are in %s.\n", dir, kept)
	}
	return errors.Join(cause, err)
}
