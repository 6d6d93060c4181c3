package quadrature

// Barycentric is a point of a triangle. On the reference triangle it is
// (1 − u − v, u, v).
type Barycentric [3]float64

// Point is a point of the reference triangle and its weight. Weights sum to ½.
type Point struct {
	At Barycentric
	W  float64
}

// orbit is the point (a, b, 1 − a − b) with its distinct permutations, each of weight
// w. The weights of a rule sum to 1, as they are published.
type orbit struct{ w, a, b float64 }

const third = 1.0 / 3

// dunavant holds, by degree, the rules with positive weights and interior points
// of D. A. Dunavant, Int. J. Numer. Methods Eng. 21 (1985) 1129–1148.
var dunavant = [][]orbit{
	2: {{third, 1.0 / 6, 1.0 / 6}},
	4: {
		{0.223381589678011, 0.445948490915965, 0.445948490915965},
		{0.109951743655322, 0.091576213509771, 0.091576213509771},
	},
	5: {
		{0.225, third, third},
		{0.132394152788506, 0.470142064105115, 0.470142064105115},
		{0.125939180544827, 0.101286507323456, 0.101286507323456},
	},
	6: {
		{0.116786275726379, 0.249286745170910, 0.249286745170910},
		{0.050844906370207, 0.063089014491502, 0.063089014491502},
		{0.082851075618374, 0.053145049844817, 0.310352451033784},
	},
	8: {
		{0.144315607677787, third, third},
		{0.095091634267285, 0.459292588292723, 0.459292588292723},
		{0.103217370534718, 0.170569307751760, 0.170569307751760},
		{0.032458497623198, 0.050547228317031, 0.050547228317031},
		{0.027230314174435, 0.008394777409958, 0.263112829634638},
	},
	10: {
		{0.090817990382754, third, third},
		{0.036725957756467, 0.485577633383657, 0.485577633383657},
		{0.045321059435528, 0.109481575485037, 0.109481575485037},
		{0.072757916845420, 0.141707219414880, 0.307939838764121},
		{0.028327242531057, 0.025003534762686, 0.246672560639903},
		{0.009421666963733, 0.009540815400299, 0.066803251012200},
	},
	12: {
		{0.025731066440455, 0.488217389773805, 0.488217389773805},
		{0.043692544538038, 0.439724392294460, 0.439724392294460},
		{0.062858224217885, 0.271210385012116, 0.271210385012116},
		{0.034796112930709, 0.127576145541586, 0.127576145541586},
		{0.006166261051559, 0.021317350453210, 0.021317350453210},
		{0.040371557766381, 0.115343494534698, 0.275713269685514},
		{0.022356773202303, 0.022838332222257, 0.281325580989940},
		{0.017316231108659, 0.025734050548330, 0.116251915907597},
	},
	14: {
		{0.021883581369429, 0.488963910362179, 0.488963910362179},
		{0.032788353544125, 0.417644719340454, 0.417644719340454},
		{0.051774104507292, 0.273477528308839, 0.273477528308839},
		{0.042162588736993, 0.177205532412543, 0.177205532412543},
		{0.014433699669777, 0.061799883090873, 0.061799883090873},
		{0.004923403602400, 0.019390961248701, 0.019390961248701},
		{0.024665753212564, 0.057124757403648, 0.172266687821356},
		{0.038571510787061, 0.092916249356972, 0.336861459796345},
		{0.014436308113534, 0.014646950055654, 0.298372882136258},
		{0.005010228838501, 0.001268330932872, 0.118974497696957},
	},
}

var triangleRules = cached(func(degree int) []Point {
	for _, orbits := range dunavant[min(degree, len(dunavant)):] {
		if orbits != nil {
			return expandOrbits(orbits)
		}
	}
	return kites(Gauss((degree + 3) / 2))
})

// Triangle returns a fully symmetric rule that is exact to the given degree.
func Triangle(degree int) []Point { return triangleRules(max(degree, 0)) }

// expandOrbits lists every point of the orbits.
func expandOrbits(orbits []orbit) []Point {
	var rule []Point
	for _, o := range orbits {
		p := Barycentric{o.a, o.b, 1 - o.a - o.b}
		rotations := 3
		if o.a == third {
			rotations = 1
		}
		for i := range rotations {
			j, k := (i+1)%3, (i+2)%3
			rule = append(rule, Point{At: Barycentric{p[i], p[j], p[k]}, W: o.w / 2})
			if o.a != o.b {
				rule = append(rule, Point{At: Barycentric{p[j], p[i], p[k]}, W: o.w / 2})
			}
		}
	}
	return rule
}

// kites cuts the triangle from its centre into three quadrilaterals, and puts the
// product of a rule with itself on each, with X = 0 on the triangle's sides. With n
// Gauss points it is exact to degree 2n − 2.
func kites(nodes []Node) []Point {
	var rule []Point
	for _, s := range nodes {
		for _, t := range nodes {
			u, v := s.X*(3-t.X)/6, t.X*(3-s.X)/6
			w := s.W * t.W * (3 - s.X - t.X) / 12
			for _, at := range []Barycentric{{1 - u - v, u, v}, {v, 1 - u - v, u}, {u, v, 1 - u - v}} {
				rule = append(rule, Point{At: at, W: w})
			}
		}
	}
	return rule
}
