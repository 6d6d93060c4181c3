// Package mutate damages files, for the specs of the readers.
package mutate

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// tokens are what parsers tend to trip on.
var tokens = []string{
	"0", "-1", "nan", "inf", "1e308", "1e-320", "4294967295", "9223372036854775807", "-9223372036854775808",
	"\xff\xff\xff\x7f", "\x00", "\n", " ", "\t", ",", ".", "+", "*", "$", "\\", "[", "{", "=", "\"",
}

// Copies yields n damaged copies of data, the same ones on every run.
func Copies(data []byte, n int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		random := rand.New(rand.NewPCG(1, uint64(len(data))))
		for range n {
			damaged := slices.Clone(data)
			for edits := 1 + random.IntN(3); edits > 0 && len(damaged) > 0; edits-- {
				damaged = edit(random, damaged)
			}
			if !yield(damaged) {
				return
			}
		}
	}
}

func edit(random *rand.Rand, data []byte) []byte {
	i := random.IntN(len(data))
	j := min(len(data), i+random.IntN(24))
	switch random.IntN(8) {
	case 0:
		return data[:i]
	case 1:
		return slices.Delete(data, i, j)
	case 2:
		return slices.Insert(data, i, slices.Clone(data[i:j])...)
	case 3:
		data[i] ^= 1 << random.IntN(8)
	case 4, 5:
		data[i] = '0' + byte(random.IntN(10))
	case 6:
		copy(data[i:], tokens[random.IntN(len(tokens))])
	default:
		return slices.Replace(data, i, i+1, []byte(tokens[random.IntN(len(tokens))])...)
	}
	return data
}
