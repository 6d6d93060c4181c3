package operator

import (
	"slices"
	"sync"

	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/quadrature"
)

// packedPoints is up to [simd.Lanes] points of a rule, one in each lane. A rule on one
// triangle uses only test.
type packedPoints struct {
	test, source [3]simd.Vec // barycentric coordinates
	weight       simd.Vec
	live         int // the number of points
}

// pack appends a rule to packs. Spare lanes repeat the last point, with no weight.
func pack(packs []packedPoints, rule []quadrature.Pair) []packedPoints {
	for points := range slices.Chunk(rule, simd.Lanes) {
		packs = append(packs, packedPoints{live: len(points)})
		p := &packs[len(packs)-1]
		for lane := range simd.Lanes {
			point := &points[min(lane, p.live-1)]
			for c := range 3 {
				p.test[c][lane], p.source[c][lane] = point.Test[c], point.Source[c]
			}
			if lane < p.live {
				p.weight[lane] = point.W
			}
		}
	}
	return packs
}

// ruleCache packs each rule once, for all workers.
type ruleCache struct {
	mu    sync.Mutex
	rules map[ruleKey][]packedPoints
}

type ruleKey struct {
	contact quadrature.Contact
	orders  quadrature.Orders
	degree  int
}

func (b *ruleCache) triangle(degree int) []packedPoints { return b.find(ruleKey{degree: degree}) }

func (b *ruleCache) singular(contact quadrature.Contact, orders quadrature.Orders) []packedPoints {
	return b.find(ruleKey{contact: contact, orders: orders})
}

func (b *ruleCache) find(key ruleKey) []packedPoints {
	b.mu.Lock()
	defer b.mu.Unlock()
	if packs, ok := b.rules[key]; ok {
		return packs
	}
	var rule []quadrature.Pair
	if key.contact != quadrature.Apart {
		rule = quadrature.SauterSchwab(key.contact, key.orders)
	} else {
		for _, point := range quadrature.Triangle(key.degree) {
			rule = append(rule, quadrature.Pair{Test: point.At, W: point.W})
		}
	}
	if b.rules == nil {
		b.rules = map[ruleKey][]packedPoints{}
	}
	b.rules[key] = pack(nil, rule)
	return b.rules[key]
}
