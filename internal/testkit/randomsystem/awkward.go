package randomsystem

import (
	"math/rand/v2"

	"github.com/eca-solver/eca/referencemodel"
)

// Awkward returns 8, 12 or 24 hours of 1 to 25 units with some of what weakens a relaxation: lossy storage, negative prices,
// surplus, slow ramps, near-equal costs and congestion. It is always feasible, and UnitCommitment.jl's format can state it.
func Awkward(seed uint64) *referencemodel.System {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0xa3))}
	g.day(1+int(seed%25), pick(g, 8, 12, 24))
	s := g.system
	s.RampRule, s.Reserves[0].Measure = referencemodel.RampWithReserve, referencemodel.HeadroomShare
	if g.chance(0.5) {
		s.Reserves = nil
	}
	for _, trouble := range []func(){g.nearEqualCosts, g.slowRamps, g.surplus, g.paidWind, g.lossyStore, g.congestion} {
		if g.chance(0.4) {
			trouble()
		}
	}
	return s
}

// nearEqualCosts makes most units copies of the one before, at costs that differ by up to half a percent.
func (g *generator) nearEqualCosts() {
	units := g.system.Units
	for i := 1; i < len(units); i++ {
		if i%4 == 0 {
			continue
		}
		own, factor := units[i].Name, g.uniform(0.995, 1.005)
		units[i] = units[i-1]
		curve := referencemodel.Curve{Base: factor * units[i].Curves[0].Base}
		for _, point := range units[i].Curves[0].Points {
			curve.Points = append(curve.Points, referencemodel.Point{Power: point.Power, Value: factor * point.Value})
		}
		units[i].Name, units[i].Curves = own, []referencemodel.Curve{curve}
	}
}

func (g *generator) slowRamps() {
	for i := range g.system.Units {
		u := &g.system.Units[i]
		u.RampUp = g.uniform(0.1, 0.25) * u.Curves[0].Max()
		u.RampDown, u.StartupRamp, u.ShutdownRamp = u.RampUp, u.Curves[0].Min(), u.Curves[0].Min()
	}
}

// surplus lowers the night's load below the minimum output of the units that are on.
func (g *generator) surplus() {
	for t := range 1 + g.system.Periods/6 {
		g.system.Buses[0].Load[t] *= 0.4
	}
}

// paidWind makes prices negative when it blows.
func (g *generator) paidWind() {
	wind, level := referencemodel.Renewable{Name: "Wind", Cost: referencemodel.Series{-g.uniform(5, 30)}}, g.Float64()
	for range g.system.Periods {
		level = min(1, max(0, level+g.uniform(-0.2, 0.2)))
		wind.Max = append(wind.Max, 0.8*level*g.capacity)
	}
	g.system.Renewables = append(g.system.Renewables, wind)
}

func (g *generator) lossyStore() {
	power := g.uniform(0.05, 0.2) * g.capacity
	flow := referencemodel.StorageFlow{Max: referencemodel.Series{power}, Efficiency: referencemodel.Series{g.uniform(0.85, 0.95)}}
	g.system.Storage = append(g.system.Storage, referencemodel.Storage{
		Name: "Store", Charge: flow, Discharge: flow, Exclusive: []bool{true}, Hours: 1,
		InitialLevel: 2 * power, MaxLevel: referencemodel.Series{4 * power}, Capacity: 4 * power,
	})
}

// congestion spreads the units and the load over a ring of three buses, one of whose lines is weak.
func (g *generator) congestion() {
	s, whole := g.system, g.system.Buses[0]
	s.Buses = nil
	for i, share := range []float64{0.15, 0.25, 0.6} {
		bus := whole
		bus.Name, bus.Load = name("B", i), nil
		for _, load := range whole.Load {
			bus.Load = append(bus.Load, share*load)
		}
		limit := []float64{1, 1, g.uniform(0.1, 0.2)}[i] * g.capacity
		s.Buses = append(s.Buses, bus)
		s.Lines = append(s.Lines, referencemodel.Line{
			Name: name("L", i), From: i, To: (i + 1) % 3, Susceptance: 1000, Limit: referencemodel.Series{limit},
			Overflow: referencemodel.Slack{Penalty: referencemodel.Series{5000}},
		})
	}
	for i := range s.Units {
		s.Units[i].Bus = min(2, 3*i/len(s.Units)+g.IntN(2)*g.IntN(2))
	}
}
