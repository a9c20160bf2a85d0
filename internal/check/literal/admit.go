package literal

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// mostEntries bounds the model that Admit lets through, which then takes a few gigabytes.
const mostEntries = 50_000_000

// Admit returns an error unless the problem is valid and its literal model fits in memory. The warnings say where the
// model's optimum differs from the solver's.
func Admit(scenarios []referencemodel.Scenario) (warnings []string, err error) {
	if err := referencemodel.ValidateScenarios(scenarios); err != nil {
		return nil, err
	}
	base, outages, quadratic := 0.0, 0.0, false
	for _, scenario := range scenarios {
		s := scenario.System
		grid := float64(s.Periods) * float64(5*len(s.Buses)+10*len(s.Lines))
		base += grid + float64(s.Periods)*float64(unitEntries(s))
		outages += grid * float64(len(s.Outages))
		quadratic = quadratic || s.ExactCosts && slices.ContainsFunc(s.Units, hasQuadratic)
	}
	if base+outages > mostEntries {
		advice := ""
		if base <= mostEntries {
			advice = "; it repeats the network for every outage, so try --contingencies none"
		}
		return nil, fmt.Errorf("the literal model would have about %.0f million coefficients, and the limit is %d million%s",
			(base+outages)/1e6, mostEntries/1_000_000, advice)
	}
	if quadratic {
		warnings = append(warnings, "the file is linear: quadratic costs are cut into pieces, whose number --pieces sets")
	}
	return warnings, nil
}

// unitEntries estimates one period's coefficients outside the network.
func unitEntries(s *referencemodel.System) int {
	const perResource = 25
	entries := perResource * (len(s.Units) + len(s.Storage) + len(s.Loads) + len(s.Renewables))
	for i := range s.Units {
		u := &s.Units[i]
		entries += min(u.MinUp, s.Periods) + min(u.MinDown, s.Periods) + 4*len(u.Curve(0).Points) + 12*len(u.Offers)
		for _, startup := range u.Startups {
			entries += min(startup.Delay, s.Periods)
		}
	}
	for i := range s.Reserves {
		entries += 2 * len(s.Reserves[i].Units)
	}
	for i := range s.Limits {
		entries += len(s.Limits[i].Terms)
	}
	return entries
}

func hasQuadratic(u referencemodel.Unit) bool {
	return slices.ContainsFunc(u.Curves, func(c referencemodel.Curve) bool { return c.Exact != nil && c.Exact.Square != 0 })
}
