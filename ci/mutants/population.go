package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// numerical lists the packages through which a mesh and a wave become currents and fields.
var numerical = []string{
	"./solver", "./solver/mesh", "./solver/quadrature", "./solver/separable", "./solver/operator", "./solver/march", "./solver/field",
	"./solver/internal/arcs", "./solver/internal/azimuth", "./solver/internal/frontal", "./solver/internal/lagged",
	"./solver/internal/partition", "./solver/internal/simd",
}

// advisory lists their files that compute no part of a solution: they refuse a case,
// warn of one, describe a mesh, or estimate, count or measure its cost.
var advisory = []string{
	"solver/validate.go", "solver/warnings.go", "solver/meshwarnings.go", "solver/cause.go", "solver/shortstep.go",
	"solver/memory.go", "solver/modal_memory.go", "solver/duration.go",
	"solver/operator/estimate.go", "solver/mesh/summary.go", "solver/internal/simd/peak.go",
	"solver/march/work.go", "solver/internal/partition/work.go",
}

// source is one file of the population.
type source struct {
	path string // from the root, with forward slashes
	text string
	pkg  *packages.Package
	tree *ast.File
}

// mutant is one change: the bytes of a file from start to end, replaced.
type mutant struct {
	*source
	start, end   int
	line, column int
	to, operator string
}

// name is the same on every machine.
func (m mutant) name() string {
	return fmt.Sprintf("%s:%d:%d:%s", m.path, m.line, m.column, m.operator)
}

func (m mutant) changed() string { return m.text[:m.start] + m.to + m.text[m.end:] }

// String gives the line before and after the change.
func (m mutant) String() string {
	lineOf := func(text string) string { return strings.TrimSpace(strings.Split(text, "\n")[m.line-1]) }
	return fmt.Sprintf("%s\n    - %s\n    + %s", m.name(), lineOf(m.text), lineOf(m.changed()))
}

// population returns every mutant of some packages.
func population(root string, patterns []string) (all []mutant, err error) {
	const mode = packages.NeedName | packages.NeedImports | packages.NeedTypes | packages.NeedTypesSizes | packages.NeedSyntax | packages.NeedTypesInfo
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: mode}, patterns...)
	if err != nil {
		return nil, err
	}
	for _, pkg := range loaded {
		if len(pkg.Errors) > 0 {
			return nil, fmt.Errorf("%s does not compile: %w", pkg.PkgPath, pkg.Errors[0])
		}
		for _, tree := range pkg.Syntax {
			name := pkg.Fset.File(tree.Pos()).Name()
			text, unread := os.ReadFile(name)
			path, outside := filepath.Rel(root, name)
			if err := errors.Join(unread, outside); err != nil {
				return nil, err
			}
			if path = filepath.ToSlash(path); !ast.IsGenerated(tree) && !slices.Contains(advisory, path) {
				all = append(all, (&source{path: path, text: string(text), pkg: pkg, tree: tree}).mutants()...)
			}
		}
	}
	return all, nil
}

// draw returns the first so many mutants that compile, in the order of a hash of the
// seed and their names. A larger sample so begins with a smaller one.
func draw(all []mutant, seed uint64, size int) (sample []mutant, err error) {
	rank := make(map[mutant]string, len(all))
	for _, m := range all {
		hash := sha256.Sum256(fmt.Append(nil, seed, " ", m.name()))
		rank[m] = string(hash[:])
	}
	for _, m := range slices.SortedFunc(slices.Values(all), func(a, b mutant) int { return cmp.Compare(rank[a], rank[b]) }) {
		if !m.compiles() {
			continue
		}
		if sample = append(sample, m); len(sample) == size {
			return sample, nil
		}
	}
	return nil, fmt.Errorf("-size %d: only %d mutants compile", size, len(sample))
}

// compiles checks the types of the mutant's package, which is much faster than building it.
func (m mutant) compiles() bool {
	tree, err := parser.ParseFile(m.pkg.Fset, m.path, m.changed(), parser.SkipObjectResolution)
	if err != nil {
		return false
	}
	files := slices.Clone(m.pkg.Syntax)
	files[slices.Index(files, m.tree)] = tree
	config := types.Config{Importer: importsOf{m.pkg.Types}, Sizes: m.pkg.TypesSizes}
	_, err = config.Check(m.pkg.PkgPath, m.pkg.Fset, files, nil)
	return err == nil
}

// importsOf finds the packages that one imports.
type importsOf struct{ *types.Package }

func (p importsOf) Import(path string) (*types.Package, error) {
	for _, imported := range p.Imports() {
		if imported.Path() == path {
			return imported, nil
		}
	}
	return nil, fmt.Errorf("%s does not import %s", p.Path(), path)
}

func (s *source) offset(p token.Pos) int { return s.pkg.Fset.Position(p).Offset }

// specFolders returns, for the folder of each package in solver/, the folders among
// some packages whose unit specs may notice a change in it: its own, and then those of
// its dependants, the nearest first.
func specFolders(root string, patterns []string) (map[string][]string, error) {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedForTest
	loaded, err := packages.Load(&packages.Config{Dir: root, Mode: mode, Tests: true}, patterns...)
	if err != nil {
		return nil, err
	}
	folders, size := map[string][]string{}, map[string]int{}
	folder := func(pkg *packages.Package) string {
		path, _ := filepath.Rel(root, pkg.Dir) // another module's is no key that is asked for
		return filepath.ToSlash(path)
	}
	for _, tested := range loaded {
		if tested.ForTest == "" {
			continue
		}
		own := folder(tested)
		for pkg := range packages.Postorder([]*packages.Package{tested}) {
			if dir := folder(pkg); strings.HasPrefix(dir, "solver") && !slices.Contains(folders[dir], own) {
				folders[dir] = append(folders[dir], own)
				size[own]++
			}
		}
	}
	for dir, dependants := range folders {
		distance := func(to string) int {
			if to == dir {
				return 0
			}
			return size[to]
		}
		slices.SortFunc(dependants, func(a, b string) int { return cmp.Or(cmp.Compare(distance(a), distance(b)), cmp.Compare(a, b)) })
	}
	return folders, nil
}
