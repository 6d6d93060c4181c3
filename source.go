// Package tdie embeds the source that the tdie command was built from, so that the
// command can tell when a checkout has been edited since and it must be rebuilt.
// The library itself is in the packages under solver and verify.
package tdie

import (
	"bytes"
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed go.mod cmd/tdie/*.go cmd/tdie/*/*/*.go
//go:embed solver/*.go solver/*/*.go solver/*/*/*.go solver/*/*/*/*.go solver/*/*/*.s
//go:embed verify/*/*.go verify/*/*/*.go verify/*/*/*/*.go verify/check/data
var source embed.FS

// ChangedSource lists the source files that have been edited, added or removed in a
// checkout since the program was built. Tests and line endings do not count.
func ChangedSource(checkout fs.FS) (changed []string) {
	names := slices.Concat(compiled(source), compiled(checkout))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		built, absent := fs.ReadFile(source, name)
		now, gone := fs.ReadFile(checkout, name)
		if absent != nil || gone != nil || !bytes.Equal(unixLines(built), unixLines(now)) {
			changed = append(changed, name)
		}
	}
	return changed
}

func unixLines(text []byte) []byte { return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")) }

// compiled lists a tree's code and reference data, without tests or what the go
// command passes over.
func compiled(tree fs.FS) []string {
	names := []string{"go.mod"}
	for _, top := range []string{"cmd", "solver", "verify"} {
		// An error is ignored here: the files that it hides are then listed as removed.
		_ = fs.WalkDir(tree, top, func(name string, entry fs.DirEntry, unlisted error) error {
			base := path.Base(name)
			ignored := unlisted != nil || base == "testdata" || strings.ContainsAny(base[:1], "._") || strings.HasSuffix(base, "_test.go")
			switch {
			case ignored && (entry == nil || entry.IsDir()):
				return fs.SkipDir
			case !ignored && !entry.IsDir() && slices.Contains([]string{".go", ".s"}, path.Ext(name)):
				names = append(names, name)
			case !ignored && path.Dir(name) == "verify/check/data" && path.Ext(name) != ".md":
				names = append(names, name)
			}
			return nil
		})
	}
	return names
}
