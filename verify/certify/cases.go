package certify

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tdie/tdie/solver/casefile"
	"github.com/tdie/tdie/verify/golden"
)

// Cases returns the suite that guards a folder of case files. Each NAME.toml is
// a check called NAME, in every tier, with its goldens in NAME.golden.json. It must
// be stable, and its field must have died away. Its RCS, its early currents and its
// growth rate are pinned.
func Cases(dir string) (Suite, error) {
	if info, err := os.Stat(dir); err != nil {
		return Suite{}, fmt.Errorf("%s: there is no such folder of case files", dir)
	} else if !info.IsDir() {
		return Suite{}, fmt.Errorf("%s is a file: give its folder, and choose the case with --only %s", dir, checkID(dir))
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return Suite{}, err
	}
	suite := Suite{Goldens: golden.Beside(dir), Args: []string{dir}}
	for _, e := range entries {
		name := e.Name()
		if e.IsDir() || strings.HasPrefix(name, ".") || !strings.EqualFold(filepath.Ext(name), ".toml") {
			continue
		}
		file, err := casefile.Load(filepath.Join(dir, name))
		if err != nil {
			return Suite{}, err
		}
		suite.Checks = append(suite.Checks, guard(checkID(name), file.Case, slices.Concat(file.Repairs, file.Warnings)))
	}
	if len(suite.Checks) == 0 {
		return Suite{}, fmt.Errorf("%s holds no case file (*.toml)", dir)
	}
	return suite, nil
}

// checkID is a file's name without its extension, spelt alike on every file system.
func checkID(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return norm.NFC.String(strings.ToValidUTF8(name, "_"))
}
