package growth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// beatRange is the factor by which the envelope of a beat varies, away from its nulls.
const beatRange = 2.5

// risesFromTrough reports whether, at some time scale, a detector ends further above its
// lowest level than the trace's earlier beats and its noise account for.
func (s *series) risesFromTrough() bool {
	const hopsPerWindow = 3 // the windows overlap, and each starts a hop after the last
	n := len(s.value)
	for width := range s.widths(s.block()) {
		w, hop := newTaper(width), width/hopsPerWindow
		floor := max(s.printNoise(width), roundingFloor*s.scale())
		for _, d := range s.detectors() {
			if d.level(w, n) <= floor {
				continue
			}
			var logs []float64
			for end := n; end-width >= s.pulse.end; end -= hop {
				logs = append(logs, math.Log(max(d.level(w, end), floor)))
			}
			slices.Reverse(logs)
			if s.unexplainedRise(logs, hop, width) {
				return true
			}
		}
	}
	return false
}

// unexplainedRise reports whether the rise from the lowest of logs to the last is more
// than noise, an echo or a beat. logs holds ln level, for windows that are a hop apart.
func (s *series) unexplainedRise(logs []float64, hop, width int) bool {
	const (
		noiseScatter = 1.5 // white noise scatters a level by about this over √width, in nepers
		maxEchoGain  = 100 // no larger rise is put down to an echo
		beatMargin   = 2   // the rise must be this many times any earlier hump, in nepers
		earlierRises = 4   // the stretch before a large rise that is searched for humps, in lengths of the rise
	)
	end, trough := len(logs)-1, floats.MinIdx(logs)
	hops := end - trough
	rise, steps, minGain := logs[end]-logs[trough], hops*hop+width, clearGain
	if steps >= max(s.late()/2, s.pulse.length) {
		minGain = modestGain
	}
	if rise < max(math.Log(minGain), significance*noiseScatter/math.Sqrt(float64(width))) {
		return false
	}
	echo := s.late() >= s.roundTrip && s.withinRoundTrip(steps) && rise < math.Log(maxEchoGain)
	// A large rise is compared only with recent humps, so that an early echo does not excuse it.
	history := logs
	if rise > math.Log(beatRange) {
		history = logs[max(min(trough-earlierRises*hops, trough-s.roundTrip/hop, end/2), 0):]
	}
	return !echo && !leavesNull(logs, trough) && rise > beatMargin*tallestHump(history)
}

// leavesNull reports whether ln level ends as a beat does on leaving a null. A beat returns
// to about its earlier level and no higher, is near there by half way, and slows down.
func leavesNull(logs []float64, trough int) bool {
	const nearTop = 0.8 // of the earlier level
	end, near := len(logs)-1, math.Log(beatRange)
	hops := end - trough
	earlier, lastHops := slices.Max(logs[max(trough-2*hops, 0):trough+1]), max(hops/4, 1)
	// slope is that of the level itself over the last hops. A beat flattens near its top.
	slope := func(hops int) float64 { return (1 - math.Exp(logs[end-hops]-logs[end])) / float64(hops) }
	if logs[end] > earlier+math.Log(nearTop) && slope(lastHops) >= slope(hops) {
		return false
	}
	returns := logs[end] <= earlier && earlier < logs[end]+near
	nearByHalfWay := logs[end] < logs[end-hops/2]+near
	slows := (logs[end]-logs[end-lastHops])/float64(lastHops) < minFinalRate*(logs[end]-logs[trough])/float64(hops)
	return returns && nearByHalfWay && slows
}

// tallestHump returns the most by which x rises and then falls again.
func tallestHump(x []float64) (tallest float64) {
	lowestAfter := slices.Clone(x)
	for i := len(x) - 2; i >= 0; i-- {
		lowestAfter[i] = min(x[i], lowestAfter[i+1])
	}
	lowestBefore := x[0]
	for i, v := range x {
		lowestBefore = min(lowestBefore, v)
		tallest = max(tallest, v-max(lowestBefore, lowestAfter[i]))
	}
	return tallest
}
