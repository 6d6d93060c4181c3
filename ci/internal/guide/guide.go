// Package guide follows a Markdown page as its reader would, and says where the page
// is wrong. Its test does so for docs/guide.md, and checks the links of every page.
//
// In a "console" block, a line that begins with "$ " is a command, and the lines below
// it are its output, of which "..." stands for any part. A command must exit 0, unless
// the next is "echo $?". A "diff" block replaces lines in the file that it names.
package guide

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const showStatus = "echo $?"

// Step is one command or one edit.
type Step struct {
	Line int // of the page, counted from 1

	Command string
	Output  []string
	// MayFail is set if the page goes on to show the exit status.
	MayFail bool

	File, Old, New string
}

// Parse returns the steps of a page. It refuses any other kind of block, whose
// commands would go untested.
func Parse(page string) (steps []Step, err error) {
	block, first := "", 0 // the kind of the open block, and its first step
	for i, line := range strings.Split(strings.ReplaceAll(page, "\r\n", "\n"), "\n") {
		kind, fence := strings.CutPrefix(line, "```")
		command, isCommand := strings.CutPrefix(line, "$ ")
		file, isFile := strings.CutPrefix(line, "--- ")
		begun, last := len(steps) > first, len(steps)-1
		switch {
		case fence && block != "":
			block = ""
		case fence && (kind == "console" || kind == "diff"):
			block, first = kind, len(steps)
		case fence || block == "" && strings.HasPrefix(line, "    "):
			return nil, fmt.Errorf("line %d: only console and diff blocks can be tested", i+1)
		case block == "":
		case block == "console" && isCommand:
			if begun && command == showStatus {
				steps[last].MayFail = true
			}
			steps = append(steps, Step{Line: i + 1, Command: command})
		case block == "console" && begun:
			steps[last].Output = append(steps[last].Output, line)
		case block == "diff" && isFile:
			steps = append(steps, Step{Line: i + 1, File: file})
		case block == "diff" && begun && strings.HasPrefix(line, "-"):
			steps[last].Old += line[1:] + "\n"
		case block == "diff" && begun && strings.HasPrefix(line, "+"):
			steps[last].New += line[1:] + "\n"
		default:
			return nil, fmt.Errorf("line %d: %q belongs to no command or edit", i+1, line)
		}
	}
	return steps, nil
}

// Follow takes the steps in a folder, with an environment. It stops at the first
// whose outcome is not the one shown.
func Follow(ctx context.Context, steps []Step, dir string, env []string) error {
	status := 0
	for _, s := range steps {
		var err error
		if s.File != "" {
			err = s.edit(dir)
		} else {
			status, err = s.run(ctx, dir, env, status)
		}
		if err != nil {
			return fmt.Errorf("line %d: %s%s: %w", s.Line, s.Command, s.File, err)
		}
	}
	return nil
}

func (s Step) edit(dir string) error {
	path := filepath.Join(dir, s.File)
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if n := strings.Count(string(text), s.Old); n != 1 {
		return fmt.Errorf("%q occurs %d times, not once", s.Old, n)
	}
	return os.WriteFile(path, []byte(strings.Replace(string(text), s.Old, s.New, 1)), 0o644)
}

// run runs the command in a new shell, whose $? is the status of the command before.
func (s Step) run(ctx context.Context, dir string, env []string, before int) (status int, err error) {
	cmd := exec.CommandContext(ctx, "sh", "-c", fmt.Sprintf("(exit %d); %s", before, s.Command))
	cmd.Dir, cmd.Env = dir, env
	output, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err == nil || exited && s.MayFail {
		err = compare(s.Output, string(output))
	}
	if err != nil {
		return 0, fmt.Errorf("%w. It printed:\n%s", err, colour.ReplaceAll(output, nil))
	}
	return cmd.ProcessState.ExitCode(), nil
}
