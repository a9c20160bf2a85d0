package corrective

import (
	"context"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// addRanges gives each unit the two outputs between which it can be redispatched with no excess of its own.
func (m *master) addRanges(ctx context.Context) error {
	var ends []milp.Col
	var pulls []float64
	m.top, m.bottom = make([]milp.Col, len(m.Units)), make([]milp.Col, len(m.Units))
	for g := range m.Units {
		u := &m.Units[g]
		if u.Fixed {
			continue
		}
		top, bottom := m.Model.Continuous(-milp.Inf, milp.Inf, 0), m.Model.Continuous(-milp.Inf, milp.Inf, 0)
		m.top[g], m.bottom[g] = top, bottom
		m.Model.Row().Add(1, top).Add(-1, bottom).AtLeast(0)
		m.limitAbove(u, milp.Var(top), u.ReachSlack)
		m.limitBelow(u, milp.Var(bottom), u.ReachSlack)
		const gentle = 1e-3 // $/MWh: too little to be worth a penalty
		pull := min(gentle, m.Model.Cost[u.MaxSlack]/2, m.Model.Cost[u.MinSlack]/2)
		ends, pulls = append(ends, top, bottom), append(pulls, -pull, pull)
	}
	// Opening each range takes a pivot or two. They are far cheaper now than among the contingencies' dense rows.
	m.solver.Extend()
	m.solver.SetCosts(ends, pulls)
	_, err := m.solver.Solve(ctx)
	m.solver.SetCosts(ends, make([]float64, len(ends)))
	return err
}

// limitAbove and limitBelow are the rows of [Unit], with the given slack on its reach.
func (m *master) limitAbove(u *Unit, output milp.Expr, slack milp.Col) {
	m.Model.Row().Plus(1, output).Add(-1, u.MaxSlack).AtMost(u.Max)
	m.Model.Row().Plus(1, output).Plus(-1, u.Output).Plus(-1, optional(slack)).AtMost(u.Reach)
}

func (m *master) limitBelow(u *Unit, output milp.Expr, slack milp.Col) {
	m.Model.Row().Plus(1, output).Add(1, u.MinSlack).AtLeast(u.Min)
	m.Model.Row().Plus(1, output).Plus(-1, u.Output).Plus(1, optional(slack)).AtLeast(-u.Reach)
}

func optional(c milp.Col) milp.Expr {
	if c == None {
		return milp.Expr{}
	}
	return milp.Var(c)
}
