package output

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/growth"
)

// mostListed is how many parts the table names. The summary has them all.
const mostListed = 4

// part is a current that has a verdict of its own, beside that of the case's wave.
type part struct {
	name string
	solver.Finding
}

func (p part) verdict() growth.Verdict { return growth.VerdictOf(p.Finding) }

func (r Run) sweptParts() []part {
	parts := make([]part, len(r.Sweep))
	for i, wave := range r.Sweep {
		parts[i] = part{name: wave.String(), Finding: wave.Finding}
	}
	return parts
}

func (r Run) modalParts() []part {
	parts := make([]part, len(r.Modes))
	for i, mode := range r.Modes {
		parts[i] = part{name: fmt.Sprintf("the mode m = %d", mode.M), Finding: mode.Finding}
	}
	return parts
}

// largestRateRow names the azimuthal mode whose rate is the largest.
func (r Run) largestRateRow() (rows [][]string) {
	largest := math.Inf(-1)
	for _, mode := range r.Modes {
		if rate := mode.Finding.Rate; rate > largest {
			largest, rows = rate, [][]string{{"Largest rate of a mode", fmt.Sprintf("%+.4g per step, for m = %d", rate, mode.M)}}
		}
	}
	return rows
}

// Finding returns the finding that decides the run.
func (r Run) Finding() solver.Finding { return growth.Overall(r.Growth, r.Result) }

// Verdict is stable only if every current of the run is.
func (r Run) Verdict() growth.Verdict { return growth.VerdictOf(r.Finding()) }

// Unstable reports whether a current grew, which leaves the RCS without meaning.
func (r Run) Unstable() bool { return r.Verdict() == growth.Unstable }

// partRows counts the verdicts of some parts, and names the first that are not stable.
func partRows(label string, parts []part) [][]string {
	if len(parts) == 0 {
		return nil
	}
	count := map[growth.Verdict]int{}
	rows := [][]string{{label, ""}}
	for _, verdict := range []growth.Verdict{growth.Unstable, growth.Undecided, growth.Stable} {
		for _, p := range parts {
			if p.verdict() != verdict {
				continue
			}
			count[verdict]++
			if verdict != growth.Stable && len(rows) <= mostListed {
				rows = append(rows, []string{"", fmt.Sprintf("%s is %v: %s", p.name, verdict, p.Reason)})
			}
		}
	}
	rows[0][1] = fmt.Sprintf("%d of %d stable", count[growth.Stable], len(parts))
	for _, verdict := range []growth.Verdict{growth.Unstable, growth.Undecided} {
		if count[verdict] > 0 {
			rows[0][1] += fmt.Sprintf(", %d %v", count[verdict], verdict)
		}
	}
	return rows
}
