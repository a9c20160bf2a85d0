package corrective

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// prices returns the value of an injection at each node of a modelled state, by the duals of the last solution.
func (m *master) prices(s *state) []float64 {
	return s.nodalPrices(m.solution.Duals, s.balances, s.limits)
}

func (s *state) nodalPrices(duals []float64, balances []milp.Row, limits []limitRow) []float64 {
	var weights []Weight
	for _, limit := range limits {
		if dual := duals[limit.row]; dual != 0 {
			weights = append(weights, Weight{limit.element, limit.sign * dual})
		}
	}
	prices := s.Network.Factors(weights)
	islandOf, _ := s.Network.Islands()
	for node := range prices {
		prices[node] += duals[balances[islandOf[node]]]
	}
	return prices
}

// A candidate is a variable that would lower the cost by gain for each MW.
type candidate struct {
	index int
	gain  float64
}

// best picks the candidates of one round: a few at first, and at most as many again as there are such variables.
func best(candidates []candidate, existing []milp.Col) []int {
	const few = 32
	count := 0
	for _, col := range existing {
		if col != None {
			count++
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.gain, a.gain) })
	chosen := make([]int, min(len(candidates), max(few, count)))
	for i := range chosen {
		chosen[i] = candidates[i].index
	}
	return chosen
}

func (m *master) shedCandidates(s *state, prices []float64) []int {
	var found []candidate
	for d, load := range m.Loads {
		if gain := prices[load.Node] - s.ShedPenalty; gain > priceTolerance && load.Sheddable && s.shed[d] == None {
			found = append(found, candidate{d, gain})
		}
	}
	return best(found, s.shed)
}

// moveCandidates returns the anchored units that would rather go inside their range, or pay to go beyond it.
func (m *master) moveCandidates(s *state, prices []float64) []int {
	var found []candidate
	for g, u := range m.Units {
		if !s.anchored(g) {
			continue
		}
		outwards, excessPrice := prices[u.Node], m.ExcessUp
		if s.anchors[g] == atBottom {
			outwards, excessPrice = -outwards, m.ExcessDown
		}
		gain := -outwards
		if s.anchors[g] == atRest {
			gain = abs(gain)
		} else if u.ReachSlack == None {
			gain = max(gain, outwards-excessPrice)
		}
		if gain > priceTolerance {
			found = append(found, candidate{g, gain})
		}
	}
	return best(found, s.moves)
}

// release gives a state the shedding of some loads, and lets some units leave their anchors.
func (m *master) release(s *state, loads, units []int) {
	var columns []highs.Column
	var nodes []int
	for _, d := range loads {
		most := m.Loads[d].MW
		if s.ShedUnbounded {
			most = milp.Inf
		}
		columns, nodes = append(columns, highs.Column{Cost: s.ShedPenalty, Upper: most}), append(nodes, m.Loads[d].Node)
	}
	for _, g := range units {
		columns, nodes = append(columns, m.moveColumn(s, g)), append(nodes, m.Units[g].Node)
	}
	if len(columns) == 0 {
		return
	}
	s.enter(columns, nodes)
	first := m.solver.AddColumns(columns)
	for i, d := range loads {
		s.shed[d] = first + milp.Col(i)
	}
	for i, g := range units {
		s.moves[g] = first + milp.Col(len(loads)+i)
		m.limitMove(s, g)
		s.anchors[g] = loose
	}
}

// enter fills in the entries of variables that inject at the given nodes.
func (s *state) enter(columns []highs.Column, nodes []int) {
	islandOf, _ := s.Network.Islands()
	for i, node := range nodes {
		columns[i].Rows, columns[i].Values = []milp.Row{s.balances[islandOf[node]]}, []float64{1}
	}
	for _, limit := range s.limits {
		factors := s.Network.Factors([]Weight{{limit.element, limit.sign}})
		for i, node := range nodes {
			if c := &columns[i]; factors[node] != 0 {
				c.Rows, c.Values = append(c.Rows, limit.row), append(c.Values, factors[node])
			}
		}
	}
}

// moveColumn returns a unit's distance from its anchor. With no excess to buy, it can only go into the range.
func (m *master) moveColumn(s *state, g int) highs.Column {
	switch {
	case m.Units[g].ReachSlack == None || s.anchors[g] == loose || s.anchors[g] == atRest:
		return highs.Column{Lower: -milp.Inf, Upper: milp.Inf}
	case s.anchors[g] == atTop:
		return highs.Column{Lower: -milp.Inf}
	}
	return highs.Column{Upper: milp.Inf}
}

func (m *master) limitMove(s *state, g int) {
	u, output := &m.Units[g], s.outputs[g].Plus(1, milp.Var(s.moves[g]))
	switch {
	case u.ReachSlack == None:
		m.limitAbove(u, output, m.Model.Continuous(0, milp.Inf, m.ExcessUp))
		m.limitBelow(u, output, m.Model.Continuous(0, milp.Inf, m.ExcessDown))
	case s.anchors[g] == loose || s.anchors[g] == atRest:
		m.limitAbove(u, output, u.ReachSlack)
		m.limitBelow(u, output, u.ReachSlack)
	case s.anchors[g] == atTop:
		m.Model.Row().Plus(1, output).Add(-1, m.bottom[g]).AtLeast(0)
	default:
		m.Model.Row().Plus(1, output).Add(-1, m.top[g]).AtMost(0)
	}
}
