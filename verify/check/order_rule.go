package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/experiment/stability"
)

// Fixed expansion orders N, for cases and controls that do not follow the order rule.
const (
	linearOrder  = 1
	leastOrder   = 2  // the least that the rule gives
	paperOrder   = 7  // the paper's largest
	largestOrder = 13 // the largest that the rule gives on a well-shaped triangle
)

// TrialCase is one trial of the order rule, whose body is known before it runs.
type TrialCase struct {
	Experiment[stability.Radii]
	Trial stability.Trial
}

// The cases of the order rule. The rule was tuned on the nacelle and on the cup of seed 1, and
// on none of the other bodies. Their seeds count up from 0, so they were not picked to pass.
var (
	NacelleTrials = []TrialCase{
		trial(Case{Tier: Full, Cost: 20}, nacelleAtStepsPerEdge(22), largestOrder),
		trial(Case{Tier: Full, Cost: 30}, nacelleAtStepsPerEdge(30), linearOrder),
	}
	RandomTrials = []TrialCase{
		randomTrial(Full, 0), randomTrial(Quick, 1), randomTrial(Standard, 2), randomTrial(Standard, 3), randomTrial(Full, 4),
		randomTrial(Full, 5), randomTrial(Full, 6), randomTrial(Full, 7), randomTrial(Full, 8), randomTrial(Full, 9),
		trial(Case{Tier: Full, Cost: 10}, stability.RandomCup(0, 13, 19), linearOrder),
		trial(Case{Tier: Full, Cost: 15}, stability.RandomCup(1, 19, 25), linearOrder),
		trial(Case{Tier: Full, Cost: 25}, stability.RandomCup(2, 25, 30), linearOrder),
		trial(Case{Tier: Full, Cost: 25}, stability.RandomCup(3, 19, 25), linearOrder),
	}
)

func orderRuleCheck() Check {
	var trials Experiments[stability.Radii]
	for _, t := range slices.Concat(RandomTrials, NacelleTrials) {
		trials = append(trials, t.Experiment)
	}
	return Check{
		ID: "order-rule", Title: "The order rule at short steps", Cases: cases(trials),
		Claim:   "The order rule keeps the march stable from 13 to 30 steps an edge, on the nacelle and the cup of seed 1, on which it was made, and on 13 random bodies that had no part in that.",
		Formula: "a side of s steps is cut into ⌈s/14⌉ parts, each with N > π/2 for a step of its length",
	}
}

func nacelleAtStepsPerEdge(steps float64) stability.Trial {
	return stability.Trial{Body: fmt.Sprintf("nacelle at %g steps", steps), Mesh: coarseNacelle.Mesh, StepsPerEdge: steps}
}

func randomTrial(tier Tier, seed uint64) TrialCase {
	c := Case{Tier: tier, Cost: 8}
	if tier == Quick {
		c.Cost = 2
	}
	return trial(c, stability.RandomTrial(seed), linearOrder)
}

// trial requires the march to be stable under the order rule. Its control takes N = fixedOrder
// instead, and must be unstable.
func trial(c Case, t stability.Trial, fixedOrder int) TrialCase {
	t.FixedOrder = fixedOrder
	c.Name, c.Inputs = t.Body, fmt.Sprintf("%s %.6g %g", t.Body, t.StepsPerEdge, t.Alpha)
	c.Description = fmt.Sprintf("The eigenvalues of the march with α = %g, where light takes %.1f steps to cross a mean edge.", t.Alpha, t.StepsPerEdge)
	return TrialCase{Trial: t, Experiment: Experiment[stability.Radii]{Case: c, Perform: t.Perform, Record: func(r *Recorder, radii stability.Radii) {
		recordRadius(r, "the rule", radii.Rule)
		slowest := radii.Fixed.Slowest()
		r.Measure(fmt.Sprintf("N = %d on whole triangles: radius − uncertainty − 1", fixedOrder), "", slowest.Radius()-slowest.Uncertainty-1,
			InsideCircle.Missed("an order that does not follow the step must be caught"), Noise(2*MethodResolution.Bound()*math.Abs(slowest.Radius()-1)))
		r.Notef("%d unknowns.", radii.Unknowns)
	}}}
}
