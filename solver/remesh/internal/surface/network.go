package surface

import "slices"

// network is the graph of the feature edges.
type network struct {
	*Surface
	features []feature
	at       map[int][]int // the features at each point
}

// chain is a path of the network with no corner inside it.
type chain struct{ points, edges []int }

func (s *Surface) newNetwork(features []feature) network {
	n := network{Surface: s, features: features, at: make(map[int][]int, len(features))}
	for e, f := range features {
		for _, v := range f.ends {
			n.at[v] = append(n.at[v], e)
		}
	}
	return n
}

// other returns the end of an edge that is not v.
func (n network) other(v, e int) int { return n.features[e].ends[0] + n.features[e].ends[1] - v }

// endsChains reports whether chains end at a point: at a corner, a branch, a loose
// end or a sharp bend.
func (n network) endsChains(v int) bool {
	edges := n.at[v]
	return n.Corner[v] || len(edges) != 2 ||
		n.direction(n.other(v, edges[0]), v).Distance(n.direction(v, n.other(v, edges[1]))) > sharpBend
}

// cramped reports whether another feature leaves v at a small angle to edge e.
func (n network) cramped(v, e int) bool {
	along := n.direction(v, n.other(v, e))
	return slices.ContainsFunc(n.at[v], func(f int) bool {
		return f != e && along.Distance(n.direction(v, n.other(v, f))) < crampedBend
	})
}

// chains returns the paths that have ends, and then the closed loops.
func (n network) chains() (chains []chain) {
	used := make([]bool, len(n.features))
	follow := func(v, e int) {
		c := chain{points: []int{v}}
		for !used[e] {
			used[e] = true
			v = n.other(v, e)
			c.points, c.edges = append(c.points, v), append(c.edges, e)
			if !n.endsChains(v) {
				e = n.at[v][0] + n.at[v][1] - e
			}
		}
		chains = append(chains, c)
	}
	for _, loops := range []bool{false, true} {
		for e, f := range n.features {
			for _, v := range f.ends {
				if !used[e] && (loops || n.endsChains(v)) {
					follow(v, e)
				}
			}
		}
	}
	return chains
}
