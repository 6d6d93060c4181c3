package judge

import (
	"cmp"
	"math"
	"slices"
)

// Score is the error over some rows. It is not finite if any row is not.
type Score struct {
	FrequencyHz     float64 // NaN for all rows, or if the table gives none
	Rows            int
	MeanDB, WorstDB float64 // absolute
	Worst           string  // the direction of the worst row
	RelativeL2      float64 // of the values in m²
	WorstHz         float64 // the frequency of the worst row
}

// byFrequency sorts pairs in place, and returns those of each frequency.
func byFrequency(pairs []pair) (groups [][]pair) {
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.hz, b.hz) })
	from := 0
	for i := 1; i <= len(pairs); i++ {
		if i == len(pairs) || cmp.Compare(pairs[i].hz, pairs[from].hz) != 0 {
			groups, from = append(groups, pairs[from:i]), i
		}
	}
	return groups
}

func score(pairs []pair) Score {
	s, worst := Score{FrequencyHz: pairs[0].hz, Rows: len(pairs)}, pairs[0]
	var miss, size float64 // the 2-norms of the error and of the reference
	for _, p := range pairs {
		e := math.Abs(p.errorDB(p.rcs))
		if !(e <= s.WorstDB) && !math.IsNaN(s.WorstDB) {
			s.WorstDB, worst = e, p
		}
		s.MeanDB += e / float64(len(pairs))
		miss, size = math.Hypot(miss, p.rcs-p.want), math.Hypot(size, max(p.want, p.floor))
	}
	s.WorstHz, worst.hz = worst.hz, math.NaN()
	s.Worst, s.RelativeL2 = worst.where(), miss/size
	return s
}
