package main

import (
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/simd"
)

// peakFlops returns the processor's peak FLOP/s, from independent multiply-adds in registers.
func peakFlops() float64 {
	const rounds = 50_000_000
	return peakRate(func(int) int { return simd.Best().Saturate(rounds) })
}

// peakBandwidth times a vectorised sum of arrays that no cache holds, in bytes a second.
func peakBandwidth() float64 {
	const length = 1 << 25 // 256 MiB
	var arrays [benchThreads][]float64
	for i := range arrays {
		arrays[i] = memory.Huge[float64](length)
		floats.AddConst(1, arrays[i]) // untouched pages would all be one page of zeros
	}
	return peakRate(func(thread int) int { return floatBytes * int(floats.Sum(arrays[thread])) })
}

// peakRate runs work, which returns how much it did, on all the threads at once.
func peakRate(work func(thread int) int) float64 {
	const tries = 5
	var best fastest
	return 1 / best.of(tries, func() (float64, error) {
		var group sync.WaitGroup
		var done [benchThreads]int
		start := time.Now()
		for i := range done {
			group.Go(func() { done[i] = work(i) })
		}
		group.Wait()
		return time.Since(start).Seconds() / float64(benchThreads*done[0]), nil
	})
}
