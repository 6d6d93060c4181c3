package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	studyPageName    = "report.html"
	studySummaryName = "convergence.json"
	asideSuffix      = ".old"
)

// SetStudyAside renames the files of an earlier study in a folder to NAME.old, so that
// none is taken for the outcome of a study that does not finish. It returns their new paths.
func SetStudyAside(dir string) (aside []string, err error) {
	// Without the summary, files of these names are another command's.
	if !HasStudy(dir) {
		return nil, nil
	}
	// The summary is last, so the next start takes up whatever a failure here leaves.
	for _, name := range []string{bistaticName, monostaticName, studyPageName, studySummaryName} {
		path := filepath.Join(dir, name)
		if err := os.Rename(path, path+asideSuffix); err == nil {
			aside = append(aside, path+asideSuffix)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return aside, err
		}
	}
	return aside, nil
}

// HasStudy reports whether a folder holds a finished study.
func HasStudy(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, studySummaryName))
	return err == nil
}
