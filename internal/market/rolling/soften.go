package rolling

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/vector"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	// lastResort is the penalty in $/MWh on an imbalance for which the case has none.
	lastResort = 10_000
	// reserveShare is that on a reserve, as a share of the dearest on load.
	reserveShare = 0.1
)

// softened returns the system of real time, in which what must hold may be missed at a price: a forecast's error is not
// the case's fault, and must not end the simulation.
func softened(system *rm.System) *rm.System {
	s := *system
	s.Buses, s.Reserves, s.Requirements = slices.Clone(s.Buses), slices.Clone(s.Reserves), slices.Clone(s.Requirements)
	penalty := s.PeriodHours * cmp.Or(dearestShortage(&s), lastResort)
	for b := range s.Buses {
		bus := &s.Buses[b]
		if low, _ := vector.Extremes(bus.Load); !bus.Shortage.Allowed() && len(bus.Load) > 0 {
			if bus.Shortage.Penalty = (rm.Series{penalty}); low >= 0 {
				bus.Shortage.Limit, bus.SlacksFollowLoad = bus.Load, true
			}
		}
		if !bus.Surplus.Allowed() {
			bus.Surplus.Penalty = rm.Series{penalty}
		}
	}
	soften := func(slack *rm.Slack) {
		if !slack.Allowed() {
			slack.Penalty = rm.Series{reserveShare * penalty}
		}
	}
	for i := range s.Reserves {
		soften(&s.Reserves[i].Slack)
	}
	for i := range s.Requirements {
		soften(&s.Requirements[i].Shortfall)
	}
	return &s
}

// noteSoftening warns the first time that real time misses something that the case has no penalty for.
func (r *rules) noteSoftening(s *rm.System, d *rm.Dispatch) {
	note := func(stated, used rm.Slack, amount float64, what string) {
		if !stated.Allowed() && amount > vector.Noise {
			r.Note(nil, fmt.Sprintf("real time has had to %s, for which the case has no penalty; it is charged %g $/MWh", what, used.Penalty.At(0)/s.PeriodHours))
		}
	}
	for b, bus := range r.forecast.Buses {
		note(bus.Shortage, s.Buses[b].Shortage, d.Buses[b].Shortage[0], "shed load")
		note(bus.Surplus, s.Buses[b].Surplus, d.Buses[b].Surplus[0], "dump power")
	}
	for i, reserve := range r.forecast.Reserves {
		note(reserve.Slack, s.Reserves[i].Slack, d.Reserves[i].Shortfall[0]+d.Reserves[i].Excess[0], "miss a reserve")
	}
	for i, requirement := range r.forecast.Requirements {
		note(requirement.Shortfall, s.Requirements[i].Shortfall, d.Requirements[i].Shortfall[0], "miss a reserve")
	}
}
