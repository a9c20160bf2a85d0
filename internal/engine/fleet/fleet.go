// Package fleet restates what each unit may do in one normal form, whatever the ramp rule, and merges units that are
// interchangeable. The tight formulation and the self-scheduling dynamic program both work from it.
package fleet

import (
	"fmt"

	rm "github.com/eca-solver/eca/referencemodel"
)

// tolerance is how far, in units of power, data may miss a limit and still meet it. It is HiGHS's own.
const tolerance = 1e-7

// A StuckError says that a unit can be neither on nor off in some period.
type StuckError struct{ Unit int }

func (e *StuckError) Error() string { return fmt.Sprintf("unit %d has no feasible schedule", e.Unit+1) }

// A Fleet is the units of a problem over its first Periods periods.
type Fleet struct {
	Periods int
	Groups  []*Group
}

// A Group is one unit, or several that are alike and so simple that any feasible count of them can be shared out.
// All its figures are for one member.
type Group struct {
	Members []int // indices in System.Units
	Bus     int

	InitiallyOn    bool
	InitialPeriods int
	MinUp, MinDown int // at least 1
	// Delays are those of the start-up categories, hottest first. There is at least one.
	Delays []int

	States    []State    // by period
	Envelopes []Envelope // by scenario
}

// Size returns the number of members.
func (g *Group) Size() int { return len(g.Members) }

// StartCost returns the cost of a start in period t after the given time off.
func (g *Group) StartCost(t, periodsOff int) float64 {
	category := len(g.Delays) - 1
	for category > 0 && periodsOff < g.Delays[category] {
		category--
	}
	return g.States[t].StartCosts[category]
}

// A State tells which commitments are open in a period, and their weighted cost over all scenarios.
type State struct {
	CanBeOn, CanBeOff bool
	CanStart, CanStop bool // into this period from the one before

	OnCost     float64 // at minimum output
	StartCosts []float64
	StopCost   float64
}

// An Envelope bounds a unit's operation in one scenario.
type Envelope struct {
	Periods []Limits
	// HeadroomFalls makes the ramp down start from the available output, rather than the output.
	HeadroomFalls bool
	// Reserves lists the reserves that the unit counts toward.
	Reserves []int
	Services *Services // nil for a unit that has none
}

// Limits bound the output p, and the highest and lowest reachable outputs hi and lo, of a unit that is on.
// A prime marks the period before.
type Limits struct {
	Min      float64
	Segments []Segment // above Min

	Floor, Ceiling float64 // always: Floor <= lo, hi <= Ceiling; the ramp from the initial output is folded in
	Up, Down       float64 // on before: hi <= p' + Up, p' − Down <= lo

	StartFloor, StartCeiling float64 // first period on: StartFloor <= lo, hi <= StartCeiling
	StopFloor, StopOutput    float64 // last period on: StopFloor <= p <= StopOutput ...
	StopCeiling              float64 // ... and hi <= StopCeiling
}

// A Segment is a stretch of output with one marginal cost, which carries the period's and the scenario's weight.
type Segment struct{ Width, Slope float64 }

// Convex reports whether marginal costs never fall.
func (l *Limits) Convex() bool {
	const noise = 1e-9 // relative; slopes of a straight line differ by rounding
	for k := 1; k < len(l.Segments); k++ {
		before := l.Segments[k-1].Slope
		if l.Segments[k].Slope < before-noise*max(before, -before) {
			return false
		}
	}
	return true
}

// RampsUp reports whether the ramp up into period t can bind.
func (e *Envelope) RampsUp(t int) bool {
	return t > 0 && e.Periods[t-1].Floor+e.Periods[t].Up < e.Periods[t].Ceiling
}

// RampsDown reports whether the ramp down into period t can bind.
func (e *Envelope) RampsDown(t int) bool {
	return t > 0 && e.Periods[t-1].Ceiling-e.Periods[t].Down > e.Periods[t].Floor
}

// New describes the units of the scenarios over their first periods.
func New(scenarios []rm.Scenario, periods int) (*Fleet, error) {
	reserves := make([][][]int, len(scenarios))
	services := make([][]*Services, len(scenarios))
	for s, scenario := range scenarios {
		reserves[s] = reservesByUnit(scenario.System)
		services[s] = servicesByUnit(scenario, periods, reserves[s])
	}
	f := &Fleet{Periods: periods}
	twins := twinFinder{}
	for unit := range scenarios[0].System.Units {
		g, err := describe(scenarios, unit, periods)
		if err != nil {
			return nil, err
		}
		for s := range scenarios {
			g.Envelopes[s].Reserves, g.Envelopes[s].Services = reserves[s][unit], services[s][unit]
		}
		keepOnIfFree(g)
		if twin := twins.find(g, scenarios); twin != nil {
			twin.Members = append(twin.Members, unit)
		} else {
			f.Groups = append(f.Groups, g)
		}
	}
	return f, nil
}

func reservesByUnit(system *rm.System) [][]int {
	byUnit := make([][]int, len(system.Units))
	for r, reserve := range system.Reserves {
		for _, unit := range reserve.Units {
			byUnit[unit] = append(byUnit[unit], r)
		}
	}
	return byUnit
}
