//go:build !linux && !darwin && !windows

package memory

func adviseHuge([]byte) {}

func system(b Budget) Budget { return b }
