package oracle

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/referencemodel"
)

// BruteForce tries every commitment. The verifier, not a model's rows, decides which ones keep the minimum times and
// orders, and what they cost. Only the dispatch of each is left to the literal model.
func BruteForce(ctx context.Context, scenarios []referencemodel.Scenario) (Answer, error) {
	model := literal.Build(withoutSwitchingRules(scenarios))
	allowed := make([][][]bool, len(model.On))
	for g := range allowed {
		allowed[g] = allowedSchedules(scenarios, g)
	}
	best := Answer{Cost: math.Inf(1)}
	var try func(g int) error
	try = func(g int) error {
		if g == len(allowed) {
			answer, err := dispatch(ctx, scenarios, model)
			if err == nil && answer.Cost < best.Cost {
				best = answer
			}
			return err
		}
		for _, schedule := range allowed[g] {
			for t, c := range model.On[g] {
				model.Lower[c], model.Upper[c] = 0, 0
				if schedule[t] {
					model.Lower[c], model.Upper[c] = 1, 1
				}
			}
			if err := try(g + 1); err != nil {
				return err
			}
		}
		return nil
	}
	err := try(0)
	return best, err
}

func dispatch(ctx context.Context, scenarios []referencemodel.Scenario, model *literal.Model) (Answer, error) {
	linear := true
	for c, integer := range model.Integer {
		linear = linear && (!integer || model.Lower[c] == model.Upper[c])
	}
	solver := solve
	if linear {
		solver = highs.Solve
	}
	solution, err := solver(ctx, model.Model, highs.Options{Relax: linear, NoPresolve: true, TrustInfeasible: true, Lean: true})
	if err != nil || solution.Status != highs.Optimal {
		return Answer{Cost: math.Inf(1)}, err
	}
	return verified(scenarios, model, solution.Values)
}

func withoutSwitchingRules(scenarios []referencemodel.Scenario) []referencemodel.Scenario {
	scenarios = slices.Clone(scenarios)
	for i := range scenarios {
		s := *scenarios[i].System
		s.Units = slices.Clone(s.Units)
		for g := range s.Units {
			u := &s.Units[g]
			u.MinUp, u.MinDown, u.Initial.Hold, u.Commitment, u.Startups, u.ShutdownCost = 0, 0, 0, nil, nil, 0
		}
		scenarios[i].System = &s
	}
	return scenarios
}

func allowedSchedules(scenarios []referencemodel.Scenario, g int) (schedules [][]bool) {
	periods := scenarios[0].System.Periods
	for pattern := range 1 << periods {
		on := make([]bool, periods)
		for t := range on {
			on[t] = pattern>>t&1 == 1
		}
		if !slices.ContainsFunc(scenarios, func(s referencemodel.Scenario) bool { return !keepsRules(&s.System.Units[g], on) }) {
			schedules = append(schedules, on)
		}
	}
	return schedules
}

// keepsRules shows the verifier the unit alone and without capacity, so that only its switching can be at fault.
func keepsRules(u *referencemodel.Unit, on []bool) bool {
	zero := make([]float64, len(on))
	alone := &referencemodel.System{Periods: len(on), Buses: make([]referencemodel.Bus, 1), Units: []referencemodel.Unit{{
		Curves: []referencemodel.Curve{{Points: make([]referencemodel.Point, 1)}},
		MinUp:  u.MinUp, MinDown: u.MinDown, Commitment: u.Commitment,
		Initial: referencemodel.InitialState{On: u.Initial.On, Hold: u.Initial.Hold},
	}}}
	violations, err := verify.Violations(alone, &referencemodel.Dispatch{
		Units: []referencemodel.UnitDispatch{{On: on, Power: zero}}, Buses: []referencemodel.BusDispatch{{Angle: zero}},
	}, verify.SolverTolerance())
	return err == nil && len(violations) == 0
}
