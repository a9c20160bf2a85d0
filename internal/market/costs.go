package market

import (
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// GeneratorCosts are what running costs, as offered.
type GeneratorCosts struct {
	Startup       float64 `json:"startup"`
	Shutdown      float64 `json:"shutdown"`
	NoLoad        float64 `json:"no_load"`
	MinimumOutput float64 `json:"minimum_output"`
	Production    float64 `json:"production"` // above minimum output, and all of a renewable's or a store's
	Services      float64 `json:"services,omitempty"`
}

// Generation returns the sum.
func (c GeneratorCosts) Generation() float64 {
	return c.Startup + c.Shutdown + c.NoLoad + c.MinimumOutput + c.Production + c.Services
}

// Add adds weight times other.
func (c *GeneratorCosts) Add(weight float64, other GeneratorCosts) {
	c.Startup += weight * other.Startup
	c.Shutdown += weight * other.Shutdown
	c.NoLoad += weight * other.NoLoad
	c.MinimumOutput += weight * other.MinimumOutput
	c.Production += weight * other.Production
	c.Services += weight * other.Services
}

// Costs are the terms of the objective.
type Costs struct {
	GeneratorCosts
	ShortagePenalty float64 `json:"shortage_penalty"`
	SurplusPenalty  float64 `json:"surplus_penalty"`
	ReservePenalty  float64 `json:"reserve_penalty"`
	LoadBenefit     float64 `json:"load_benefit"`
	Transfer        float64 `json:"transfer,omitempty"`
	OverflowPenalty float64 `json:"overflow_penalty,omitempty"`
	LimitPenalty    float64 `json:"limit_penalty,omitempty"`
}

// Penalties returns what is charged for broken soft constraints.
func (c Costs) Penalties() float64 {
	return c.ShortagePenalty + c.SurplusPenalty + c.ReservePenalty + c.OverflowPenalty + c.LimitPenalty
}

// Total returns the objective.
func (c Costs) Total() float64 { return c.Generation() + c.Transfer + c.Penalties() - c.LoadBenefit }

// Add adds weight times other.
func (c *Costs) Add(weight float64, other Costs) {
	c.GeneratorCosts.Add(weight, other.GeneratorCosts)
	c.ShortagePenalty += weight * other.ShortagePenalty
	c.SurplusPenalty += weight * other.SurplusPenalty
	c.ReservePenalty += weight * other.ReservePenalty
	c.LoadBenefit += weight * other.LoadBenefit
	c.Transfer += weight * other.Transfer
	c.OverflowPenalty += weight * other.OverflowPenalty
	c.LimitPenalty += weight * other.LimitPenalty
}

// addCosts adds the costs of one scenario's period. A solve's own totals would include its look-ahead.
func (o *Outcome) addCosts(r *Roster, scenario referencemodel.Scenario, d *referencemodel.Dispatch, t int) {
	var costs Costs
	seller := 0
	book := func(own GeneratorCosts) {
		o.GeneratorCosts[seller].Add(scenario.Probability, own)
		costs.GeneratorCosts.Add(1, own)
		seller++
	}
	system := scenario.System
	for g := range d.Units {
		u := &d.Units[g]
		unit := GeneratorCosts{Startup: u.StartupCost[t], Shutdown: u.ShutdownCost[t], Production: u.ProductionCost[t], Services: vector.At(u.ServiceCost, t)}
		if u.On[t] {
			unit.NoLoad = r.Generators[g].NoLoad * o.PeriodHours()
			unit.MinimumOutput = u.NoLoadCost[t] - unit.NoLoad
		}
		book(unit)
	}
	for i, output := range d.Renewables {
		book(GeneratorCosts{Production: system.Renewables[i].Cost.At(t) * output[t]})
	}
	for i := range d.Storage {
		store, run := &system.Storage[i], &d.Storage[i]
		own := GeneratorCosts{Production: store.Charge.Cost.At(t)*run.Charge[t] + store.Discharge.Cost.At(t)*run.Discharge[t]}
		for k, award := range run.Awards {
			own.Services += store.Offers[k].Cost.At(t) * award.Amount[t]
		}
		book(own)
	}
	for b, bus := range system.Buses {
		costs.ShortagePenalty += bus.Shortage.Penalty.At(t) * d.Buses[b].Shortage[t]
		costs.SurplusPenalty += bus.Surplus.Penalty.At(t) * d.Buses[b].Surplus[t]
	}
	for i, reserve := range system.Reserves {
		costs.ReservePenalty += reserve.Slack.Penalty.At(t) * (d.Reserves[i].Shortfall[t] + d.Reserves[i].Excess[t])
	}
	for i, requirement := range system.Requirements {
		costs.ReservePenalty += requirement.Shortfall.Penalty.At(t) * d.Requirements[i].Shortfall[t]
	}
	for j := range system.Loads {
		costs.LoadBenefit += referencemodel.Interpolate(system.Loads[j].Benefit(t), d.Loads[j][t])
	}
	addGridCosts(&costs, system, d, t)
	o.Costs.Add(scenario.Probability, costs)
}

// addGridCosts leaves out limits over several periods, whose misses only the rules can tell.
func addGridCosts(costs *Costs, system *referencemodel.System, d *referencemodel.Dispatch, t int) {
	for l := range system.Lines {
		line := &system.Lines[l]
		if costs.OverflowPenalty += line.Overflow.Penalty.At(t) * vector.At(d.Lines[l].Overflow, t); line.DC != nil {
			costs.Transfer += line.DC.Cost.At(t) * d.Lines[l].Flow[t]
		}
	}
	for _, overload := range d.Overloads {
		if overload.Period == t {
			costs.OverflowPenalty += system.Lines[overload.Line].EmergencyOverflow.Penalty.At(t) * overload.Amount
		}
	}
	for i, limit := range system.Limits {
		if limit.Span <= 1 {
			costs.LimitPenalty += limit.Slack.Penalty.At(t) * (d.Limits[i].Shortfall[t] + d.Limits[i].Excess[t])
		}
	}
}
