package market

import (
	"math"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market/settle"
	"github.com/eca-solver/eca/referencemodel"
)

// A Day is one operating day.
type Day struct {
	Number             int
	Date               string // empty for a case without dates
	DayAhead, RealTime Outcome
	// Generators has the accounts of [Roster.Sellers].
	Generators []settle.GeneratorAccount
	Loads      []settle.LoadAccount
	// Rents has each line's congestion rent over both markets. AMES's rules leave it empty.
	Rents []float64
	// Details has one for each real-time step under Prescient's cycle.
	Details []Detail
}

// An Outcome is what one market decided for a day. Its slices follow those of the roster, with a value for each period.
// A stochastic day-ahead market has the probability-weighted values of its scenarios.
type Outcome struct {
	PeriodMinutes int
	Status        referencemodel.Status // Feasible if a solve fell short of its gap
	Gap           float64
	Pins          *PinCost // only of a day-ahead market that pins apply to
	// Objectives has that of each commitment, look-ahead included.
	Objectives []float64

	On                         [][]bool
	Power                      [][]float64
	NonDispatchable, Curtailed [][]float64
	Charge, Discharge, Level   [][]float64
	Fixed, Flexible            [][]float64 // each load's fixed demand, and the price-sensitive demand that was cleared
	Flow, Delivered, Limit     [][]float64 // by line; only a DC line delivers less than its flow

	Price, Shortage, Surplus [][]float64 // by bus

	Required, Shortfall, ReservePrice [][]float64 // by reserve
	// Awards has what each seller holds of each product, and its price.
	Awards [][]settle.Trade

	GeneratorCosts []GeneratorCosts // by seller
	Costs          Costs
}

// Periods returns the number of periods in the day.
func (o *Outcome) Periods() int { return Hours * minutesPerHour / o.PeriodMinutes }

// PeriodHours returns the length of a period.
func (o *Outcome) PeriodHours() float64 { return float64(o.PeriodMinutes) / minutesPerHour }

// Energy returns the MWh of series of power.
func (o *Outcome) Energy(series ...[]float64) float64 {
	sum := 0.0
	for _, powers := range series {
		for _, power := range powers {
			sum += power
		}
	}
	return sum * o.PeriodHours()
}

// NewOutcome returns that of a market which has not begun.
func NewOutcome(r *Roster, periodMinutes int) Outcome {
	o := Outcome{
		PeriodMinutes: periodMinutes, Status: referencemodel.Optimal, On: make([][]bool, len(r.Generators)),
		GeneratorCosts: make([]GeneratorCosts, len(r.Generators)+len(r.Renewables)+len(r.Stores)),
	}
	table := func(rows int) [][]float64 {
		return vector.Tabulate(rows, func(int) []float64 { return make([]float64, 0, o.Periods()) })
	}
	o.Power, o.NonDispatchable, o.Curtailed = table(len(r.Generators)), table(len(r.Renewables)), table(len(r.Renewables))
	o.Charge, o.Discharge, o.Level = table(len(r.Stores)), table(len(r.Stores)), table(len(r.Stores))
	o.Fixed, o.Flexible = table(len(r.Loads)), table(len(r.Loads))
	o.Flow, o.Delivered, o.Limit = table(len(r.Lines)), table(len(r.Lines)), table(len(r.Lines))
	o.Price, o.Shortage, o.Surplus = table(len(r.Buses)), table(len(r.Buses)), table(len(r.Buses))
	o.Required, o.Shortfall, o.ReservePrice = table(len(r.Reserves)), table(len(r.Reserves)), table(len(r.Reserves))
	o.Awards = vector.Tabulate(len(o.GeneratorCosts), func(int) []settle.Trade {
		return vector.Tabulate(len(r.Products), func(int) settle.Trade { return settle.Trade{PeriodMinutes: periodMinutes} })
	})
	return o
}

// A reading is one value of a scenario's dispatch: that of item i in period t.
type reading func(s *referencemodel.System, d *referencemodel.Dispatch, i, t int) float64

// Add appends the first periods of a solve.
func (o *Outcome) Add(r *Roster, p *Problem, result *referencemodel.Result, periods int) {
	if o.Gap = max(o.Gap, result.Gap); result.Status != referencemodel.Optimal {
		o.Status = result.Status
	}
	total := 0.0 // AMES lets the probabilities miss 1 a little
	for _, scenario := range p.Scenarios {
		total += scenario.Probability
	}
	expect := func(table [][]float64, scale float64, read reading) {
		for i := range table {
			for t := range periods {
				value := 0.0
				for s, scenario := range p.Scenarios {
					value += scenario.Probability / total * scale * read(scenario.System, &result.Scenarios[s], i, t)
				}
				table[i] = append(table[i], value)
			}
		}
	}
	o.addGrid(r, expect)
	o.addMembers(r, p, periods, expect)
	if len(r.Products) > 0 {
		o.addReserves(p.System(), &result.Scenarios[0], periods)
	}
	for g := range o.On {
		o.On[g] = append(o.On[g], result.Scenarios[0].Units[g].On[:periods]...)
	}
	for s, scenario := range p.Scenarios {
		scenario.Probability /= total
		for t := range periods {
			o.addCosts(r, scenario, &result.Scenarios[s], t)
		}
	}
}

type (
	system   = *referencemodel.System
	dispatch = *referencemodel.Dispatch
)

func (o *Outcome) addGrid(r *Roster, expect func([][]float64, float64, reading)) {
	expect(o.Shortage, r.Base, func(_ system, d dispatch, b, t int) float64 { return d.Buses[b].Shortage[t] })
	expect(o.Surplus, r.Base, func(_ system, d dispatch, b, t int) float64 { return d.Buses[b].Surplus[t] })
	expect(o.Price, 1/(r.Base*o.PeriodHours()), func(_ system, d dispatch, b, t int) float64 { return d.Buses[b].Price[t] })
	expect(o.Flow, r.Base, func(_ system, d dispatch, l, t int) float64 { return d.Lines[l].Flow[t] })
	expect(o.Limit, r.Base, func(s system, _ dispatch, l, t int) float64 { return s.Lines[l].Limit.Or(t, math.Inf(1)) })
	expect(o.Delivered, r.Base, func(s system, d dispatch, l, t int) float64 {
		flow := d.Lines[l].Flow[t]
		if line := &s.Lines[l]; line.DC != nil && !line.OutIn(t) {
			return flow*(1-line.DC.Loss) - line.DC.FixedLoss
		}
		return flow
	})
}

func (o *Outcome) addMembers(r *Roster, p *Problem, periods int, expect func([][]float64, float64, reading)) {
	expect(o.Power, r.Base, func(_ system, d dispatch, g, t int) float64 { return d.Units[g].Output(t) })
	expect(o.Charge, r.Base, func(_ system, d dispatch, i, t int) float64 { return d.Storage[i].Charge[t] })
	expect(o.Discharge, r.Base, func(_ system, d dispatch, i, t int) float64 { return d.Storage[i].Discharge[t] })
	expect(o.Level, r.Base, func(_ system, d dispatch, i, t int) float64 { return d.Storage[i].Level[t] })
	expect(o.Flexible, r.Base, func(_ system, d dispatch, j, t int) float64 {
		if j < len(d.Loads) {
			return d.Loads[j][t]
		}
		return 0
	})
	for j := range o.Fixed {
		o.Fixed[j] = append(o.Fixed[j], p.Demand[j][:periods]...)
	}
	for i, supply := range p.Supply {
		o.NonDispatchable[i] = append(o.NonDispatchable[i], supply[:periods]...)
	}
	if p.Supply == nil {
		expect(o.NonDispatchable, r.Base, func(_ system, d dispatch, i, t int) float64 { return d.Renewables[i][t] })
		expect(o.Curtailed, r.Base, func(s system, d dispatch, i, t int) float64 { return s.Renewables[i].Max.At(t) - d.Renewables[i][t] })
	}
}
