// Package fileio reads users' files, within a size limit and in any Unicode
// encoding, and writes results atomically, into folders that it can lock.
package fileio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Read returns the bytes of a file. It refuses one of more than limit bytes
// without reading it. Errors begin with the path.
func Read(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, withPath(path, err)
	}
	defer func() { _ = f.Close() }()
	tooLarge := fmt.Errorf("%s: the file is larger than the limit of %.4g MiB", path, float64(limit)/(1<<20))
	if info, err := f.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, limit+1))
	if err != nil {
		return nil, withPath(path, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}

// Text decodes a text file however it was saved: UTF-8, UTF-16 or UTF-32, with
// or without a byte-order mark. Lines end in "\n" afterwards. Bytes of a legacy
// code page pass through unchanged, since the file does not say which it is.
func Text(data []byte) []byte {
	if enc := wideEncoding(data); enc != nil {
		if decoded, err := enc.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	data = bytes.TrimLeft(data, "\uFEFF")
	data = bytes.TrimSuffix(data, []byte{0x1a}) // DOS end-of-file mark
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		data = bytes.ReplaceAll(data, []byte(ending), []byte("\n"))
	}
	return data
}

// wideEncoding returns the UTF-16 or UTF-32 encoding of a text, or nil if it has
// neither. Without a byte-order mark it goes by the zero bytes that these
// encodings put beside each ASCII character.
func wideEncoding(d []byte) encoding.Encoding {
	const (
		sampleBytes = 256
		// ASCII in UTF-16 has a zero in one byte of two, all at offsets of one parity.
		// These allow for text that is mostly in another script.
		bytesPerZero, parityRatio = 8, 4
	)
	var zeros [2]int // at even and odd offsets
	head := d[:min(len(d), sampleBytes)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyAt := func(parity int) bool {
		return zeros[parity] > len(head)/bytesPerZero && zeros[parity] > parityRatio*zeros[1-parity]
	}
	switch {
	case len(d) < 4:
		return nil
	case d[2] == 0 && d[3] == 0 && d[0] != 0 && (d[1] == 0 || d[1] == 0xfe):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case d[0] == 0 && d[1] == 0 && d[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case d[0] == 0xff && d[1] == 0xfe, mostlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case d[0] == 0xfe && d[1] == 0xff, mostlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Write replaces the file at path with what write produces, atomically: after
// an error or a crash the file is either the old one or the new one, whole.
func Write(path string, write func(io.Writer) error) (err error) {
	f, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".*.tmp")
	if err != nil {
		return withPath(path, err)
	}
	defer func() {
		if err != nil {
			_ = f.Close()
			_ = os.Remove(f.Name())
			err = withPath(path, err)
		}
	}()
	w := bufio.NewWriter(f)
	if err := write(w); err != nil {
		return err
	}
	if err := errors.Join(w.Flush(), f.Chmod(0o644), f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

// PrepareDir creates an output folder and checks that it can be written to.
func PrepareDir(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("cannot create the output folder %w", withPath(dir, err))
	}
	f, err := os.CreateTemp(dir, ".probe.*.tmp")
	if err != nil {
		return fmt.Errorf("cannot write to the output folder %w", withPath(dir, err))
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

// withPath returns the error as "path: cause". It drops the name of the system call,
// and that of any temporary file.
func withPath(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
