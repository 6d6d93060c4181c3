package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/result"
)

// joinParts makes one curve of those that are parts of it, in the place of the
// first, and keeps the owners in step. A curve that lacks parts says so in its name.
func joinParts(curves []result.Curve, owners []string) (joined []result.Curve, joinedOwners []string) {
	var counts []int
	for k, part := range curves {
		i := slices.IndexFunc(joined, func(c result.Curve) bool { return part.Join != "" && c.Join == part.Join && c.Name == part.Name })
		if i < 0 {
			joined, joinedOwners, counts = append(joined, part), append(joinedOwners, owners[k]), append(counts, 1)
			continue
		}
		joined[i] = withPart(joined[i], part)
		counts[i]++
	}
	for i, c := range joined {
		if counts[i] < c.Parts {
			joined[i].Name = fmt.Sprintf("%s (only %d of its %d parts)", c.Name, counts[i], c.Parts)
		}
	}
	return joined, joinedOwners
}

func withPart(whole, part result.Curve) result.Curve {
	if whole.Join == result.Union {
		whole.X, whole.Y = slices.Concat(whole.X, part.X), slices.Concat(whole.Y, part.Y)
		return whole
	}
	// A part that blew up is shorter, and the sum ends with it.
	n := min(len(whole.X), len(whole.Y), len(part.Y))
	whole.X, whole.Y = whole.X[:n], slices.Clone(whole.Y[:n])
	for i, y := range whole.Y {
		if whole.Y[i] += part.Y[i]; whole.Join == result.SumOfSquares {
			whole.Y[i] = result.Number(math.Hypot(float64(y), float64(part.Y[i])))
		}
	}
	return whole
}
