// Package oracle gives tests the true optimum of a small problem in two slow ways: from the literal model, and by trying
// every commitment.
package oracle

import (
	"context"
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// An Answer is an optimum. For an infeasible problem its cost is +Inf and it has no dispatch.
type Answer struct {
	Cost      float64
	Costs     referencemodel.Costs
	Scenarios []referencemodel.Dispatch // without prices
}

// Feasible reports whether the problem has a schedule.
func (a Answer) Feasible() bool { return !math.IsInf(a.Cost, 1) }

// Matches reports whether a cost, or +Inf for infeasible, is this optimum: to 1e-6 of the cost without penalties, and
// to 1e-8 of the penalties, where a price of a million magnifies the solver's rounding.
func (a Answer) Matches(cost float64) bool {
	if !a.Feasible() {
		return math.IsInf(cost, 1)
	}
	penalties := a.Costs.Penalties()
	return math.Abs(cost-a.Cost) <= 1e-4+1e-6*math.Abs(a.Cost-penalties)+1e-8*penalties
}

// Literal solves the literal model. The verifier must accept the answer and find the same cost.
func Literal(ctx context.Context, scenarios []referencemodel.Scenario) (Answer, error) {
	model := literal.Build(scenarios)
	solution, err := solve(ctx, model.Model, highs.Options{})
	if err != nil || solution.Status == highs.Infeasible {
		return Answer{Cost: math.Inf(1)}, err
	}
	answer, err := verified(scenarios, model, solution.Values)
	if err == nil && !answer.Matches(solution.Objective) {
		err = fmt.Errorf("the literal model's optimum is %.12g, but its schedule costs %.12g", solution.Objective, answer.Cost)
	}
	return answer, err
}

// solve solves a MIP, then once more with its integers fixed, as branch and bound leaves them up to 1e-6 from whole.
func solve(ctx context.Context, m *milp.Model, options highs.Options) (*highs.Solution, error) {
	solution, err := highs.Solve(ctx, m, options)
	if err != nil || solution.Status == highs.Infeasible {
		return solution, err
	}
	fixed := *m
	fixed.Lower, fixed.Upper = append([]float64(nil), m.Lower...), append([]float64(nil), m.Upper...)
	for c, value := range solution.Values {
		if m.Integer[c] {
			fixed.Lower[c], fixed.Upper[c] = math.Round(value), math.Round(value)
		}
	}
	if solution.Status == highs.Optimal {
		solution, err = highs.Solve(ctx, &fixed, highs.Options{Relax: true})
	}
	if err == nil && solution.Status != highs.Optimal {
		err = fmt.Errorf("the literal model ended with status %v", solution.Status)
	}
	return solution, err
}

func verified(scenarios []referencemodel.Scenario, model *literal.Model, x []float64) (Answer, error) {
	var answer Answer
	for i, scenario := range scenarios {
		d := model.Dispatch(i, x)
		violations, err := verify.Violations(scenario.System, &d, verify.SolverTolerance())
		if err == nil && len(violations) > 0 {
			err = fmt.Errorf("the verifier rejects the literal model's schedule: %v", violations[0])
		}
		if err == nil {
			err = verify.Cost(scenario.System, &d)
		}
		if err != nil {
			return Answer{}, err
		}
		answer.Costs.Add(scenario.Probability, d.Costs)
		answer.Scenarios = append(answer.Scenarios, d)
	}
	answer.Cost = answer.Costs.Total()
	return answer, nil
}
