package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tdie/tdie/ci/internal/bench"
	"github.com/tdie/tdie/solver/march"
)

// edit is a fault, or a harmless change: one fragment of one file, replaced.
type edit struct {
	name, what string
	file       string // from the root of the module
	routine    string // in an assembly file, the one that holds the fragment
	from, to   string
	harmless   bool
	needs      march.Kernel // the vector kernel that runs the edited code; Auto if any does
}

// runsOn reports whether a processor with these kernels executes the edited code.
func (e edit) runsOn(kernels []march.Kernel) bool {
	return e.needs == march.Auto || slices.Contains(kernels, e.needs)
}

// apply returns the edited text of the file. It writes nothing.
func (e edit) apply(root string) (string, error) {
	data, err := os.ReadFile(filepath.Join(root, e.file))
	if err != nil {
		return "", fmt.Errorf("%s no longer applies: %w", e.name, err)
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	start, end := 0, len(text)
	if e.routine != "" {
		if start = strings.Index(text, "\nTEXT ·"+e.routine+"("); start < 0 {
			return "", fmt.Errorf("%s no longer applies: %s has no routine %s", e.name, e.file, e.routine)
		}
		if length := strings.Index(text[start+1:], "\nTEXT "); length >= 0 {
			end = start + 1 + length
		}
	}
	if n := strings.Count(text[start:end], e.from); n != 1 {
		return "", fmt.Errorf("%s no longer applies: %q occurs %d times in %s, not once", e.name, e.from, n, strings.TrimSpace(e.file+" "+e.routine))
	}
	return text[:start] + strings.Replace(text[start:], e.from, e.to, 1), nil
}

// choose returns the named edits, or all of them if there are no names. For a shard I/N it
// keeps every Nth of those, starting at the Ith.
func choose(all []edit, names []string, shard string) ([]edit, error) {
	share, err := bench.ParseShard(shard)
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if !slices.ContainsFunc(all, func(e edit) bool { return e.name == name }) {
			return nil, fmt.Errorf("there is no fault %q: -list names them", name)
		}
	}
	named := slices.DeleteFunc(slices.Clone(all), func(e edit) bool { return len(names) > 0 && !slices.Contains(names, e.name) })
	if share.Count > len(named) {
		return nil, fmt.Errorf("-shard %s: only %d edits are there to share", shard, len(named))
	}
	return bench.Share(named, share), nil
}
