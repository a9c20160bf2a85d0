package scuc

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/pricing"
	"github.com/eca-solver/eca/internal/engine/search"
	"github.com/eca-solver/eca/referencemodel"
)

// costedPeriods returns the length of the horizon without the periods at its end in which nothing counts.
func costedPeriods(scenarios []referencemodel.Scenario) int {
	costed := 1
	for _, scenario := range scenarios {
		if reachesBack(scenario.System) {
			return scenario.System.Periods
		}
		for t := range scenario.System.Periods {
			if scenario.System.CommitmentWeight(t) != 0 || scenario.System.DispatchWeight(t) != 0 {
				costed = max(costed, t+1)
			}
		}
	}
	return costed
}

// reachesBack reports whether later periods can help earlier ones, so that leaving them out is no relaxation.
func reachesBack(s *referencemodel.System) bool {
	return slices.ContainsFunc(s.Limits, func(l referencemodel.Limit) bool { return l.Span > 1 }) ||
		slices.ContainsFunc(s.Units, func(u referencemodel.Unit) bool { return len(u.StartupPower) > 0 })
}

// commitWithoutTail searches only the costed periods, which relaxes the problem, and lets every unit stay as it is
// afterwards. It returns nil if that is infeasible or adds to the cost.
func commitWithoutTail(ctx context.Context, problem *formulation.Problem, effort search.Options) (*referencemodel.Result, error) {
	periods := costedPeriods(problem.Scenarios)
	if periods == problem.Fleet.Periods {
		return nil, nil
	}
	head, err := problem.Restate(problem.Scenarios, periods)
	if err != nil {
		return nil, err
	}
	outcome, err := findSchedule(ctx, head, effort)
	if err != nil {
		return nil, err
	}
	if outcome.Schedule = problem.Fleet.Prolong(head.Fleet.Share(outcome.Schedule)); outcome.Schedule == nil {
		return nil, nil
	}
	result, err := price(ctx, problem, outcome)
	if errors.Is(err, pricing.ErrInfeasible) ||
		err == nil && !outcome.Stopped && result.Objective > outcome.Cost+1e-8*max(1, math.Abs(outcome.Cost)) {
		return nil, nil
	}
	return result, err
}
