package corrective

import (
	"cmp"
	"context"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A side is one direction of an element's limit: sign·flow <= bound.
type side struct {
	element int
	sign    float64
}

func (s side) bound(l Limit) float64 {
	if s.sign > 0 {
		return l.Upper
	}
	return -l.Lower
}

// A limitRow is a side that is in the program.
type limitRow struct {
	side
	row milp.Row
}

type breach struct {
	side
	excess float64
}

// breaches returns the limits that flows break at the last solution's overloads, other than the known ones.
func (m *master) breaches(s *state, flows []float64, known map[side]bool) []breach {
	var found []breach
	for element, flow := range flows {
		limit := s.Limits(element)
		b := breach{side{element, 1}, flow - limit.Upper}
		if under := limit.Lower - flow; under > b.excess {
			b = breach{side{element, -1}, under}
		}
		if b.excess <= flowTolerance {
			continue
		}
		if b.excess -= m.overload(limit.Overload); b.excess > flowTolerance && !known[b.side] {
			found = append(found, b)
		}
	}
	return found
}

// worst picks the breaches to add in one round. Rows are dense, and mending the worst breaches often mends the others,
// so it takes a few at first, and at most as many again as there are.
func worst(broken []breach, existing int) []side {
	const few = 16
	slices.SortStableFunc(broken, func(a, b breach) int { return cmp.Compare(b.excess, a.excess) })
	sides := make([]side, min(len(broken), max(few, existing)))
	for i := range sides {
		sides[i] = broken[i].side
	}
	return sides
}

// addMissingLimits reports whether any were missing. Where a contingency has room to spare, the program's redispatch is
// arbitrary, and may break many limits that a better one would keep. Only those that defeat a rescue are missing.
func (m *master) addMissingLimits(ctx context.Context) (added bool, err error) {
	broken := make([][]breach, len(m.states))
	var doubtful []*state
	for i, s := range m.states {
		if s.modelled {
			broken[i] = m.breaches(s, s.Network.Flows(m.injection(m.operation(s))), s.has)
		}
		if i > 0 && len(broken[i]) > 0 {
			doubtful = append(doubtful, s)
		}
	}
	if err := m.rescueAll(ctx, doubtful); err != nil {
		return false, err
	}
	for i, s := range m.states {
		limits := worst(broken[i], len(s.limits))
		if v := s.verdict; len(limits) > 0 && (v.outputs != nil || len(v.obstacles) > 0) {
			limits = v.obstacles
		}
		m.addLimits(s, limits)
		added = added || len(limits) > 0
	}
	return added, nil
}

// addLimits writes limits as rows in the state's outputs and shedding.
func (m *master) addLimits(s *state, sides []side) {
	if len(sides) == 0 {
		return
	}
	unsupplied := s.Network.Flows(m.injection(nil, nil))
	for _, side := range sides {
		limit := s.Limits(side.element)
		factors := s.Network.Factors([]Weight{{side.element, side.sign}})
		row := m.Model.Row().Add(-1, m.overloadColumn(limit))
		for g, u := range m.Units {
			row.Plus(factors[u.Node], s.outputs[g])
			if s.moves[g] != None {
				row.Add(factors[u.Node], s.moves[g])
			}
		}
		for d, col := range s.shed {
			if col != None {
				row.Add(factors[m.Loads[d].Node], col)
			}
		}
		s.limits = append(s.limits, limitRow{side, row.AtMost(side.bound(limit) - side.sign*unsupplied[side.element])})
		s.has[side] = true
	}
}

// overloadColumn returns the variable that widens a limit. A hard limit gets a stand-in at a high price, as an
// infeasible program would have no prices by which to choose the variables that it lacks.
func (m *master) overloadColumn(limit Limit) milp.Col {
	const standInPrice = 1e6
	if limit.Overload == Hard {
		m.standIns = append(m.standIns, m.Model.Continuous(0, milp.Inf, standInPrice))
		return m.standIns[len(m.standIns)-1]
	}
	if m.overloads[limit.Overload] == None {
		m.overloads[limit.Overload] = m.Model.Continuous(0, milp.Inf, m.OverloadPenalties[limit.Overload])
	}
	return m.overloads[limit.Overload]
}

// dropStandIns makes the hard limits hard, and reports whether any was not.
func (m *master) dropStandIns() bool {
	zeros, dropped := make([]float64, len(m.standIns)), len(m.standIns) > 0
	m.solver.SetBounds(m.standIns, zeros, zeros)
	m.solver.SetCosts(m.standIns, zeros)
	m.standIns = nil
	return dropped
}
