package certify

import (
	"errors"
	"fmt"
	"os"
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

// EarlierName is where [Retract] keeps the results that it replaces.
const EarlierName = result.FileName + ".old"

// Retract withdraws the verdict in a folder after a run that could not start, so that
// it is not taken for that run's. The reports are replaced by ones that are incomplete
// and name the cause. The earlier results are kept as results.json.old, whose path is
// returned. A folder without results is left alone.
func Retract(dir string, cause error) (kept string, err error) {
	earlier, unread := result.Read(filepath.Join(dir, result.FileName))
	if unread != nil {
		return "", nil //nolint:nilerr // then there is no verdict to take back
	}
	if len(earlier.Checks) > 0 {
		kept = filepath.Join(dir, EarlierName)
		err = os.Rename(filepath.Join(dir, result.FileName), kept)
	}
	return kept, errors.Join(err, Save(dir, &result.Run{
		Format: result.Format, Verdict: result.Incomplete, Tier: earlier.Tier, Provenance: revision(),
		Problems: []string{fmt.Sprint("the run did not start: ", cause)}, Checks: []result.Check{},
	}))
}
