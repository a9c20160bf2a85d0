package formulation

import "github.com/eca-solver/eca/internal/mip/milp"

// addTallies adds variables that count choices. A branch on one unit only moves the fraction to its neighbour, and one
// on a store's mode moves it to the next period; a branch on their count leaves it nowhere to go.
func (m *Model) addTallies() {
	for _, kind := range m.problem.Fleet.Kinds() {
		var starts milp.Expr
		for t := range m.problem.Fleet.Periods {
			var on milp.Expr
			started := starts.Plus(0, milp.Expr{})
			for _, g := range kind {
				on.Add(1, m.commitments[g].on[t])
				started.Add(1, m.commitments[g].start[t])
			}
			m.tally(on)
			if len(kind) > 1 {
				starts = m.tally(started)
			}
		}
	}
	sums := map[mode]milp.Expr{}
	m.modeCounts = map[mode][]milp.Col{}
	for _, c := range m.modes {
		if c.part < 0 {
			before := len(m.counts)
			c.period = 0
			sums[c.mode] = m.tally(sums[c.mode].Plus(1, milp.Var(c.col)))
			m.modeCounts[c.mode] = append(m.modeCounts[c.mode], m.counts[before:]...)
		}
	}
}

// tally returns a variable for a sum that is whole and not negative, unless that has one term at most.
func (m *Model) tally(sum milp.Expr) milp.Expr {
	if len(sum.Terms) < 2 {
		return sum
	}
	most := sum.Constant
	for _, term := range sum.Terms {
		most += max(term.Coef*m.Lower[term.Col], term.Coef*m.Upper[term.Col])
	}
	col := m.Continuous(0, most, 0)
	m.counts = append(m.counts, col)
	m.Row().Plus(1, sum).Add(-1, col).Equal(0)
	return milp.Var(col)
}
