package formulation

import (
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// Markets returns the balances, the requirements and the limits that are not on flows, in an order that all models of a problem share.
func (m *Model) Markets() []milp.Row {
	var rows []milp.Row
	for _, s := range m.stages {
		for t, period := range s.grid.periods {
			rows = append(rows, period.balances...)
			for _, reserve := range s.reserves {
				if rows = append(rows, reserve.periods[t].row); reserve.periods[t].overRow != noRow {
					rows = append(rows, reserve.periods[t].overRow)
				}
			}
			for _, p := range s.purchases {
				rows = append(rows, p.rows[t])
			}
		}
		rows = s.appendOwnLimits(rows, false)
	}
	return rows
}

func (s *stage) appendOwnLimits(rows []milp.Row, onFlows bool) []milp.Row {
	for _, l := range s.ownLimits {
		if l.onFlows == onFlows {
			rows = append(rows, l.rows...)
		}
	}
	return rows
}

// Soft reports whether a slack without limit can raise a row's activity, or with a sign of -1 lower it.
func (m *Model) Soft(row milp.Row, sign float64) bool {
	cols, coefs := m.Entries(row)
	for i, col := range cols {
		if coefs[i]*sign > 0 && m.Lower[col] == 0 && !milp.Bounded(m.Upper[col]) {
			return true
		}
	}
	return false
}

// Couplings returns the rows that tie the units together: the markets, the limits on shift factors, and the quotas.
func (m *Model) Couplings() []milp.Row {
	rows := m.Markets()
	for _, s := range m.stages {
		if s.grid.form == ShiftFactors {
			rows = s.appendOwnLimits(rows, true)
		}
		for _, period := range s.grid.periods {
			for _, l := range period.limits {
				if s.grid.form == ShiftFactors {
					rows = append(rows, l.row)
				}
			}
		}
	}
	for _, q := range m.quotaRows() {
		rows = append(rows, q.row)
	}
	return rows
}

// Counts returns the variables that count starts, and any tallies. They are continuous, but whole choices make them whole.
func (m *Model) Counts() []milp.Col { return m.counts }

// Relaxed returns how many of each group are on at x, by period.
func (m *Model) Relaxed(x []float64) [][]float64 {
	counts := make([][]float64, len(m.commitments))
	for g, c := range m.commitments {
		counts[g] = make([]float64, len(c.on))
		for t, on := range c.on {
			counts[g][t] = on.At(x)
		}
	}
	return counts
}

// Narrow cuts a domain to the bounds of the model's columns.
func (m *Model) Narrow(domain fleet.Domain, lower, upper []float64) {
	for g, c := range m.commitments {
		for t, on := range c.on {
			if !on.Known() {
				col := on.Terms[0].Col
				domain[g][t] = fleet.Span{Min: int(lower[col]), Max: int(upper[col])}
			}
		}
	}
}
