package randomsystem

import (
	"math"
	"math/rand/v2"

	"github.com/eca-solver/eca/referencemodel"
)

// Day returns a plausible problem on one bus: base, middle and peaking units under a daily load, with a spinning reserve.
// Its figures are not round, so it has one optimum as a rule, and it is always feasible.
func Day(seed uint64, units, periods int) []referencemodel.Scenario {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0xda7))}
	g.day(units, periods)
	return referencemodel.Certain(g.system)
}

func (g *generator) uniform(low, high float64) float64 { return low + (high-low)*g.Float64() }

func (g *generator) day(units, periods int) {
	g.system = &referencemodel.System{Periods: periods, PeriodHours: 1}
	reserve := referencemodel.Reserve{Name: "Spinning", Measure: referencemodel.Headroom, Slack: referencemodel.Slack{Penalty: referencemodel.Series{500}}}
	for i := range units {
		unit := g.plant(float64(i) / float64(units))
		unit.Name, reserve.Units = name("G", i), append(reserve.Units, i)
		g.system.Units, g.capacity = append(g.system.Units, unit), g.capacity+unit.Curves[0].Max()
	}
	slack := referencemodel.Slack{Penalty: referencemodel.Series{2000}}
	bus := referencemodel.Bus{Name: "B1", Shortage: slack, Surplus: slack}
	for t := range periods {
		load := g.capacity * (0.6 - 0.22*math.Cos(2*math.Pi*float64(t-1)/float64(periods)) + g.uniform(-0.03, 0.03))
		bus.Load, reserve.Requirement = append(bus.Load, load), append(reserve.Requirement, 0.05*load)
	}
	g.system.Buses, g.system.Reserves = []referencemodel.Bus{bus}, []referencemodel.Reserve{reserve}
}

// plant returns a unit that is the smaller, dearer and nimbler the nearer its rank is to 1.
func (g *generator) plant(rank float64) referencemodel.Unit {
	capacity, price := g.uniform(0.7, 1.3)*(300-250*rank), g.uniform(0.9, 1.1)*(15+40*rank)
	least, times := g.uniform(0.25, 0.5)*capacity, 1+int(6*(1-rank))
	half, ramp, start := (capacity-least)/2, g.uniform(0.3, 0.6+rank)*capacity, g.uniform(5, 25)*capacity
	unit := referencemodel.Unit{
		Curves: []referencemodel.Curve{{Base: g.uniform(1.1, 1.4) * price * least, Points: []referencemodel.Point{
			{Power: least}, {Power: least + half, Value: price * half}, {Power: capacity, Value: g.uniform(2.05, 2.3) * price * half},
		}}},
		RampUp: ramp, RampDown: ramp, StartupRamp: max(least, ramp), ShutdownRamp: max(least, ramp),
		MinUp: g.between(1, times), MinDown: g.between(1, times),
		Startups: []referencemodel.Startup{{Cost: start}, {Delay: times + 2, Cost: 1.5 * start}},
		Initial:  referencemodel.InitialState{On: rank < 0.4, Periods: 10},
	}
	if unit.Initial.On {
		unit.Initial.Output = least + half
	}
	return unit
}
