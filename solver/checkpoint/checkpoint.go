// Package checkpoint keeps the state of a run in a file, from which
// [solver.Solve] can resume.
//
// A file has four parts, in every version of the format: a signature, the version
// as a big-endian uint32, a body, and the SHA-256 of the first three. In version 1
// the body is two gob values: the run's identity and its state.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/fileio"
)

const (
	signature  = "tdie checkpoint\n"
	version    = 1
	headerSize = int64(len(signature) + 4)
)

// The reasons for which [Load] refuses a file.
var (
	ErrDamaged   = errors.New("the checkpoint is damaged")
	ErrOtherCase = errors.New("the checkpoint is from another case")
	ErrVersion   = errors.New("the checkpoint is from a newer version of tdie")
)

// Save replaces the file at path, atomically. The identity names the run: it is
// the case's fingerprint, with anything else that must not change on resuming.
func Save(path, identity string, state *solver.State) error {
	return fileio.Write(path, func(w io.Writer) error {
		hash := sha256.New()
		hashed := io.MultiWriter(w, hash)
		if _, err := hashed.Write(binary.BigEndian.AppendUint32([]byte(signature), version)); err != nil {
			return err
		}
		body := gob.NewEncoder(hashed)
		if err := errors.Join(body.Encode(identity), body.Encode(state)); err != nil {
			return err
		}
		_, err := w.Write(hash.Sum(nil))
		return err
	})
}

// Load returns the state that was saved at path under the same identity. It
// decodes nothing until the checksum has been verified.
func Load(path, identity string) (*solver.State, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	state, err := read(f, identity)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return state, nil
}

func read(f *os.File, identity string) (*solver.State, error) {
	body, err := verifiedBody(f)
	if err != nil {
		return nil, err
	}
	var saved string
	var state solver.State
	decoder := gob.NewDecoder(body)
	if err := errors.Join(decoder.Decode(&saved), decoder.Decode(&state)); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrDamaged, err)
	}
	if saved != identity {
		return nil, ErrOtherCase
	}
	return &state, nil
}

// verifiedBody checks a file's signature, checksum and version, and returns its body.
func verifiedBody(f *os.File) (io.Reader, error) {
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	end := info.Size() - sha256.Size
	if end < headerSize {
		return nil, fmt.Errorf("%w: it has only %d bytes", ErrDamaged, info.Size())
	}
	header, sum := make([]byte, headerSize), make([]byte, sha256.Size)
	if _, err := f.ReadAt(header, 0); err != nil {
		return nil, err
	}
	if !bytes.HasPrefix(header, []byte(signature)) {
		return nil, fmt.Errorf("%w: it does not begin as a checkpoint does", ErrDamaged)
	}
	hash := sha256.New()
	if _, err := io.CopyN(hash, f, end); err != nil {
		return nil, err
	}
	if _, err := f.ReadAt(sum, end); err != nil {
		return nil, err
	}
	if !bytes.Equal(sum, hash.Sum(nil)) {
		return nil, fmt.Errorf("%w: its checksum does not match", ErrDamaged)
	}
	if v := binary.BigEndian.Uint32(header[len(signature):]); v > version {
		return nil, fmt.Errorf("%w: it has format %d, and the newest that can be read is %d", ErrVersion, v, version)
	}
	return io.NewSectionReader(f, headerSize, end-headerSize), nil
}
