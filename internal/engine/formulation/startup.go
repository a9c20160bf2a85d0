package formulation

import "github.com/eca-solver/eca/internal/mip/milp"

// switchingCosts prices starts and stops: eqs. (26)-(30). Each start pays the coldest price, less a saving if it is
// matched with a recent stop. A stop and a start are each matched at most once (Knueven, Ostrowski and Watson, 2020).
func (m *Model) switchingCosts(c *commitment) {
	g := c.group
	coldest := len(g.Delays) - 1
	for t, state := range g.States[:len(c.on)] {
		m.Charge(state.StartCosts[coldest], c.start[t])
		m.Charge(state.StopCost, c.stop[t])
	}
	if coldest == 0 {
		return
	}
	matched := make([]milp.Expr, len(c.on)) // by the period of the start
	if !g.InitiallyOn {
		m.matchStop(c, milp.Const(1), -g.InitialPeriods, 0, matched)
	}
	for t, stop := range c.stop {
		m.matchStop(c, stop, t, t+g.MinDown, matched)
	}
	for t := range matched {
		m.Row().Plus(1, matched[t]).Plus(-1, c.start[t]).Limit(0)
	}
}

// matchStop offers the stop of period stopped to the starts from period first on that it would make cheaper.
func (m *Model) matchStop(c *commitment, stop milp.Expr, stopped, first int, matched []milp.Expr) {
	if stop.Zero() {
		return
	}
	g := c.group
	coldDelay := g.Delays[len(g.Delays)-1]
	var offers milp.Expr
	for t := first; t < len(c.on) && t-stopped < coldDelay; t++ {
		if saving := g.StartCost(t, coldDelay) - g.StartCost(t, t-stopped); saving > 0 && !c.start[t].Zero() {
			match := milp.Var(m.Continuous(0, 1, -saving))
			offers.Add(1, match)
			matched[t].Add(1, match)
		}
		if c.on[t].Known() && c.on[t].Constant > 0 {
			break // any later start has a later stop
		}
	}
	m.Row().Plus(1, offers).Plus(-1, stop).Limit(0)
}
