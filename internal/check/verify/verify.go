// Package verify checks a schedule against a system in plain arithmetic. It shares no algebra with the formulations, so
// that a fault in one of them, or in the solver, cannot reach the user as an answer.
//
// Systems must be valid. Schedules need not be: one of the wrong shape, or with values that are not numbers, is refused.
package verify

import (
	"fmt"
	"math"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// listed is how many violations an error spells out.
const listed = 3

// Result returns an error unless r is a feasible answer whose costs, bound and gap add up. It cannot tell whether a
// verdict of infeasible is true, nor whether a bound below the cost is.
func Result(scenarios []referencemodel.Scenario, r *referencemodel.Result) error {
	switch r.Status {
	case referencemodel.Infeasible:
		return nil
	case referencemodel.Optimal, referencemodel.Feasible:
	default:
		return fmt.Errorf("the result has the unknown status %q", r.Status)
	}
	if len(r.Scenarios) != len(scenarios) {
		return fmt.Errorf("the result has %d scenarios, not %d", len(r.Scenarios), len(scenarios))
	}
	var expected referencemodel.Costs
	for i, scenario := range scenarios {
		err := dispatch(scenario.System, &r.Scenarios[i])
		if err == nil {
			err = sameCommitment(scenario.System, &r.Scenarios[0], &r.Scenarios[i])
		}
		if err != nil && len(scenarios) > 1 {
			err = fmt.Errorf("%s: %w", named("scenario", scenario.Name, i), err)
		}
		if err != nil {
			return err
		}
		expected.Add(scenario.Probability, r.Scenarios[i].Costs)
	}
	if err := sameCosts(r.Costs, expected); err != nil {
		return err
	}
	return boundAndGap(r)
}

func dispatch(s *referencemodel.System, d *referencemodel.Dispatch) error {
	if err := reportShape(s, d); err != nil {
		return err
	}
	violations, err := Violations(s, d, SolverTolerance())
	if err != nil {
		return err
	}
	if len(violations) > 0 {
		return fmt.Errorf("the schedule breaks the model: %s", firstOf(violations))
	}
	return reportedCosts(s, d)
}

func firstOf(violations []Violation) string {
	var parts []string
	for _, v := range violations[:min(listed, len(violations))] {
		parts = append(parts, v.String())
	}
	if more := len(violations) - listed; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}

func sameCommitment(s *referencemodel.System, first, other *referencemodel.Dispatch) error {
	for g := range s.Units {
		for t, on := range other.Units[g].On {
			if on != first.Units[g].On[t] {
				return fmt.Errorf("period %d: %s is %s, but %s in the first scenario",
					t+1, named("unit", s.Units[g].Name, g), state(on), state(!on))
			}
		}
	}
	return nil
}

func boundAndGap(r *referencemodel.Result) error {
	size := turnover(r.Costs)
	if !sameMoney(r.Objective, r.Costs.Total(), size) {
		return fmt.Errorf("the objective is %.12g, but the costs add up to %.12g", r.Objective, r.Costs.Total())
	}
	if !(r.Bound <= r.Objective+boundSlip*max(1, size)) {
		return fmt.Errorf("the lower bound %.12g is above the cost %.12g", r.Bound, r.Objective)
	}
	if gap := referencemodel.Gap(r.Costs, r.Bound); r.Gap != gap && !(math.Abs(r.Gap-gap) <= boundSlip) {
		return fmt.Errorf("the gap is given as %g, but the cost and the bound make it %g", r.Gap, gap)
	}
	return nil
}
