package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	self "github.com/tdie/tdie"
	"github.com/tdie/tdie/goldens"
	"github.com/tdie/tdie/verify/golden"
)

var ownModule = regexp.MustCompile(`(?m)^module\s+github\.com/tdie/tdie\s*$`)

func isCheckout(dir string) bool {
	mod, _ := os.ReadFile(filepath.Join(dir, "go.mod"))
	return ownModule.Match(mod)
}

func hasSource(checkout string) bool {
	_, err := os.Stat(filepath.Join(checkout, "solver"))
	return err == nil
}

// defaultGoldens returns the goldens of the checkout that contains the working
// directory, so that a blessing counts without a rebuild. Elsewhere it returns the
// copy embedded in the program.
func defaultGoldens() golden.Store {
	wd, err := os.Getwd()
	for dir, up := wd, "."; err == nil; dir, up = filepath.Dir(dir), filepath.Join(up, "..") {
		if isCheckout(up) {
			return golden.Dir(filepath.Join(up, "goldens"))
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return golden.Embedded(goldens.Files)
}

// builtFromCheckout returns an error if the goldens belong to a checkout whose source
// differs from what this program was built from. A stale program would otherwise
// seem to certify code that it never ran.
func builtFromCheckout(store golden.Store) error {
	dir, err := filepath.Abs(store.String())
	if err != nil || !store.Writable() {
		return err
	}
	if resolved, broken := filepath.EvalSymlinks(dir); broken == nil {
		dir = resolved
	}
	root := filepath.Dir(dir)
	if filepath.Base(dir) != "goldens" || !isCheckout(root) || !hasSource(root) {
		return nil
	}
	changed := self.ChangedSource(os.DirFS(root))
	if len(changed) == 0 {
		return nil
	}
	return refusal{status: incomplete, error: fmt.Errorf(
		"this program was not built from the source in %s, whose goldens it would use: they differ in %s.\n"+
			"Rebuild it there with \"go install ./cmd/tdie\", or use \"make certify\" and \"make bless\", which build first", root, listed(changed))}
}
