package market

import (
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/market/settle"
)

func (d *Day) settle(c *testcase.Case) {
	makeWhole := 0.0
	for g, generator := range c.Generators {
		account := settle.GeneratorAccount{
			Name: generator.Name, Bus: generator.Bus, Cost: d.RealTime.GeneratorCosts[g].Generation(),
			Position: d.position(generator.Bus, d.DayAhead.Power[g], d.RealTime.Power[g]),
		}
		makeWhole += account.MakeGood()
		d.Generators = append(d.Generators, account)
	}
	for i, generator := range c.NonDispatchable {
		position := d.position(generator.Bus, d.DayAhead.NonDispatchable[i], d.RealTime.NonDispatchable[i])
		d.Generators = append(d.Generators, settle.GeneratorAccount{Name: generator.Name, Bus: generator.Bus, Position: position})
	}

	dayAhead, realTime := d.DayAhead.Served(c), d.RealTime.Served(c)
	for j, lse := range c.LSEs {
		d.Loads = append(d.Loads, settle.LoadAccount{Name: lse.Name, Bus: lse.Bus, Position: d.position(lse.Bus, dayAhead[j], realTime[j])})
	}
	settle.Charge(d.Loads, makeWhole)
}

func (d *Day) position(bus int, dayAhead, realTime []float64) settle.Position {
	return settle.NewPosition(
		settle.Trade{PeriodMinutes: d.DayAhead.PeriodMinutes, Power: dayAhead, Price: d.DayAhead.Price[bus]},
		settle.Trade{PeriodMinutes: d.RealTime.PeriodMinutes, Power: realTime, Price: d.RealTime.Price[bus]})
}

// Served returns each LSE's demand less its share of the load that was shed at its bus.
func (o *Outcome) Served(c *testcase.Case) [][]float64 {
	served := make([][]float64, len(c.LSEs))
	for t := range o.Periods() {
		atBus := make([]float64, len(c.Buses))
		for j, lse := range c.LSEs {
			atBus[lse.Bus] += max(0, o.Fixed[j][t]+o.Flexible[j][t])
		}
		for j, lse := range c.LSEs {
			demand := o.Fixed[j][t] + o.Flexible[j][t]
			if demand > 0 {
				demand *= max(0, 1-o.Shortage[lse.Bus][t]/atBus[lse.Bus])
			}
			served[j] = append(served[j], demand)
		}
	}
	return served
}
