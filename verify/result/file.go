package result

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/internal/stored"
)

// FileName is the name of the result file in an output folder.
const FileName = "results.json"

const maxFileSize = 256 << 20 // bytes

// Read reads a result file, or the one in a folder. Its verdicts are as stored:
// [Run.Judge] recomputes them.
func Read(path string) (*Run, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	data, err := fileio.Read(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	var run Run
	if err := stored.Decode(data, Format, &run); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if run.Tier == "" || run.Verdict == "" {
		return nil, fmt.Errorf("%s: not a result file: it has no tier or no verdict", path)
	}
	if s := run.Shard; s != (Shard{}) && !s.Valid() {
		return nil, fmt.Errorf("%s: there is no shard %d/%d", path, s.Index, s.Count)
	}
	return &run, nil
}

// Write writes a result file, atomically.
func Write(path string, run *Run) error {
	return fileio.Write(path, func(w io.Writer) error { return stored.Encode(w, run) })
}

// MaxShards is the most shards that a tier can be split into.
const MaxShards = 10_000

// Valid reports whether 1 ≤ Index ≤ Count ≤ [MaxShards].
func (s Shard) Valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= MaxShards }

// UnmarshalJSON implements [json.Unmarshaler]. An absent value reads as NaN, never as 0.
func (m *Measurement) UnmarshalJSON(data []byte) error {
	type plain Measurement
	*m = Measurement{Value: Number(math.NaN())}
	return json.Unmarshal(data, (*plain)(m))
}
