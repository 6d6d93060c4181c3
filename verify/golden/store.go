package golden

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/internal/stored"
)

const maxFileSize = 64 << 20 // bytes

// Store is a folder of golden files. The zero value is empty and read-only.
type Store struct {
	files  fs.FS
	dir    string // empty if read-only
	suffix string
}

// Dir returns the store whose files are dir/CHECK.json. The folder need not exist yet.
func Dir(dir string) Store {
	dir = filepath.Clean(dir)
	return Store{os.DirFS(dir), dir, ".json"}
}

// Beside returns the store whose files are dir/CHECK.golden.json, for a folder
// that holds other files too.
func Beside(dir string) Store {
	s := Dir(dir)
	s.suffix = ".golden.json"
	return s
}

// Embedded returns the read-only store whose files are CHECK.json in files.
func Embedded(files fs.FS) Store { return Store{files: files, suffix: ".json"} }

// Writable reports whether the store is a folder on disk.
func (s Store) Writable() bool { return s.dir != "" }

func (s Store) String() string {
	if !s.Writable() {
		return "embedded"
	}
	return s.dir
}

// Path names a check's file.
func (s Store) Path(check string) string { return filepath.Join(s.dir, check+s.suffix) }

// Checks lists the checks that have a file.
func (s Store) Checks() ([]string, error) {
	if s.files == nil {
		return nil, nil
	}
	entries, err := fs.ReadDir(s.files, ".")
	if e, ok := errors.AsType[*fs.PathError](err); ok && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("cannot list the goldens in %s: %w", s, e.Err)
	}
	var checks []string
	for _, e := range entries {
		if id, ok := strings.CutSuffix(norm.NFC.String(e.Name()), s.suffix); ok && !strings.HasPrefix(id, ".") {
			checks = append(checks, id)
		}
	}
	return checks, nil
}

// Load reads a check's file. If there is none, the error is [fs.ErrNotExist].
func (s Store) Load(check string) (*File, error) {
	data, err := s.read(check)
	if err != nil {
		return nil, err
	}
	var f File
	err = stored.Decode(data, Format, &f)
	if err == nil && f.Check != check {
		err = fmt.Errorf("it was made for the check %q", f.Check)
	}
	if err == nil {
		err = f.validate()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Path(check), err)
	}
	return &f, nil
}

func (s Store) read(check string) ([]byte, error) {
	switch {
	case s.Writable():
		return fileio.Read(s.Path(check), maxFileSize)
	case s.files == nil:
		return nil, fs.ErrNotExist
	}
	return fs.ReadFile(s.files, check+s.suffix)
}

// Save replaces a check's file atomically. A file without cases is removed.
func (s Store) Save(f *File) error {
	if !s.Writable() {
		return errors.New("embedded goldens cannot be written")
	}
	path := s.Path(f.Check)
	if len(f.Cases) == 0 {
		return os.Remove(path)
	}
	if err := f.validate(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if err := os.MkdirAll(s.dir, 0o755); err != nil {
		return err
	}
	return fileio.Write(path, func(w io.Writer) error { return stored.Encode(w, f) })
}
