package literal

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/referencemodel"
)

// UnitHasSchedule reports whether a unit can meet its own eqs. (15)-(25) in all scenarios, whatever the system needs.
func UnitHasSchedule(ctx context.Context, scenarios []referencemodel.Scenario, unit int) (bool, error) {
	free := referencemodel.Slack{Penalty: referencemodel.Series{0}}
	var alone []referencemodel.Scenario
	for _, scenario := range scenarios {
		s := scenario.System
		u := s.Units[unit]
		u.Bus, u.Startups = 0, nil
		scenario.System = &referencemodel.System{
			Periods: s.Periods, RampRule: s.RampRule, Products: s.Products, Units: []referencemodel.Unit{u},
			Buses: []referencemodel.Bus{{Shortage: free, Surplus: free}},
		}
		alone = append(alone, scenario)
	}
	m := Build(alone).Model
	clear(m.Cost)
	solution, err := highs.Solve(ctx, m, highs.Options{})
	if err != nil || solution.Values == nil {
		return false, err
	}
	// Branch and bound leaves a state up to 1e-6 from whole, which a big-M term turns into real power.
	for col, whole := range m.Integer {
		if whole {
			m.Lower[col] = math.Round(solution.Values[col])
			m.Upper[col] = m.Lower[col]
		}
	}
	solution, err = highs.Solve(ctx, m, highs.Options{Relax: true})
	return err == nil && solution.Status == highs.Optimal, err
}
