package corrective

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/milp"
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

// addLimits writes limits as rows in the state's outputs and shedding.
func (m *master) addLimits(s *state, sides []side) {
	if len(sides) == 0 {
		return
	}
	unsupplied := s.Network.Flows(m.injection(nil, nil))
	for _, side := range sides {
		limit := s.Limits(side.element)
		if limit.Overload != Hard && m.overloads[limit.Overload] == None {
			m.overloads[limit.Overload] = m.Model.Continuous(0, milp.Inf, m.OverloadPenalties[limit.Overload])
		}
		factors := s.Network.Factors([]Weight{{side.element, side.sign}})
		row := m.Model.Row()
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
		if limit.Overload != Hard {
			row.Add(-1, m.overloads[limit.Overload])
		}
		s.limits = append(s.limits, limitRow{side, row.AtMost(side.bound(limit) - side.sign*unsupplied[side.element])})
		s.has[side] = true
	}
}
