package surface

// Stars returns the star of each point: the triangles that meet there, in rising order.
func Stars(points int, triangles [][3]int) [][]int {
	count := make([]int, points)
	for _, t := range triangles {
		for _, v := range t {
			count[v]++
		}
	}
	stars, pool := make([][]int, points), make([]int, 3*len(triangles))
	for v, n := range count {
		stars[v], pool = pool[:0:n], pool[n:]
	}
	for i, t := range triangles {
		for _, v := range t {
			stars[v] = append(stars[v], i)
		}
	}
	return stars
}

// ends returns the end points of side k, in the order in which the triangle runs.
func (s *Surface) ends(t, k int) (a, b int) { return s.Triangles[t][(k+1)%3], s.Triangles[t][(k+2)%3] }

// side returns the side of t between two points, or none.
func (s *Surface) side(t, a, b int) int {
	for k := range 3 {
		if p, q := s.ends(t, k); p == a && q == b || p == b && q == a {
			return k
		}
	}
	return none
}

// join links the triangles over every edge that exactly two of them share.
func (s *Surface) join(stars [][]int) {
	s.across = make([][3]int, len(s.Triangles))
	for t := range s.Triangles {
		for k := range 3 {
			a, b := s.ends(t, k)
			if len(stars[b]) < len(stars[a]) {
				a, b = b, a
			}
			others := 0
			for _, u := range stars[a] {
				if v := &s.Triangles[u]; u != t && (v[0] == b || v[1] == b || v[2] == b) {
					s.across[t][k] = u
					others++
				}
			}
			if others != 1 {
				s.across[t][k] = none
			}
		}
	}
}

// misoriented reports whether t and its neighbour across side k face opposite ways,
// and so run along that side in the same direction.
func (s *Surface) misoriented(t, k int) bool {
	a, b := s.ends(t, k)
	u := s.across[t][k]
	start, _ := s.ends(u, s.side(u, a, b))
	return start == a
}

// flood visits the triangles that are linked to seed. step is called once for
// each but the seed, with the side that leads to it.
func (s *Surface) flood(seed int, seen []bool, step func(t, k int)) {
	seen[seed] = true
	for queue := []int{seed}; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		for k, u := range s.across[t] {
			if u != none && !seen[u] {
				seen[u] = true
				step(t, k)
				queue = append(queue, u)
			}
		}
	}
}

// orient turns triangles over to agree with their neighbours, and reports whether
// it turned any. A one-sided surface is left with a seam.
func (s *Surface) orient() (turned bool) {
	s.Reversed = make([]bool, len(s.Triangles))
	seen := make([]bool, len(s.Triangles))
	for seed := range s.Triangles {
		if !seen[seed] {
			s.flood(seed, seen, func(t, k int) { s.Reversed[s.across[t][k]] = s.Reversed[t] != s.misoriented(t, k) })
		}
	}
	for t, v := range s.Triangles {
		if s.Reversed[t] {
			s.Triangles[t], turned = [3]int{v[0], v[2], v[1]}, true
		}
	}
	return turned
}
