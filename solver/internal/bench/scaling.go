package main

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
)

// scaling shows how time and memory grow with the unknowns and with the steps.
func scaling() error {
	const steps = 4 * blockCycle
	var unknowns, stepCounts series
	for _, size := range []float64{0.64, 0.44, 0.315, 0.223, 0.158} {
		u, err := body{Size: size}.fastest(2, steps)
		if err != nil {
			return err
		}
		unknowns.add(u.Unknowns, u.AssemblySeconds, 1e3*u.MarchingSeconds/steps, float64(u.PeakBytes)/(1<<20), float64(u.Estimate)/(1<<20))
	}
	for _, count := range []int{2000, 4000, 8000, 16_000} {
		u, err := body{Size: 0.44}.fastest(3, count)
		if err != nil {
			return err
		}
		stepCounts.add(count, u.MarchingSeconds, float64(u.PeakBytes)/(1<<20))
	}
	fmt.Println("\nThe nacelle, with the band rising as the mesh is refined")
	return errors.Join(
		unknowns.print("Unknowns", "Assembly (s)", "A step (ms)", "Peak memory (MiB)", "Estimate (MiB)"),
		stepCounts.print("Steps", "March (s)", "Peak memory (MiB)"))
}

// fastest solves some times, and keeps the least of each timing.
func (b body) fastest(tries, steps int) (usage, error) {
	best, err := b.alone(steps)
	for ; tries > 1 && err == nil; tries-- {
		var u usage
		u, err = b.alone(steps)
		best.AssemblySeconds, best.MarchingSeconds = min(best.AssemblySeconds, u.AssemblySeconds), min(best.MarchingSeconds, u.MarchingSeconds)
	}
	return best, err
}

// series is some quantities against a size.
type series struct {
	sizes  []float64
	values [][]float64
}

func (s *series) add(size int, values ...float64) {
	s.sizes, s.values = append(s.sizes, float64(size)), append(s.values, values)
}

// print ends the table with each quantity's exponent, over all sizes and over the last three.
func (s *series) print(header ...string) error {
	var rows [][]string
	for i, size := range s.sizes {
		row := []string{fmt.Sprint(size)}
		for _, value := range s.values[i] {
			row = append(row, fmt.Sprintf("%.4g", value))
		}
		rows = append(rows, row)
	}
	return printTable(header, append(rows, s.exponents("Exponent", 0), s.exponents("Exponent, last three", len(s.sizes)-3)))
}

func (s *series) exponents(name string, from int) []string {
	row := []string{name}
	for column := range s.values[0] {
		var x, y []float64
		for i := from; i < len(s.sizes); i++ {
			x, y = append(x, math.Log(s.sizes[i])), append(y, math.Log(s.values[i][column]))
		}
		_, slope := stat.LinearRegression(x, y, nil, false)
		row = append(row, fmt.Sprintf("%.2f", slope))
	}
	return row
}
