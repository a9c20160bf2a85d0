package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// gridRows holds a stage's network, by period.
type gridRows struct {
	*grid
	periods []gridPeriod
	written map[limit]bool
	found   watch // what was added since the model was built or last remembered
}

type gridPeriod struct {
	balances  []milp.Row  // by bus, or by island with shift factors
	angles    []milp.Col  // by bus, without shift factors
	slacks    []busSlack  // those that the model has
	transfers []milp.Expr // by line, if any is controllable
	overflows map[int]milp.Expr
	limits    []limitRow
	condensed bool
}

func (s *stage) addNetwork() {
	s.grid = gridRows{grid: s.problem.grids[s.index], periods: make([]gridPeriod, s.periods), written: map[limit]bool{}}
	slackBuses := s.firstSlackBuses()
	for t := range s.periods {
		s.addTransfers(t)
		s.addBusSlacks(t, slackBuses)
		if s.grid.form == Angles {
			s.balanceBuses(t)
		} else {
			s.balanceIslands(t)
		}
	}
	for _, l := range s.problem.watched[s.index].limits {
		if l.period < s.periods && !s.style.noLimits {
			s.write(l)
		}
	}
}

// addTransfers makes the flow of each controllable line a pair of injections.
func (s *stage) addTransfers(t int) {
	period := &s.grid.periods[t]
	for l := range s.system.Lines {
		if line := &s.system.Lines[l]; line.Controllable {
			if period.transfers == nil {
				period.transfers = make([]milp.Expr, len(s.system.Lines))
			}
			period.transfers[l] = s.between(-milp.Inf, milp.Inf)
			s.injections[t][line.From].Add(-1, period.transfers[l])
			s.injections[t][line.To].Add(1, period.transfers[l])
			s.writeBothWays(t, flowOn(l), line.Limit.Or(t, math.Inf(1)))
		}
	}
}

// balanceIslands sums eq. (14) over each island, which the flows then drop out of.
func (s *stage) balanceIslands(t int) {
	period := &s.grid.periods[t]
	slacks := make([]milp.Expr, len(s.grid.Islands()))
	for _, slack := range period.slacks {
		slacks[s.grid.IslandOf(slack.bus)].Add(slack.sign, milp.Var(slack.col))
	}
	for i, island := range s.grid.Islands() {
		row := s.Row().Plus(1, slacks[i])
		for _, bus := range island.Buses {
			row.Plus(1, s.injections[t][bus])
		}
		period.balances = append(period.balances, row.Equal(0))
	}
}

// balanceBuses writes eqs. (7), (12)-(14) and (47).
func (s *stage) balanceBuses(t int) {
	period := &s.grid.periods[t]
	s.addAngles(t)
	arriving := make([]milp.Expr, len(s.system.Buses))
	for _, slack := range period.slacks {
		arriving[slack.bus].Add(slack.sign, milp.Var(slack.col))
	}
	for l := range s.system.Lines {
		line := &s.system.Lines[l]
		if !line.Controllable {
			flow := s.angleFlow(t, l)
			arriving[line.From].Add(-1, flow)
			arriving[line.To].Add(1, flow)
			s.writeBothWays(t, flowOn(l), line.Limit.Or(t, math.Inf(1)))
		}
		if spread := line.AngleSpread; spread != nil {
			s.write(limit{t, angleBetween(line.From, line.To), 1, spread.Max})
			s.write(limit{t, angleBetween(line.From, line.To), -1, -spread.Min})
		}
	}
	for b := range s.system.Buses {
		period.balances = append(period.balances, s.Row().Plus(1, s.injections[t][b]).Plus(1, arriving[b]).Equal(0))
	}
}

func (s *stage) addAngles(t int) {
	period, bound := &s.grid.periods[t], milp.Inf
	if s.system.AngleLimit > 0 {
		bound = min(bound, s.system.AngleLimit)
	}
	for b := range s.system.Buses {
		lower, upper := -bound, bound
		if bus := &s.system.Buses[b]; bus.Reference {
			lower, upper = max(lower, bus.ReferenceAngle), min(upper, bus.ReferenceAngle)
		} else if !milp.Bounded(bound) && s.grid.anchors != nil && s.grid.anchors[b] {
			lower, upper = 0, 0
		}
		period.angles = append(period.angles, s.Continuous(lower, upper, 0))
	}
}

// angleFlow is eq. (12).
func (s *stage) angleFlow(t, l int) milp.Expr {
	line, angles := &s.system.Lines[l], s.grid.periods[t].angles
	return milp.Expr{
		Constant: -line.Susceptance * line.Shift,
		Terms:    []milp.Term{{Col: angles[line.From], Coef: line.Susceptance}, {Col: angles[line.To], Coef: -line.Susceptance}},
	}
}
