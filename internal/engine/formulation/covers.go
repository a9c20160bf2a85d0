package formulation

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Covers returns what each period asks of the commitment alone.
func (m *Model) Covers() (covers []milp.Cover) {
	for _, s := range m.stages {
		for t := range s.periods {
			for _, d := range s.dutiesIn(t) {
				if d != nil && len(d.open) > 0 {
					covers = append(covers, d.cover)
				}
			}
		}
	}
	return covers
}

// dutiesIn returns those of a period in which there is a choice.
func (s *stage) dutiesIn(t int) []*duty {
	period := &s.grid.periods[t]
	if period.dutyCols != s.Cols() && slices.ContainsFunc(s.commitments, func(c *commitment) bool { return c.choosesAround(t) }) {
		period.duties, period.dutyCols = s.findDuties(t), s.Cols()
	}
	return period.duties
}

// findDuties asks for enough capacity for the load and a reserve, eqs. (14), (16), (41) and (42), and no more minimum
// output than can be taken, eq. (15). All models of a problem have them in the same order; some may be nil.
func (s *stage) findDuties(t int) []*duty {
	var duties []*duty
	reserved := false
	for r, reserve := range s.system.Reserves {
		rows, groups := []milp.Row{s.reserves[r].periods[t].row}, s.reserves[r].groups
		switch {
		case reserve.Measure == rm.Lowest && reserve.Sense != rm.AtLeast:
			duties = append(duties, s.floorDuty(duty{period: t, groups: groups}, rows, (*supply).lowest))
		case reserve.Measure == rm.Lowest || reserve.Sense == rm.AtMost:
		case reserve.Measure == rm.Available:
			duties = append(duties, s.capacityDuty(duty{period: t, groups: groups}, rows, groups))
		default:
			duties = append(duties, s.capacityDuty(duty{period: t, balance: 1, groups: s.allGroups()}, rows, groups))
			reserved = reserved || !reserve.Slack.Allowed()
		}
	}
	if !reserved {
		duties = append(duties, s.capacityDuty(duty{period: t, balance: 1, groups: s.allGroups()}, nil, nil))
	}
	duties = append(duties, s.floorDuty(duty{period: t, balance: -1, groups: s.allGroups()}, nil, func(s *supply, t int) milp.Expr { return s.power[t] }))
	return append(duties, s.productDuties(t)...)
}

func (s *stage) allGroups() []int {
	groups := make([]int, len(s.supplies))
	for g := range groups {
		groups[g] = g
	}
	return groups
}

// capacityDuty sums rows in which the groups give their output, and some of them their headroom too.
func (s *stage) capacityDuty(d duty, rows []milp.Row, withHeadroom []int) *duty {
	var given milp.Expr
	for _, g := range d.groups {
		given.Add(1, s.supplies[g].power[d.period])
	}
	for _, g := range withHeadroom {
		given.Add(1, s.supplies[g].headroom[d.period])
	}
	d.sizes = func(g int) sizes { return s.ceilings(g, d.period) }
	return s.complete(d, sides(rows, 1), given)
}

func (s *stage) floorDuty(d duty, rows []milp.Row, measure func(*supply, int) milp.Expr) *duty {
	var given milp.Expr
	for _, g := range d.groups {
		given.Add(-1, measure(s.supplies[g], d.period))
	}
	d.sizes = func(g int) sizes {
		return sizes{on: -s.commitments[g].group.Envelopes[s.index].Periods[d.period].Floor}
	}
	return s.complete(d, sides(rows, -1), given)
}

// ceilings lists what a group's members can reach: little soon after a start or just before a stop, as in
// [operation.trajectories], and otherwise their capacity.
func (s *stage) ceilings(g, t int) sizes {
	group := s.commitments[g].group
	limits := group.Envelopes[s.index].Periods
	list := sizes{on: limits[t].Ceiling}
	for started, gained := t, 0.0; started >= 0 && t-started < max(1, group.MinUp-1) && !math.IsInf(gained, 1); started-- {
		if size := limits[started].StartCeiling + gained; size < list.on {
			list.switches = append(list.switches, switchSize{started, false, size})
		}
		gained += limits[started].Up
	}
	if group.MinUp > 1 && t+1 < s.periods && limits[t].StopCeiling < list.on {
		list.switches = append(list.switches, switchSize{t + 1, true, limits[t].StopCeiling})
	}
	return list
}
