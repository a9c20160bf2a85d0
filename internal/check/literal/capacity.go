package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// A unit is a generator with its variables.
type unit struct {
	*referencemodel.Unit
	key                     key
	on                      []milp.Col
	output, highest, lowest series

	both                  map[int]milp.Expr // see bothOn
	switching, regulating series            // empty for a unit without them
	online, offline       []series          // awards, by position in Offers
}

// v returns the unit's state. Period -1 is the initial state, here and in p and hi.
func (g *unit) v(t int) milp.Expr {
	switch {
	case t >= 0:
		return milp.Var(g.on[t])
	case g.Initial.On:
		return milp.Const(1)
	}
	return milp.Const(0)
}

func (g *unit) p(t int) milp.Expr {
	if t < 0 {
		return milp.Const(g.Initial.Output)
	}
	return g.output[t]
}

func (g *unit) hi(t int) milp.Expr {
	if t < 0 {
		return g.p(t)
	}
	return g.highest[t]
}

// rise is v(k) - v(k-1): 1 in a period of start and -1 in a period of stop.
func (g *unit) rise(t int) milp.Expr { return minus(g.v(t), g.v(t-1)) }

// commitment adds the binaries of eq. (2).
func (b *builder) commitment() [][]milp.Col {
	on := make([][]milp.Col, len(b.system.Units))
	for i, g := range b.system.Units {
		for t := range b.system.Periods {
			on[i] = append(on[i], b.binary("UnitOn", key{label(g.Name, i)}, t).Terms[0].Col)
		}
	}
	return on
}

// newUnit adds the outputs of eq. (6), which may be negative here if the unit's minimum is.
func (b *builder) newUnit(i int) *unit {
	data := &b.system.Units[i]
	g := &unit{Unit: data, key: key{label(data.Name, i)}, on: b.on[i], both: map[int]milp.Expr{}}
	for t := range b.system.Periods {
		lower, upper := min(0, g.Curve(t).Min()), max(0, g.Curve(t).Max())
		g.output = append(g.output, b.variable("PowerGenerated", g.key, t, lower, upper, 0))
		g.highest = append(g.highest, b.variable("MaximumPowerAvailable", g.key, t, lower, upper, 0))
		if b.countsLowest() {
			g.lowest = append(g.lowest, b.variable("MinimumPowerAvailable", g.key, t, lower, upper, 0))
		} else {
			g.lowest = append(g.lowest, g.output[t])
		}
	}
	return g
}

// countsLowest reports whether a reserve needs the lowest reachable outputs, which the report does not have.
func (b *builder) countsLowest() bool {
	for i := range b.system.Reserves {
		if b.system.Reserves[i].Measure == referencemodel.Lowest {
			return true
		}
	}
	return false
}

// capacity adds eqs. (15) and (16):
//
//	Pmin v(k) <= lo(k) <= p(k) <= hi(k) <= Pmax v(k)
func (b *builder) capacity(g *unit) {
	for t := range b.system.Periods {
		b.atMost("EnforceGeneratorOutputLimitsPartA", g.key, t, times(g.Curve(t).Min(), g.v(t)), g.lowest[t])
		if b.countsLowest() {
			b.atMost("OutputAboveLowest", g.key, t, g.lowest[t], g.p(t))
		}
		b.atMost("EnforceGeneratorOutputLimitsPartB", g.key, t, g.p(t), g.hi(t))
		b.atMost("EnforceGeneratorOutputLimitsPartC", g.key, t, g.hi(t), times(g.Curve(t).Max(), g.v(t)))
	}
}
