// Package stored reads and writes the versioned JSON of results and goldens.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/tdie/tdie/solver/fileio"
)

// ErrNewer marks a file that a later version wrote.
var ErrNewer = errors.New("upgrade tdie to read it")

// Decode reads a JSON document whose "format" is at most newest. It accepts any text
// encoding that [fileio.Text] does, since an editor may have saved the file.
func Decode[T any](data []byte, newest int, into *T) error {
	data = fileio.Text(data)
	if len(bytes.TrimSpace(data)) == 0 {
		return errors.New("the file is empty")
	}
	var header struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(data, &header); err != nil {
		return locate(data, err)
	}
	switch {
	case header.Format < 1:
		return errors.New(`it has no "format", so tdie did not write it`)
	case header.Format > newest:
		return fmt.Errorf("format %d is newer than this program's format %d: %w", header.Format, newest, ErrNewer)
	}
	return locate(data, json.Unmarshal(data, into))
}

// locate rewords a JSON error to name the line or the field.
func locate(data []byte, err error) error {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(int(e.Offset), len(data))], []byte("\n"))
		return fmt.Errorf("line %d: not valid JSON: %w", line, err)
	}
	if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if e.Field == "" {
			return fmt.Errorf("found a JSON %s where an object belongs", e.Value)
		}
		return fmt.Errorf("%q cannot be a JSON %s", e.Field, e.Value)
	}
	return err
}

// Encode writes one value a line, so that a diff shows just what moved.
func Encode[T any](w io.Writer, document *T) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(document)
}
