package randomsystem

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

func (g *generator) units() {
	s := g.system
	copies, near := pick(g, 0, 0, 0.6), pick(g, 0, 0.4)
	for i := range g.count(g.size.Units) {
		u := g.unit()
		if i > 0 && g.chance(copies) {
			other := u
			u = clone(s.Units[g.IntN(i)])
			if g.chance(near) {
				g.alter(&u, &other)
			}
		}
		u.Name = name("G", i)
		s.Units = append(s.Units, u)
		g.capacity += u.Curves[0].Max()
	}
}

// alter makes a copy differ in one respect, to catch a solver that takes such units for identical.
func (g *generator) alter(u, other *referencemodel.Unit) {
	switch g.IntN(7) {
	case 0:
		u.Bus = other.Bus
	case 1:
		u.Initial, u.Commitment = g.initial(u), nil
	case 2:
		u.MinUp, u.MinDown = other.MinUp, other.MinDown
	case 3:
		u.Startups = other.Startups
	case 4:
		u.Curves[0].Base += 30
	case 5:
		u.Initial.Periods += 2
	default:
		u.RampUp, u.ShutdownRamp = other.RampUp, u.ShutdownRamp+10
	}
}

func (g *generator) unit() referencemodel.Unit {
	low := pick[float64](g, 0, 5, 10, 10, 20, 30)
	if g.chance(0.03) {
		low = -10
	}
	high := low + g.steps(20, 80, 10)
	if low > 0 && g.chance(0.08) {
		high = low
	}
	u := referencemodel.Unit{Bus: g.bus(), Curves: g.curves(low, high), MinUp: g.duration(), MinDown: g.duration()}
	u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp = high-min(0, low), high-min(0, low), high, high
	if g.chance(0.65) {
		u.RampUp, u.RampDown = g.ramp(5, low, high), g.ramp(5, low, high)
	}
	if g.chance(0.65) {
		u.StartupRamp, u.ShutdownRamp = g.ramp(max(0, low), low, high), g.ramp(max(0, low), low, high)
	}
	delay, cost := g.between(0, 2), g.steps(0, 200, 20)
	for range g.IntN(4) {
		u.Startups = append(u.Startups, referencemodel.Startup{Delay: delay, Cost: cost})
		delay, cost = delay+g.between(1, 3), cost+g.steps(0, 300, 30)
	}
	u.ShutdownCost = pick(g, 0, g.steps(10, 150, 10))
	u.Initial = g.initial(&u)
	if g.chance(0.15) {
		u.Commitment = g.orders(&u)
	}
	return u
}

// duration is mostly short, but also 0, the horizon, and more than that.
func (g *generator) duration() int {
	periods := g.system.Periods
	return pick(g, 0, 1, 1, 1, 2, 2, 2, 3, 3, g.between(1, periods), periods, periods+2)
}

// ramp is mostly from least to the capacity, but also 0, below the minimum output, and far above the capacity.
func (g *generator) ramp(least, low, high float64) float64 {
	switch {
	case g.has(HardLimits, 0.06):
		return pick(g, 0, max(0, low-5))
	case g.chance(0.1):
		return pick(g, high+10, 2*high+10, 1000)
	}
	return pick(g, least, g.steps(least, high, 5), g.steps(least, high, 5), g.steps(least, (least+high)/2, 5))
}

func (g *generator) initial(u *referencemodel.Unit) referencemodel.InitialState {
	state := referencemodel.InitialState{On: g.chance(0.55), Periods: g.between(1, 5)}
	least := u.MinDown
	if state.On {
		state.Output, least = g.steps(u.Curves[0].Min(), u.Curves[0].Max(), 5), u.MinUp
	}
	state.Hold = max(0, least-state.Periods)
	if g.chance(0.1) {
		state.Hold, state.Periods = g.between(0, 2), g.between(0, 2)
	}
	if g.has(HardLimits, 0.05) {
		state.Output = g.steps(0, u.Curves[0].Max()+10, 5)
	}
	return state
}

func (g *generator) orders(u *referencemodel.Unit) []referencemodel.Commitment {
	if g.size.Without&HardLimits != 0 {
		return nil
	}
	if u.Initial.On && g.chance(0.4) {
		return []referencemodel.Commitment{referencemodel.On}
	}
	orders := make([]referencemodel.Commitment, g.system.Periods)
	for range 2 {
		if t := g.IntN(len(orders)); t >= u.Initial.Hold {
			orders[t] = pick(g, referencemodel.On, referencemodel.Off, referencemodel.Free)
		}
	}
	return orders
}

func (g *generator) curves(low, high float64) []referencemodel.Curve {
	curves := []referencemodel.Curve{g.curve(low, high)}
	if !g.chance(0.25) {
		return curves
	}
	for len(curves) < g.system.Periods {
		lift, stretch := 0.0, 0.0
		if g.system.RampRule == referencemodel.RampWithReserve {
			lift, stretch = pick[float64](g, 0, 0, 5), pick[float64](g, 0, 0, 10)
		}
		curves = append(curves, g.curve(low+lift, high+lift+stretch))
	}
	return curves
}

func (g *generator) curve(low, high float64) referencemodel.Curve {
	c := referencemodel.Curve{Base: pick(g, 0, g.steps(10, 500, 1), g.steps(10, 500, 1), g.steps(10, 500, 1))}
	c.Points = []referencemodel.Point{{Power: low, Value: pick[float64](g, 0, 0, 0, 35)}}
	if high == low {
		return c
	}
	pieces, slope, bent := g.between(1, 3), g.steps(5, 40, 0.25), g.has(NonConvexCosts, 0.1)
	if g.chance(0.04) {
		slope = g.steps(-8, 0, 4)
	}
	if !bent && g.chance(0.4) {
		square := g.steps(0.01, 0.2, 0.01)
		c.Exact = &referencemodel.Quadratic{Linear: slope, Square: square}
		c.Exact.Constant = c.Points[0].Value - c.Exact.At(low)
	}
	for i := 1; i <= pieces; i++ {
		last, power := c.Points[i-1], low+math.Round((high-low)*float64(i)/float64(pieces))
		value := last.Value + slope*(power-last.Power)
		if c.Exact != nil {
			value = c.Exact.At(power)
		}
		c.Points = append(c.Points, referencemodel.Point{Power: power, Value: value})
		if slope += g.steps(0, 12, 0.5); bent {
			slope = g.steps(2, 45, 1)
		}
	}
	return c
}
