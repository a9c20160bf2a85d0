package literal

import (
	"strconv"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// startupCost adds eq. (29), with one hot-start variable for each step from a category to the next colder one:
//
//	cu(k) >= CSC [v(k) - v(k-1)] - Σ (the step in cost) hs(k)
func (b *builder) startupCost(g *unit) {
	if len(g.Startups) == 0 {
		return
	}
	for t := range b.system.Periods {
		cost := times(g.Startups[len(g.Startups)-1].Cost, g.rise(t))
		for i := 1; i < len(g.Startups); i++ {
			k := g.key
			if len(g.Startups) > 2 {
				k = k.with(strconv.Itoa(i))
			}
			cost.Add(g.Startups[i-1].Cost-g.Startups[i].Cost, b.hotStart(g, k, t, g.Startups[i].Delay))
		}
		b.atMost("ComputeStartupCostsMinusM", g.key, t, cost, b.variable("StartupCost", g.key, t, 0, milp.Inf, b.commitmentWeight(t)))
	}
}

// hotStart returns a variable that can be 1 only if the unit was on in one of the delay periods before t. It is
// continuous, as in the Pyomo model: with v whole, eq. (3) adds nothing.
func (b *builder) hotStart(g *unit, k key, t, delay int) milp.Expr {
	initiallyOff := g.Initial.Periods
	if g.Initial.On {
		initiallyOff = 0
	}
	if initiallyOff < delay-t {
		return b.variable("HotStart", k, t, 1, 1, 0) // (26)
	}
	// (27), (28): hs(k) <= Σ v(n)
	hot := b.variable("HotStart", k, t, 0, 1, 0)
	var recent milp.Expr
	for n := max(0, t-delay); n < t; n++ {
		recent.Add(1, g.v(n))
	}
	b.atMost("ComputeHotStart", k, t, hot, recent)
	return hot
}

// shutdownCost adds eq. (30):
//
//	cd(k) >= SDC [v(k-1) - v(k)]
func (b *builder) shutdownCost(g *unit) {
	for t := range b.system.Periods {
		cost := b.variable("ShutdownCost", g.key, t, 0, milp.Inf, b.commitmentWeight(t))
		b.atMost("ComputeShutdownCosts", g.key, t, times(-g.ShutdownCost, g.rise(t)), cost)
	}
}

// start and stop are 1 in a first period on and a first period off.
func (b *builder) start(g *unit, t int) milp.Expr { return minus(g.v(t), b.bothOn(g, t)) }
func (b *builder) stop(g *unit, t int) milp.Expr  { return minus(g.v(t-1), b.bothOn(g, t)) }

// switchingPower adds up what the unit gives around its starts and stops.
func (b *builder) switchingPower(g *unit) {
	if !g.HasSwitchingPower() {
		return
	}
	for t := range b.system.Periods {
		sum := milp.Const(g.CarriedPower.At(t))
		for k, power := range g.StartupPower {
			if first := t + k + 1; first < b.system.Periods {
				sum.Add(power, b.start(g, first))
			}
		}
		for k, power := range g.ShutdownPower {
			if t-k >= 0 {
				sum.Add(power, b.stop(g, t-k))
			}
		}
		g.switching = append(g.switching, sum)
	}
}

// given returns the unit's output with its switching power.
func (g *unit) given(t int) milp.Expr {
	if g.switching == nil {
		return g.output[t]
	}
	return g.output[t].Plus(1, g.switching[t])
}
