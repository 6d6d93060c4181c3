package operator

import "github.com/tdie/tdie/solver/quadrature"

// The least degree of the triangle rule, by the gap between two triangles.
const (
	farDegree      = 4 // 6 points, which most pairs take
	nearDegree     = 8
	tightDegree    = 12
	tightestDegree = 14

	classicalFarDegree, classicalNearDegree = 2, 5 // 3 and 7 points
)

// The gaps below which a pair takes the degree of the same name: see [relation]. None is
// a round number, so that no regular mesh lies on a threshold.
const (
	nearGap     = 1.01
	tightGap    = 0.201
	tightestGap = 0.101
)

// degree returns the degree of the rule on each of two triangles that do not touch, for
// an expansion of the given order N. Far apart, x(R) covers half of [−1, 1] across each
// triangle, so P_N(x) needs half its degree. Near, x covers all of it, and 1/R itself
// needs more as the gap closes.
func (q Quadrature) degree(gap float64, order int) int {
	var degree int
	needed := order + 1              // what P_N(x) needs on a near pair
	if order <= largestTabulated+1 { // the highest N of the order rule on whole triangles
		needed = min(needed, largestTabulated)
	}
	switch {
	case q.Classical && gap > nearGap:
		degree = classicalFarDegree
	case q.Classical:
		degree = classicalNearDegree
	case gap > nearGap:
		degree = max(farDegree, (order+1)/2)
	case gap > tightGap:
		degree = max(nearDegree, needed)
	case gap > tightestGap:
		degree = max(tightDegree, needed)
	default:
		degree = max(tightestDegree, needed)
	}
	return degree + 2*q.Refine
}

// largestTabulated is the degree of the last of Dunavant's rules. The product rule that
// follows it costs thirty times as much for a pair.
const largestTabulated = 14

// pairDegree is [Quadrature.degree], capped at the tabulated rules for a pair of
// pieces.
func (q Quadrature) pairDegree(p *pair, order int) int {
	if !p.test.isPiece() {
		return q.degree(p.gap, order)
	}
	return min(q.degree(p.gap, order), largestTabulated+2*q.Refine)
}

// sliverAspect is the aspect above which fixed rules miss the peak of 1/R.
const sliverAspect = 4.01

// needsSliverRule reports whether a pair takes a rule from [quadrature.Slivers].
func (q Quadrature) needsSliverRule(p *pair) bool {
	return p.gap <= tightGap && !q.Classical && max(p.test.aspect, p.source.aspect) > sliverAspect
}

// singularOrders returns the size of the Sauter–Schwab rule for two triangles that
// touch. If they are flat, the integrand is a polynomial of degree N + 4 in the radial
// variable and 2 along the shared part, and both are integrated exactly. In the angular
// variables 1/R has a peak as narrow as the triangles, so the points grow with the
// aspect.
func (q Quadrature) singularOrders(p *pair, order int) quadrature.Orders {
	o := quadrature.Orders{Radial: 3, Angular: 3, Common: 3}
	if !q.Classical {
		o = quadrature.Orders{Radial: (order + 6) / 2, Angular: max(5, order/2+2), Common: min(p.test.patch.Order()+1, 3)}
		if p.test.isPiece() {
			o.Angular = min(o.Angular, largestTabulated/2+1)
		}
		if aspect := max(p.test.aspect, p.source.aspect); p.contact != quadrature.Vertex && !q.needsSliverRule(p) {
			o.Angular = max(o.Angular, int(2*aspect+2.01))
			if p.contact == quadrature.Identical { // one direction only, so points are cheap
				o.Angular *= 2
			}
		}
	}
	return quadrature.Orders{Radial: o.Radial + q.Refine, Angular: o.Angular + q.Refine, Common: o.Common + q.Refine}
}
