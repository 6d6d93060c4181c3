package bench

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// ParseShard reads I/N. An empty text is the whole.
func ParseShard(text string) (result.Shard, error) {
	share := result.Shard{Index: 1, Count: 1}
	if text != "" {
		index, count, _ := strings.Cut(text, "/")
		share.Index, _ = strconv.Atoi(index) // an error leaves it invalid
		share.Count, _ = strconv.Atoi(count)
	}
	if !share.Valid() {
		return share, fmt.Errorf("-shard %q: give I/N with 1 ≤ I ≤ N, such as 2/4", text)
	}
	return share, nil
}

// Share returns every Nth item from the Ith.
func Share[T any](items []T, s result.Shard) (share []T) {
	for i := s.Index - 1; i < len(items); i += s.Count {
		share = append(share, items[i])
	}
	return share
}
