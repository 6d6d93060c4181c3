package certify

import (
	"path/filepath"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

// Save writes results.json and the reports to a folder. Save the [Suite.Plan]
// before the work too: that finds an unwritable folder early, and leaves no
// earlier run's verdict behind if this one is killed.
func Save(dir string, run *result.Run) error {
	if err := fileio.PrepareDir(dir); err != nil {
		return err
	}
	if err := result.Write(filepath.Join(dir, result.FileName), run); err != nil {
		return err
	}
	return report.Write(dir, run)
}
