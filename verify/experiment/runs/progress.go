package runs

import (
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// progressLog is the reports of a run's progress, stage by stage.
type progressLog map[solver.Stage][]solver.Progress

func (l progressLog) add(p solver.Progress) { l[p.Stage] = append(l[p.Stage], p) }

// unfinished returns how far the last report of a stage is from complete, as a share.
func (l progressLog) unfinished(stage solver.Stage) float64 {
	if len(l[stage]) == 0 {
		return 1
	}
	last := l[stage][len(l[stage])-1]
	return math.Abs(1 - last.Done/last.Total)
}

// overrun returns the most by which any report exceeds complete.
func (l progressLog) overrun() (most float64) {
	for _, reports := range l {
		for _, p := range reports {
			most = max(most, p.Done/p.Total-1)
		}
	}
	return most
}

// digest returns the reports of the march and of the sweep: their number, how many are open,
// and the sums of Done and of Total.
func (l progressLog) digest() (sums []float64) {
	for _, stage := range []solver.Stage{solver.Marching, solver.Sweeping} {
		var open, done, total float64
		for _, p := range l[stage] {
			open, done, total = open+reduce.Count(p.Open), done+p.Done, total+p.Total
		}
		sums = append(sums, float64(len(l[stage])), open, done, total)
	}
	return sums
}
