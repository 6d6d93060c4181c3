package certify

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/verify/result"
)

const (
	modulePath = "github.com/tdie/tdie"
	unknown    = "unknown"
	hashBytes  = 8 // of a SHA-256 that are kept
)

// provenance describes the running code and this machine.
func provenance() (result.Provenance, error) {
	kernel, err := march.DefaultKernel()
	if err != nil {
		return result.Provenance{}, err
	}
	p := revision()
	p.Date = time.Now().UTC().Format(time.RFC3339)
	p.GoVersion, p.Platform = runtime.Version(), runtime.GOOS+"/"+runtime.GOARCH
	p.Processor, p.Threads = processor(), runtime.GOMAXPROCS(0)
	p.Kernel = kernel.String()
	return p, nil
}

// Revision identifies the running code: its version, its commit and any uncommitted
// changes. The working directory plays no part.
func Revision() result.Provenance { return revision() }

// revision asks git about the checkout that the program was built in, if that has not
// changed since. Otherwise it relies on what the build recorded, which names no
// uncommitted files, and under go run and go test no commit either.
var revision = sync.OnceValue(func() result.Provenance {
	program, _ := os.Executable()
	info, _ := debug.ReadBuildInfo()
	p := stamped(info)
	if _, file, _, ok := runtime.Caller(0); ok && filepath.IsAbs(file) {
		root := filepath.Join(file, "..", "..", "..")
		if source, ok := checkout(root); ok && builtFrom(program, root) && (p.Commit == unknown || p.Commit == source.Commit) {
			source.Version = p.Version
			return source
		}
	}
	if len(p.Uncommitted) > 0 || p.Commit == unknown && p.Version == development {
		p.Digest = digest(program)
	}
	return p
})

const development = "(devel)"

var pseudoVersion = regexp.MustCompile(`\d{14}-([0-9a-f]{12})`)

// linked is the commit, followed by "-dirty" if files were modified. make build sets
// it through the linker, since the go command does not always record a commit.
var linked string

// modified stands for the list of uncommitted files, where their names are not known.
var modified = []string{"(files modified when the program was built)"}

// stamped reads what the build recorded. The VCS stamp describes the main
// module, which need not be this one.
func stamped(info *debug.BuildInfo) result.Provenance {
	p := result.Provenance{Version: development, Commit: unknown}
	if info == nil {
		return p
	}
	for _, m := range append([]*debug.Module{&info.Main}, info.Deps...) {
		if m.Path == modulePath && m.Version != "" && m.Replace == nil {
			p.Version = m.Version
		}
	}
	if match := pseudoVersion.FindStringSubmatch(p.Version); match != nil {
		p.Commit = match[1]
	}
	if commit, dirty := strings.CutSuffix(linked, "-dirty"); commit != "" {
		if p.Commit = commit; dirty {
			p.Uncommitted = modified
		}
	}
	for _, s := range info.Settings {
		switch {
		case info.Main.Path != modulePath:
		case s.Key == "vcs.revision":
			p.Commit = s.Value
		case s.Key == "vcs.modified" && s.Value == "true":
			p.Uncommitted = modified
		}
	}
	return p
}

// compiled matches the files that go into the program.
var compiled = []string{"*.go", "*.s", "go.mod", "go.sum", "verify/check/data"}

// checkout describes the repository whose top is root. An untracked file counts
// only if it is code or a golden, so that a run's own output does not.
func checkout(root string) (p result.Provenance, ok bool) {
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		return p, false // root may lie inside an unrelated repository
	}
	head, ok := git(root, "rev-parse", "HEAD")
	changed, diffed := git(root, "diff", "--name-only", "-z", "HEAD")
	added, listed := git(root, slices.Concat([]string{"ls-files", "-z", "--others", "--exclude-standard", "--", "goldens"}, compiled)...)
	if !ok || !diffed || !listed {
		return p, false
	}
	p.Commit = strings.TrimSpace(head[0])
	if p.Uncommitted = slices.Sorted(slices.Values(append(changed, added...))); len(p.Uncommitted) > 0 {
		var paths []string
		for _, name := range p.Uncommitted {
			paths = append(paths, filepath.Join(root, name))
		}
		p.Digest = digest(paths...)
	}
	return p, true
}

// builtFrom reports whether no source file under root is newer than the program.
func builtFrom(program, root string) bool {
	if strings.Contains(program, "go-build") {
		return true // go run and go test have just built it, or found it current
	}
	built, err := os.Stat(program)
	names, ok := git(root, append([]string{"ls-files", "-z", "--"}, compiled...)...)
	return err == nil && ok && !slices.ContainsFunc(names, func(name string) bool {
		source, err := os.Stat(filepath.Join(root, name))
		return err == nil && source.ModTime().After(built.ModTime())
	})
}

// git returns the NUL-separated fields that a git command prints.
func git(root string, args ...string) ([]string, bool) {
	// Naming the repository overrides the variables that a git hook inherits.
	place := []string{"--no-optional-locks", "-C", root, "--git-dir=.git", "--work-tree=."}
	out, err := exec.Command("git", append(place, args...)...).Output()
	return strings.FieldsFunc(string(out), func(r rune) bool { return r == 0 }), err == nil
}

// digest returns a short hash of the files' contents.
func digest(paths ...string) string {
	h := sha256.New()
	for _, path := range paths {
		data, _ := os.ReadFile(path) // a deleted file hashes as empty
		sum := sha256.Sum256(data)
		h.Write(sum[:])
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:hashBytes])
}

var modelName = regexp.MustCompile(`(?m)^model name\s*:\s*(.+)$`)

func processor() string {
	var name string
	switch runtime.GOOS {
	case "linux":
		info, _ := os.ReadFile("/proc/cpuinfo")
		if match := modelName.FindSubmatch(info); match != nil {
			name = string(match[1])
		}
	case "darwin":
		out, _ := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output()
		name = string(out)
	case "windows":
		name = os.Getenv("PROCESSOR_IDENTIFIER")
	}
	return cmp.Or(strings.TrimSpace(name), runtime.GOARCH)
}
