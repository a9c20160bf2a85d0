package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// productCovers adds what (S1) and (S6) ask of a period's commitment: capacity for the load and all upward products,
// minimum outputs that leave room for all downward ones, and enough range for each requirement and for all together.
func (s *stage) productCovers(t int, add func(milp.Cover, bool)) {
	apart := s.disjointRequirements(t)
	all := slices.Concat(apart[rm.Up], apart[rm.Down])
	for direction, requirements := range apart {
		if len(requirements) > 0 {
			add(s.balanceCover(t, rm.Direction(direction), requirements))
		}
	}
	for r := range s.purchases {
		add(s.rangeCover(t, []int{r}))
	}
	if len(all) > 1 {
		add(s.rangeCover(t, all))
	}
}

// disjointRequirements returns, by direction, requirements of which no award counts in two. Later products come first,
// as they count their stand-ins.
func (s *stage) disjointRequirements(t int) (chosen [2][]int) {
	for r, requirement := range slices.Backward(s.system.Requirements) {
		direction := s.system.Products[requirement.Product].Direction
		shared := slices.ContainsFunc(s.allGroups(), func(g int) bool {
			return s.services(g) != nil && slices.ContainsFunc(s.services(g).Bids, func(bid fleet.Bid) bool {
				return slices.Contains(bid.Requirements, r) && countsIn(&bid, chosen[direction])
			})
		})
		if !shared && s.RowLower[s.purchases[r].rows[t]] > 0 {
			chosen[direction] = append(chosen[direction], r)
		}
	}
	return chosen
}

func countsIn(bid *fleet.Bid, requirements []int) bool {
	return slices.ContainsFunc(bid.Requirements, func(r int) bool { return slices.Contains(requirements, r) })
}

// awardsIn returns what a group's members that are on give to some requirements, and the most that one of them can.
func (s *stage) awardsIn(g, t int, requirements []int) (awards milp.Expr, most float64) {
	for k, online := range s.supplies[g].online {
		if bid := &s.services(g).Bids[k]; !online[t].Zero() && countsIn(bid, requirements) {
			awards.Add(1, online[t])
			most += bid.Online.Most[t]
		}
	}
	return awards, most
}

func (s *stage) requirementRows(t int, requirements []int) (rows []milp.Row) {
	for _, r := range requirements {
		rows = append(rows, s.purchases[r].rows[t])
	}
	return rows
}

func (s *stage) balanceCover(t int, direction rm.Direction, requirements []int) (milp.Cover, bool) {
	sign := 1.0
	if direction == rm.Down {
		sign = -1
	}
	var given milp.Expr
	var suppliers []milp.Supplier
	for g, c := range s.commitments {
		awards, most := s.awardsIn(g, t, requirements)
		given.Add(sign, s.supplies[g].power[t])
		given.Add(1, awards)
		limits := &c.group.Envelopes[s.index].Periods[t]
		if direction == rm.Down {
			suppliers = append(suppliers, whileOn(c, t, -min(limits.Floor, max(limits.Min, limits.Floor-most))))
			continue
		}
		supplier := s.ceilings(g, t)
		for i := 0; i < len(supplier.States) && most > 0; i++ {
			supplier.States[i].Size = min(supplier.States[i].Size+most, s.services(g).Max[t])
		}
		suppliers = append(suppliers, supplier)
	}
	return s.cover(slices.Concat(sides(s.grid.periods[t].whole(), sign), sides(s.requirementRows(t, requirements), 1)), given, suppliers)
}

func (s *stage) rangeCover(t int, requirements []int) (milp.Cover, bool) {
	var given milp.Expr
	var suppliers []milp.Supplier
	for g, c := range s.commitments {
		if awards, most := s.awardsIn(g, t, requirements); most > 0 {
			given.Add(1, awards)
			suppliers = append(suppliers, whileOn(c, t, min(most, s.services(g).Max[t]-c.group.Envelopes[s.index].Periods[t].Min)))
		}
	}
	return s.cover(sides(s.requirementRows(t, requirements), 1), given, suppliers)
}
