package market

import "github.com/eca-solver/eca/internal/ames/testcase"

// A Position is a participant's trade in both markets. The day-ahead quantity settles at the day-ahead price, and the
// real-time difference from it at the real-time price.
type Position struct {
	DayAheadMWh, RealTimeMWh float64
	DayAhead, RealTime       float64 // $
}

// A GeneratorAccount is what a generator earned on a day.
type GeneratorAccount struct {
	Name string
	Bus  int
	Position
	Cost float64
	// MakeWhole is the part of the day's cost that the day's revenue does not cover.
	MakeWhole float64
}

// Profit returns revenue and make-whole payment, less cost.
func (a GeneratorAccount) Profit() float64 { return a.DayAhead + a.RealTime + a.MakeWhole - a.Cost }

// A LoadAccount is what an LSE paid on a day.
type LoadAccount struct {
	Name string
	Bus  int
	Position
	// MakeWhole is its share of the generators' make-whole payments, by real-time energy.
	MakeWhole float64
}

// Payment returns all that the LSE paid.
func (a LoadAccount) Payment() float64 { return a.DayAhead + a.RealTime + a.MakeWhole }

func (d *Day) settle(c *testcase.Case) {
	makeWhole := 0.0
	for g, generator := range c.Generators {
		account := GeneratorAccount{
			Name: generator.Name, Bus: generator.Bus, Cost: d.RealTime.GeneratorCosts[g].Generation(),
			Position: d.position(generator.Bus, d.DayAhead.Power[g], d.RealTime.Power[g]),
		}
		account.MakeWhole = max(0, -account.Profit())
		makeWhole += account.MakeWhole
		d.Generators = append(d.Generators, account)
	}
	for i, generator := range c.NonDispatchable {
		position := d.position(generator.Bus, d.DayAhead.NonDispatchable[i], d.RealTime.NonDispatchable[i])
		d.Generators = append(d.Generators, GeneratorAccount{Name: generator.Name, Bus: generator.Bus, Position: position})
	}

	dayAhead, realTime, energy := d.DayAhead.Served(c), d.RealTime.Served(c), 0.0
	for j, lse := range c.LSEs {
		d.Loads = append(d.Loads, LoadAccount{Name: lse.Name, Bus: lse.Bus, Position: d.position(lse.Bus, dayAhead[j], realTime[j])})
		energy += max(0, d.Loads[j].RealTimeMWh)
	}
	for j := range d.Loads {
		share := 1 / float64(len(d.Loads))
		if energy > 0 {
			share = max(0, d.Loads[j].RealTimeMWh) / energy
		}
		d.Loads[j].MakeWhole = share * makeWhole
	}
}

func (d *Day) position(bus int, dayAhead, realTime []float64) Position {
	p := Position{DayAheadMWh: d.DayAhead.Energy(dayAhead), RealTimeMWh: d.RealTime.Energy(realTime)}
	for h, power := range dayAhead {
		p.DayAhead += d.DayAhead.Price[bus][h] * power
	}
	for t, power := range realTime {
		hour := t * d.RealTime.PeriodMinutes / minutesPerHour
		p.RealTime += d.RealTime.Price[bus][t] * (power - dayAhead[hour]) * d.RealTime.PeriodHours()
	}
	return p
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
