package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A commitment counts a group's members that are on, start and stop in each period. What the domain fixes is constant.
type commitment struct {
	group           *fleet.Group
	on, start, stop []milp.Expr
}

// stopAfter counts the members for which t is the last period on.
func (c *commitment) stopAfter(t int) milp.Expr {
	if t+1 < len(c.stop) {
		return c.stop[t+1]
	}
	return milp.Expr{}
}

// choosesAround reports whether the group has a choice in period t, or in the next that may limit its output.
func (c *commitment) choosesAround(t int) bool { return !c.on[t].Known() || !c.stopAfter(t).Known() }

// commit adds the three-binary form of eqs. (2) and (20)-(30) for one group.
func (m *Model) commit(g *fleet.Group, spans []fleet.Span) *commitment {
	periods := len(spans)
	c := &commitment{group: g, on: make([]milp.Expr, periods), start: make([]milp.Expr, periods), stop: make([]milp.Expr, periods)}
	for t, span := range spans {
		c.on[t] = milp.Const(float64(span.Min))
		if !span.Fixed() {
			c.on[t] = milp.Var(m.Whole(float64(span.Min), float64(span.Max), 0))
		}
		m.Charge(g.States[t].OnCost, c.on[t])
	}
	if !switchesFreely(g) {
		m.switches(c, spans)
		m.minimumTimes(c)
		m.switchingCosts(c)
	}
	return c
}

// switchesFreely reports whether nothing depends on starts and stops, which then need no variables.
func switchesFreely(g *fleet.Group) bool {
	if g.MinUp > 1 || g.MinDown > 1 || slices.ContainsFunc(g.Envelopes, func(e fleet.Envelope) bool { return e.Services.CountsSwitches() }) {
		return false
	}
	for t, state := range g.States {
		wasOn, wasOff := g.InitiallyOn, !g.InitiallyOn
		if t > 0 {
			wasOn, wasOff = g.States[t-1].CanBeOn, g.States[t-1].CanBeOff
		}
		if wasOff && state.CanBeOn && !state.CanStart || wasOn && state.CanBeOff && !state.CanStop ||
			state.StopCost != 0 || state.StartCosts[0] != 0 || len(state.StartCosts) > 1 {
			return false
		}
	}
	return g.Memoryless()
}

// switches defines starts and stops.
//
//	on − on' = start − stop
func (m *Model) switches(c *commitment, spans []fleet.Span) {
	g := c.group
	before, spanBefore := milp.Expr{}, fleet.Span{}
	if g.InitiallyOn {
		before, spanBefore = milp.Const(float64(g.Size())), fleet.Span{Min: g.Size(), Max: g.Size()}
	}
	for t, span := range spans {
		mostStarts, mostStops := max(0, span.Max-spanBefore.Min), max(0, spanBefore.Max-span.Min)
		rise := c.on[t].Plus(-1, before)
		switch {
		case mostStops == 0 || mostStarts > 0 && !g.States[t].CanStop:
			c.start[t] = rise
		case mostStarts == 0 || !g.States[t].CanStart:
			c.stop[t] = milp.Expr{}.Plus(-1, rise)
		default:
			col := m.Continuous(0, float64(mostStarts), 0)
			m.counts, c.start[t] = append(m.counts, col), milp.Var(col)
			c.stop[t] = c.start[t].Plus(-1, rise)
		}
		m.Row().Plus(-1, c.start[t]).Limit(0)
		m.Row().Plus(-1, c.stop[t]).Limit(0)
		if !g.States[t].CanStart {
			m.Row().Plus(1, c.start[t]).Limit(0)
		}
		if !g.States[t].CanStop {
			m.Row().Plus(1, c.stop[t]).Limit(0)
		}
		before, spanBefore = c.on[t], span
	}
}

// minimumTimes is the convex hull of eqs. (21), (22), (24) and (25) (Rajan and Takriti, 2005).
//
//	Σ start over the last MinUp periods <= on,    Σ stop over the last MinDown periods <= size − on
func (m *Model) minimumTimes(c *commitment) {
	g := c.group
	for t := range c.on {
		row := m.Row().Plus(-1, c.on[t])
		for _, start := range c.start[max(0, t-g.MinUp+1) : t+1] {
			row.Plus(1, start)
		}
		row.Limit(0)
		row = m.Row().Plus(1, c.on[t])
		for _, stop := range c.stop[max(0, t-g.MinDown+1) : t+1] {
			row.Plus(1, stop)
		}
		row.Limit(float64(g.Size()))
	}
}
