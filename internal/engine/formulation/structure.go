package formulation

import (
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// Couplings returns the rows that tie the units together: balances, reserves and limits on shift factors.
func (m *Model) Couplings() []milp.Row {
	var rows []milp.Row
	for _, s := range m.stages {
		for t, period := range s.grid.periods {
			rows = append(rows, period.balances...)
			for _, l := range period.limits {
				if s.grid.form == ShiftFactors {
					rows = append(rows, l.row)
				}
			}
			for _, reserve := range s.reserves {
				if rows = append(rows, reserve.periods[t].row); reserve.periods[t].overRow != noRow {
					rows = append(rows, reserve.periods[t].overRow)
				}
			}
		}
	}
	return rows
}

// Starts returns the variables that count starts. They are continuous, but a whole commitment makes them whole.
func (m *Model) Starts() []milp.Col { return m.starts }

// Values returns a point that holds a commitment and its modes, and the given value elsewhere.
func (m *Model) Values(schedule fleet.Schedule, modes Modes, elsewhere float64) []float64 {
	x := make([]float64, m.Cols())
	for col := range x {
		x[col] = elsewhere
	}
	for g, c := range m.commitments {
		for t, on := range c.on {
			if !on.Known() {
				x[on.Terms[0].Col] = float64(schedule[g][t])
			}
		}
	}
	for _, c := range m.modes {
		if on, settled := modes[c.mode]; on {
			x[c.col] = 1
		} else if settled {
			x[c.col] = 0
		}
	}
	return x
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
