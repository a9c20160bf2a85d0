package market

import (
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/market/settle"
	"github.com/eca-solver/eca/referencemodel"
)

const minutesPerHour = 60

// A Day is one operating day.
type Day struct {
	Number             int
	DayAhead, RealTime Outcome
	// Generators has the accounts of the case's generators, then those of its non-dispatchable ones.
	Generators []settle.GeneratorAccount
	Loads      []settle.LoadAccount
}

// An Outcome is what one market decided for a day. Its slices follow those of the case, with a value for each period.
// A stochastic day-ahead market has the probability-weighted values of its scenarios.
type Outcome struct {
	PeriodMinutes int
	Status        referencemodel.Status // Feasible if a time limit cut a solve short
	Gap           float64
	Pins          *PinCost // only of a day-ahead market that pins apply to

	On              [][]bool
	Power           [][]float64
	NonDispatchable [][]float64
	Fixed, Flexible [][]float64 // each LSE's fixed demand, and the price-sensitive demand that was cleared
	Flow            [][]float64

	Price, Shortage, Surplus [][]float64 // by bus

	GeneratorCosts []GeneratorCosts
	Costs          Costs
}

// GeneratorCosts are what running costs, as offered.
type GeneratorCosts struct {
	Startup       float64 `json:"startup"`
	Shutdown      float64 `json:"shutdown"`
	NoLoad        float64 `json:"no_load"`
	MinimumOutput float64 `json:"minimum_output"`
	Production    float64 `json:"production"` // above minimum output
}

// Generation returns the sum.
func (c GeneratorCosts) Generation() float64 {
	return c.Startup + c.Shutdown + c.NoLoad + c.MinimumOutput + c.Production
}

// Add adds weight times other.
func (c *GeneratorCosts) Add(weight float64, other GeneratorCosts) {
	c.Startup += weight * other.Startup
	c.Shutdown += weight * other.Shutdown
	c.NoLoad += weight * other.NoLoad
	c.MinimumOutput += weight * other.MinimumOutput
	c.Production += weight * other.Production
}

// Costs are the terms of the objective.
type Costs struct {
	GeneratorCosts
	ShortagePenalty float64 `json:"shortage_penalty"`
	SurplusPenalty  float64 `json:"surplus_penalty"`
	ReservePenalty  float64 `json:"reserve_penalty"`
	LoadBenefit     float64 `json:"load_benefit"`
}

// Penalties returns what is charged for imbalance and missed reserves.
func (c Costs) Penalties() float64 { return c.ShortagePenalty + c.SurplusPenalty + c.ReservePenalty }

// Total returns the objective.
func (c Costs) Total() float64 { return c.Generation() + c.Penalties() - c.LoadBenefit }

// Add adds weight times other.
func (c *Costs) Add(weight float64, other Costs) {
	c.GeneratorCosts.Add(weight, other.GeneratorCosts)
	c.ShortagePenalty += weight * other.ShortagePenalty
	c.SurplusPenalty += weight * other.SurplusPenalty
	c.ReservePenalty += weight * other.ReservePenalty
	c.LoadBenefit += weight * other.LoadBenefit
}

// Periods returns the number of periods in the day.
func (o *Outcome) Periods() int { return hours * minutesPerHour / o.PeriodMinutes }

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

func newOutcome(c *testcase.Case, periodMinutes int) Outcome {
	table := func(rows int) [][]float64 { return make([][]float64, rows) }
	return Outcome{
		PeriodMinutes: periodMinutes, Status: referencemodel.Optimal,
		On: make([][]bool, len(c.Generators)), Power: table(len(c.Generators)), NonDispatchable: table(len(c.NonDispatchable)),
		Fixed: table(len(c.LSEs)), Flexible: table(len(c.LSEs)), Flow: table(len(c.Lines)),
		Price: table(len(c.Buses)), Shortage: table(len(c.Buses)), Surplus: table(len(c.Buses)),
		GeneratorCosts: make([]GeneratorCosts, len(c.Generators)),
	}
}

// add appends the first periods of a solve.
func (o *Outcome) add(c *testcase.Case, p *problem, result *referencemodel.Result, periods int) {
	if o.Gap = max(o.Gap, result.Gap); result.Status != referencemodel.Optimal {
		o.Status = result.Status
	}
	total := 0.0 // AMES lets the probabilities miss 1 a little
	for _, scenario := range p.Scenarios {
		total += scenario.Probability
	}
	expect := func(table [][]float64, scale float64, series func(d *referencemodel.Dispatch, i int) []float64) {
		for i := range table {
			values := make([]float64, periods)
			for s, scenario := range p.Scenarios {
				for t, x := range series(&result.Scenarios[s], i) {
					if t < periods {
						values[t] += scenario.Probability / total * scale * x
					}
				}
			}
			table[i] = append(table[i], values...)
		}
	}
	type dispatch = *referencemodel.Dispatch
	expect(o.Power, c.BaseS, func(d dispatch, g int) []float64 { return d.Units[g].Power })
	expect(o.Flow, c.BaseS, func(d dispatch, l int) []float64 { return d.Lines[l].Flow })
	expect(o.Shortage, c.BaseS, func(d dispatch, b int) []float64 { return d.Buses[b].Shortage })
	expect(o.Surplus, c.BaseS, func(d dispatch, b int) []float64 { return d.Buses[b].Surplus })
	expect(o.Price, 1/(c.BaseS*o.PeriodHours()), func(d dispatch, b int) []float64 { return d.Buses[b].Price })
	expect(o.Flexible, c.BaseS, func(d dispatch, j int) []float64 {
		if j < len(d.Loads) {
			return d.Loads[j]
		}
		return nil
	})
	for g := range o.On {
		o.On[g] = append(o.On[g], result.Scenarios[0].Units[g].On[:periods]...)
	}
	for j := range o.Fixed {
		o.Fixed[j] = append(o.Fixed[j], p.demand[j][:periods]...)
	}
	for i := range o.NonDispatchable {
		o.NonDispatchable[i] = append(o.NonDispatchable[i], p.supply[i][:periods]...)
	}
	for s, scenario := range p.Scenarios {
		scenario.Probability /= total
		for t := range periods {
			o.addCosts(c, scenario, &result.Scenarios[s], t)
		}
	}
}

func (o *Outcome) addCosts(c *testcase.Case, scenario referencemodel.Scenario, d *referencemodel.Dispatch, t int) {
	var costs Costs
	for g := range d.Units {
		u := &d.Units[g]
		unit := GeneratorCosts{Startup: u.StartupCost[t], Shutdown: u.ShutdownCost[t], Production: u.ProductionCost[t]}
		if u.On[t] {
			unit.NoLoad = c.Generators[g].NoLoad * o.PeriodHours()
			unit.MinimumOutput = u.NoLoadCost[t] - unit.NoLoad
		}
		o.GeneratorCosts[g].Add(scenario.Probability, unit)
		costs.GeneratorCosts.Add(1, unit)
	}
	system := scenario.System
	for b, bus := range system.Buses {
		costs.ShortagePenalty += bus.Shortage.Penalty.At(t) * d.Buses[b].Shortage[t]
		costs.SurplusPenalty += bus.Surplus.Penalty.At(t) * d.Buses[b].Surplus[t]
	}
	for r, reserve := range system.Reserves {
		costs.ReservePenalty += reserve.Slack.Penalty.At(t) * (d.Reserves[r].Shortfall[t] + d.Reserves[r].Excess[t])
	}
	for j := range system.Loads {
		costs.LoadBenefit += referencemodel.Interpolate(system.Loads[j].Benefit(t), d.Loads[j][t])
	}
	o.Costs.Add(scenario.Probability, costs)
}
