package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// noRow stands for a row that has not been written.
const noRow milp.Row = -1

// reserveRows holds one reserve.
type reserveRows struct {
	groups  []int
	periods []requirement
}

// A requirement is one reserve in one period.
type requirement struct {
	row               milp.Row
	overRow           milp.Row // the second row of a split equation
	shortfall, excess milp.Expr
	rest              milp.Expr   // the terms that are not the units'
	shares            []milp.Expr // by position in groups
}

// addReserves writes eqs. (41) and (42), and the other formats' requirements of the same shape.
func (s *stage) addReserves() {
	s.reserves = make([]reserveRows, len(s.system.Reserves))
	for g, c := range s.commitments {
		for _, r := range c.group.Envelopes[s.index].Reserves {
			s.reserves[r].groups = append(s.reserves[r].groups, g)
		}
	}
	for t := range s.periods {
		shared := make([]milp.Expr, len(s.commitments))
		for r := range s.reserves {
			s.require(r, t, shared)
		}
		for g, sum := range shared {
			if !sum.Known() {
				s.Row().Plus(1, sum).Plus(-1, s.supplies[g].headroom[t]).Limit(0)
			}
		}
	}
}

func (s *stage) require(r, t int, shared []milp.Expr) {
	reserve, rows, split := &s.system.Reserves[r], &s.reserves[r], s.problem.plans[s.index].split[r]
	q := requirement{overRow: noRow, rest: s.otherTerms(reserve, t)}
	lower, upper := -milp.Inf, milp.Inf
	if reserve.Sense != rm.AtMost {
		lower, q.shortfall = reserve.Requirement.At(t), s.slack(reserve.Slack, t)
	}
	if reserve.Sense != rm.AtLeast {
		q.excess = s.slack(reserve.Slack, t)
	}
	if reserve.Measure == rm.HeadroomShare {
		for _, g := range rows.groups {
			q.shares = append(q.shares, s.share(g, t, &shared[g]))
		}
	}
	row := s.Row().Plus(1, q.rest).Plus(1, q.shortfall)
	if reserve.Sense != rm.AtLeast && !split {
		upper = reserve.Requirement.At(t)
		row.Plus(-1, q.excess)
	}
	for i, g := range rows.groups {
		switch supply := s.supplies[g]; reserve.Measure {
		case rm.Available:
			row.Plus(1, supply.power[t]).Plus(1, supply.headroom[t])
		case rm.Lowest:
			row.Plus(1, supply.power[t]).Plus(-1, supply.footroom[t])
		case rm.Headroom:
			if row.Plus(1, supply.headroom[t]); reserve.BacksSwitching && supply.switching != nil {
				row.Plus(-1, supply.switching[t])
			}
		case rm.HeadroomShare:
			row.Plus(1, q.shares[i])
		}
	}
	q.row = row.Between(lower, upper)
	rows.periods = append(rows.periods, q)
	// With no margin over the load, the second row repeats the balance. The legacy price leaves its dual out.
	if split && (!s.style.Prices || !s.system.BalancePrices) {
		s.limitExcess(r, t)
	}
}

func (s *stage) otherTerms(reserve *rm.Reserve, t int) (sum milp.Expr) {
	if reserve.OtherSupply {
		for _, output := range s.renewables {
			sum.Add(1, output[t])
		}
		for _, st := range s.stores {
			sum.Add(1, st.discharge[t])
		}
	}
	for _, load := range reserve.Loads {
		sum.Add(-reserve.LoadFactor, s.demands[load][t])
	}
	return sum
}

// share is all of a group's headroom, unless several reserves compete for it.
func (s *stage) share(g, t int, shared *milp.Expr) milp.Expr {
	headroom := s.supplies[g].headroom[t]
	if s.problem.plans[s.index].shares[s.commitments[g].group.Members[0]] == 1 || headroom.Zero() {
		return headroom
	}
	share := milp.Var(s.Continuous(0, milp.Inf, 0))
	shared.Add(1, share)
	return share
}

// leastSupply is the left side of a split equation with no headroom counted.
func (s *stage) leastSupply(r, t int) milp.Expr {
	q := &s.reserves[r].periods[t]
	sum := milp.Expr{Constant: q.rest.Constant, Terms: slices.Clone(q.rest.Terms)}
	for _, g := range s.reserves[r].groups {
		sum.Add(1, s.supplies[g].power[t])
	}
	return sum
}

func (s *stage) limitExcess(r, t int) {
	q := &s.reserves[r].periods[t]
	q.overRow = s.Row().Plus(1, s.leastSupply(r, t)).Plus(-1, q.excess).AtMost(s.system.Reserves[r].Requirement.At(t))
}

// separateReserves adds the second rows that x breaks.
func (s *stage) separateReserves(x []float64) {
	for r, split := range s.problem.plans[s.index].split {
		for t, q := range s.reserves[r].periods {
			if split && q.overRow == noRow && s.leastSupply(r, t).At(x) > widened(s.system.Reserves[r].Requirement.At(t)) {
				s.limitExcess(r, t)
			}
		}
	}
}
