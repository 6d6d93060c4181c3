package solve

import (
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/internal/output"
)

// Study is a finished convergence study. Its methods write the files of tdie converge.
type Study = output.Study

// SetStudyAside renames the files of an earlier [Study] in a folder to NAME.old, and returns
// their new paths. It creates no folder, and fails if another run holds this one.
func SetStudyAside(dir string) (aside []string, err error) {
	if !output.HasStudy(dir) {
		return nil, nil
	}
	release, err := fileio.LockDir(dir, "")
	if err != nil {
		return nil, err
	}
	defer release()
	return output.SetStudyAside(dir)
}
