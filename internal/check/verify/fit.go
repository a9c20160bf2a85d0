package verify

import (
	"errors"
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// Shape returns an error unless the result has the items and periods of the scenarios. It does not look at the values.
func Shape(scenarios []referencemodel.Scenario, r *referencemodel.Result) error {
	switch {
	case r == nil:
		return errors.New("there is no result")
	case r.Status == referencemodel.Infeasible:
		return nil
	case len(r.Scenarios) != len(scenarios):
		return fmt.Errorf("the result has %d scenarios, not %d", len(r.Scenarios), len(scenarios))
	}
	for i, scenario := range scenarios {
		if err := reportShape(scenario.System, &r.Scenarios[i]); err != nil {
			return fmt.Errorf("the result is not that of this case: %w", err)
		}
	}
	return nil
}
