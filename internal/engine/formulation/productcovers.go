package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// productDuties returns what (S1) and (S6) ask of a period's commitment: capacity for the load and all upward products,
// minimum outputs that leave room for all downward ones, and enough range for each requirement and for all together.
func (s *stage) productDuties(t int) (duties []*duty) {
	apart := s.disjointRequirements(t)
	all := slices.Concat(apart[rm.Up], apart[rm.Down])
	for direction, requirements := range apart {
		if len(requirements) > 0 {
			duties = append(duties, s.balanceDuty(t, rm.Direction(direction), requirements))
		}
	}
	for r := range s.purchases {
		duties = append(duties, s.rangeDuty(t, []int{r}))
	}
	if len(all) > 1 {
		duties = append(duties, s.rangeDuty(t, all))
	}
	return duties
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

// awardsIn returns what all groups give to some requirements.
func (s *stage) awardsIn(t int, requirements []int) (awards milp.Expr) {
	for g, supply := range s.supplies {
		for k := range supply.online {
			if countsIn(&s.services(g).Bids[k], requirements) {
				awards.Add(1, supply.online[k][t])
				awards.Add(1, supply.offline[k][t])
			}
		}
	}
	return awards
}

// mostAwards returns what one member of a group can give to them at most, while off and while on.
func (s *stage) mostAwards(g, t int, requirements []int) (most sizes) {
	services := s.services(g)
	if services == nil {
		return most
	}
	for k := range services.Bids {
		bid := &services.Bids[k]
		if !countsIn(bid, requirements) {
			continue
		}
		if bid.Offline.Most != nil {
			most.off += bid.Offline.Most[t]
		}
		if bid.Online.Most != nil && (!bid.Regulating || services.Regulation.Ordered(t) != rm.Off) {
			most.on += bid.Online.Most[t]
		}
	}
	most.off = min(most.off, max(0, services.Max[t]))
	return most
}

func (s *stage) requirementRows(t int, requirements []int) (rows []milp.Row) {
	for _, r := range requirements {
		rows = append(rows, s.purchases[r].rows[t])
	}
	return rows
}

func (s *stage) balanceDuty(t int, direction rm.Direction, requirements []int) *duty {
	d := duty{period: t, balance: [...]float64{rm.Up: 1, rm.Down: -1}[direction], groups: s.allGroups()}
	given := s.awardsIn(t, requirements)
	for _, supply := range s.supplies {
		given.Add(d.balance, supply.power[t])
	}
	d.sizes = func(g int) sizes {
		most := s.mostAwards(g, t, requirements)
		if direction == rm.Down {
			limits := &s.commitments[g].group.Envelopes[s.index].Periods[t]
			return sizes{off: most.off, on: -min(limits.Floor, max(limits.Min, limits.Floor-most.on))}
		}
		list := s.ceilings(g, t)
		if list.off = most.off; most.on > 0 {
			list.on = min(list.on+most.on, s.services(g).Max[t])
			for i := range list.switches {
				list.switches[i].size = min(list.switches[i].size+most.on, s.services(g).Max[t])
			}
		}
		return list
	}
	return s.complete(d, sides(s.requirementRows(t, requirements), 1), given)
}

func (s *stage) rangeDuty(t int, requirements []int) *duty {
	d := duty{period: t}
	for g := range s.commitments {
		if most := s.mostAwards(g, t, requirements); most.on > 0 || most.off > 0 {
			d.groups = append(d.groups, g)
		}
	}
	d.sizes = func(g int) sizes {
		most := s.mostAwards(g, t, requirements)
		most.on = min(most.on, s.services(g).Max[t]-s.commitments[g].group.Envelopes[s.index].Periods[t].Min)
		return most
	}
	return s.complete(d, sides(s.requirementRows(t, requirements), 1), s.awardsIn(t, requirements))
}
