// Package formulation turns scenarios into a tight mixed-integer program with the same optimum as the model as printed.
// Each family of constraints has a file. Equation numbers are those of the ECA report, 31 October 2018.
package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A NetworkForm is a way of writing the DC power flow.
type NetworkForm int8

const (
	// Angles has a variable for each bus's angle and a row for each bus and line.
	Angles NetworkForm = iota
	// ShiftFactors has a balance for each island, and only those limits that a solution has broken.
	ShiftFactors
)

// A Problem is what all models of one solve share. Only [Model.Remember] and [Problem.RememberPrices] change it.
type Problem struct {
	Scenarios []rm.Scenario
	Fleet     *fleet.Fleet

	grids   []*grids // by scenario
	watched []watch  // by scenario
	plans   []plan   // by scenario
}

// Prepare analyses the first periods of the scenarios. Its error is a [fleet.StuckError] if some unit has no schedule.
func Prepare(scenarios []rm.Scenario, periods int, form NetworkForm) (*Problem, error) {
	p := &Problem{Scenarios: scenarios, watched: make([]watch, len(scenarios))}
	for s, scenario := range scenarios {
		if s > 0 && sameNetwork(scenario.System, scenarios[0].System) {
			p.grids = append(p.grids, p.grids[0])
			continue
		}
		g, err := newGrids(scenario.System, form)
		if err != nil {
			return nil, err
		}
		p.grids = append(p.grids, g)
	}
	return p.Restate(scenarios, periods)
}

// Restate returns the problem of scenarios that differ from p's only in their units, keeping what is known of the grid.
func (p *Problem) Restate(scenarios []rm.Scenario, periods int) (*Problem, error) {
	units, err := fleet.New(scenarios, periods)
	if err != nil {
		return nil, err
	}
	restated := &Problem{Scenarios: scenarios, Fleet: units, grids: p.grids, watched: p.watched}
	for _, scenario := range scenarios {
		restated.plans = append(restated.plans, planReserves(scenario.System))
	}
	return restated, nil
}

// SkippedOutages returns the outages of a scenario that cannot be secured.
func (p *Problem) SkippedOutages(scenario int) []int {
	var skipped []int
	for _, g := range p.grids[scenario].topologies {
		if g.screener != nil {
			skipped = append(skipped, g.screener.Skipped()...)
		}
	}
	slices.Sort(skipped)
	return slices.Compact(skipped)
}

// Linear reports whether there is no discrete choice to make.
func (p *Problem) Linear() bool { return p.Fleet.Domain().Open() == 0 && !p.ChoosesModes() }

// ChoosesModes reports whether models may have integer variables besides the commitment.
func (p *Problem) ChoosesModes() bool {
	for s, scenario := range p.Scenarios {
		for t := range p.Fleet.Periods {
			for i := range scenario.System.Storage {
				if store := &scenario.System.Storage[i]; store.ExclusiveAt(t) || store.Charge.Min.At(t) > 0 || store.Discharge.Min.At(t) > 0 {
					return true
				}
			}
			for _, g := range p.Fleet.Groups {
				if g.States[t].CanBeOn && (!g.Envelopes[s].Periods[t].Convex() || g.Envelopes[s].ChoosesToRegulate(t)) {
					return true
				}
			}
		}
	}
	return false
}
