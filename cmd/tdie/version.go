package main

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/result"
)

func init() {
	cobra.AddTemplateFunc("version", func() string { return version(certify.Revision()) })
}

// addVersion gives root its --version. The revision is found only when it is
// asked for, since that may run git.
func addVersion(root *cobra.Command) {
	root.Version = "unused" // cobra adds the flag only if this is not empty
	root.SetVersionTemplate("{{version}}\n")
}

func version(p result.Provenance) string {
	commit := p.Commit
	if len(p.Uncommitted) > 0 {
		commit += " with uncommitted changes"
	}
	return fmt.Sprintf("tdie %s\ncommit %s\n%s %s/%s", p.Version, commit, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// addCompletion adds cobra's completion command, with an example for each shell.
// Call it after root.SetOut: cobra binds the scripts' writer here.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	examples := map[string]string{
		"bash":       "  source <(tdie completion bash)",
		"zsh":        "  source <(tdie completion zsh)",
		"fish":       "  tdie completion fish | source",
		"powershell": "  tdie completion powershell | Out-String | Invoke-Expression",
	}
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = examples["bash"]
	completion.RunE = func(*cobra.Command, []string) error {
		return errors.New("name a shell: tdie completion bash, zsh, fish or powershell")
	}
	for _, shell := range completion.Commands() {
		shell.Example = examples[shell.Name()]
	}
}
