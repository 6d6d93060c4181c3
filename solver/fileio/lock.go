package fileio

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gofrs/flock"
)

// ErrInUse marks an output folder that another run is writing to.
var ErrInUse = errors.New("another run is writing there: wait for it, or choose another folder")

// LockDir prepares an output folder, and keeps other runs out of it until release
// is called. With an empty share, the run has the folder to itself. Runs that name
// different shares, as the shards of one suite do, may use it together.
//
// The lock is the operating system's, so it ends with the process. A file system
// that has no locks is used without one.
func LockDir(dir, share string) (release func(), err error) {
	if err := PrepareDir(dir); err != nil {
		return nil, err
	}
	folder := flock.New(dir, flock.SetFlag(os.O_RDONLY))
	if runtime.GOOS == "windows" { // which cannot lock a folder
		folder = flock.New(filepath.Join(dir, ".lock"))
	}
	inUse := fmt.Errorf("cannot use the output folder %s: %w", dir, ErrInUse)
	if share == "" {
		if heldByOther(folder.TryLock()) {
			return nil, inUse
		}
		return func() { _ = folder.Close() }, nil
	}
	if heldByOther(folder.TryRLock()) {
		return nil, inUse
	}
	own := flock.New(filepath.Join(dir, "."+share+".lock"), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	if heldByOther(own.TryLock()) {
		_ = folder.Close()
		return nil, inUse
	}
	return func() { _, _, _ = os.Remove(own.Path()), own.Close(), folder.Close() }, nil
}

// heldByOther interprets the result of trying a lock. An error means that the file
// system has no locks, and so that nobody holds one.
func heldByOther(locked bool, unsupported error) bool { return !locked && unsupported == nil }
