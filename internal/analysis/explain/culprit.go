package explain

import (
	"context"
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// culprit finds, by halving, a unit or store that has no schedule even alone. There is one if the problem is infeasible
// with every family elastic, as nothing then couples them.
func culprit(ctx context.Context, c *referencemodel.Case, solve Solver) []string {
	relaxed, _ := elastic(c.Scenarios, everything)
	units, stores := len(c.System().Units), 0
	for _, scenario := range c.Scenarios {
		stores = max(stores, len(scenario.System.Storage))
	}
	// The stores are numbered after the units. The first few, low of them, have a schedule; high of them do not.
	low, high := 0, units+stores+1
	for high-low > 1 {
		middle := (low + high) / 2
		result, err := solve.briefly(ctx, alone(relaxed, low, middle))
		switch {
		case err != nil:
			return gaveUp(ctx)
		case result.Status == referencemodel.Infeasible:
			high = middle
		default:
			low = middle
		}
	}
	if low < units {
		return []string{fmt.Sprintf("%s has no schedule even alone: its orders, minimum times and ramp limits conflict",
			named("unit", c.System().Units[low].Name, low))}
	}
	for _, scenario := range c.Scenarios {
		if i := low - units; i < len(scenario.System.Storage) {
			return []string{fmt.Sprintf("%s has no schedule even alone: its limits on power, ramps and level conflict",
				named("storage", scenario.System.Storage[i].Name, i))}
		}
	}
	return gaveUp(ctx)
}

// alone returns some units and stores on one bus that takes or gives any power.
func alone(scenarios []referencemodel.Scenario, first, end int) (parts []referencemodel.Scenario) {
	free := referencemodel.Slack{Penalty: referencemodel.Series{0}}
	for _, scenario := range scenarios {
		whole := scenario.System
		part := &referencemodel.System{
			Periods: whole.Periods, PeriodHours: whole.PeriodHours, RampRule: whole.RampRule, Products: whole.Products,
			Buses: []referencemodel.Bus{{Shortage: free, Surplus: free}},
		}
		for i := first; i < min(end, len(whole.Units)+len(whole.Storage)); i++ {
			if i < len(whole.Units) {
				part.Units = append(part.Units, whole.Units[i])
				part.Units[len(part.Units)-1].Bus = 0
			} else {
				part.Storage = append(part.Storage, whole.Storage[i-len(whole.Units)])
				part.Storage[len(part.Storage)-1].Bus = 0
			}
		}
		scenario.System = part
		parts = append(parts, scenario)
	}
	return parts
}
