package main

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"

	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

// terminalRows is the most rows of a long table that are printed by default.
const terminalRows = 40

// shardName names a shard's lock and its copy of the results, in a folder that
// several shards may share. It is empty for an unsharded run.
func shardName(s result.Shard) string {
	if s.Count <= 1 {
		return ""
	}
	return fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count)
}

// shardCopy is the path of a shard's own copy of its results, since the next shard
// to use the folder overwrites results.json.
func shardCopy(dir string, s result.Shard) string { return filepath.Join(dir, shardName(s)+".json") }

// printRun writes a run's tables: in brief, or all of them.
func printRun(w io.Writer, run *result.Run, verbose bool) error {
	if verbose {
		return report.Text(w, run)
	}
	return report.Brief(w, run)
}

func printJSON[T meshFacts | stabilityFacts](w io.Writer, facts T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(facts)
}
