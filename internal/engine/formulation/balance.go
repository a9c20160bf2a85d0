package formulation

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// gridRows holds a stage's network, by period.
type gridRows struct {
	*grids
	periods []gridPeriod
	written map[limit]bool
	found   watch // what was added since the model was built or last remembered
}

type gridPeriod struct {
	balances  []milp.Row           // by bus, or by island with shift factors
	angles    []milp.Col           // by bus, without shift factors
	slacks    []busSlack           // those that the model has
	transfers []milp.Expr          // by line, if any is controllable
	overflows map[[2]int]milp.Expr // by line and outage, which is none for the line's own Overflow
	sums      []flowSum
	limits    []limitRow
	quotas    []quotaRow
	duties    []*duty
	dutyCols  int // that the model had when they were found; a later one may be a top-up
	condensed bool
	// definitions are the rows of the buses' injections, if the balances are written in those.
	definitions []milp.Row
}

// whole returns the rows whose sum is the balance of all that is given and taken.
func (p *gridPeriod) whole() []milp.Row { return slices.Concat(p.balances, p.definitions) }

func (s *stage) addNetwork() {
	s.grid = gridRows{grids: s.problem.grids[s.index], periods: make([]gridPeriod, s.periods), written: map[limit]bool{}}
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
		if l.period < s.periods && !s.style.market {
			s.write(l)
		}
	}
}

// addTransfers makes the flow of each controllable line a pair of injections.
func (s *stage) addTransfers(t int) {
	period := &s.grid.periods[t]
	for l := range s.system.Lines {
		if line := &s.grid.at(t).lines[l]; line.Controllable {
			if period.transfers == nil {
				period.transfers = make([]milp.Expr, len(s.system.Lines))
			}
			lower, upper, limited := s.transferRange(line, t)
			flow := s.between(lower, upper)
			period.transfers[l] = flow
			s.injections[t][line.From].Add(-1, flow)
			s.injections[t][line.To].Add(1, flow)
			if dc := line.DC; dc != nil {
				s.Charge(s.weight(t)*dc.Cost.At(t), flow)
				s.injections[t][line.To].Add(-1, milp.Const(dc.FixedLoss).Plus(dc.Loss, flow)) // (S8)
			}
			if !limited && !s.style.market {
				s.writeBothWays(t, flowOn(l), line.Limit.Or(t, math.Inf(1)))
			}
		}
	}
}

// transferRange returns the bounds of a controllable flow, and whether they hold the line's limit. A limit that needs a
// price or has a slack is a row instead.
func (s *stage) transferRange(line *rm.Line, t int) (lower, upper float64, limited bool) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if line.DC != nil {
		lower, upper = line.DC.Min.Or(t, lower), line.DC.Max.Or(t, upper)
	}
	limit := line.Limit.Or(t, math.Inf(1))
	if s.style.Prices || line.DC == nil && !s.style.market || open(line.Overflow, t) || lower > limit || upper < -limit {
		return lower, upper, false
	}
	return max(lower, -limit), min(upper, limit), true
}

// balanceIslands sums eq. (14) over each island, which the flows then drop out of.
func (s *stage) balanceIslands(t int) {
	period := &s.grid.periods[t]
	slacks := make([]milp.Expr, len(s.grid.at(t).Islands()))
	for _, slack := range period.slacks {
		slacks[s.grid.at(t).IslandOf(slack.bus)].Add(slack.sign, milp.Var(slack.col))
	}
	for i, island := range s.grid.at(t).Islands() {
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
		line := &s.grid.at(t).lines[l]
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
		} else if !milp.Bounded(bound) && s.grid.at(t).anchors != nil && s.grid.at(t).anchors[b] {
			lower, upper = 0, 0
		}
		period.angles = append(period.angles, s.Continuous(lower, upper, 0))
	}
}

// angleFlow is eq. (12).
func (s *stage) angleFlow(t, l int) milp.Expr {
	line, angles := &s.grid.at(t).lines[l], s.grid.periods[t].angles
	return milp.Expr{
		Constant: -line.Susceptance * line.Shift,
		Terms:    []milp.Term{{Col: angles[line.From], Coef: line.Susceptance}, {Col: angles[line.To], Coef: -line.Susceptance}},
	}
}
