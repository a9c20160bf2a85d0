package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// Cost works out what a dispatch costs, eq. (1), whether or not it is feasible. It sets d.Costs and each unit's costs.
// It needs the same series as [Violations].
func Cost(s *referencemodel.System, d *referencemodel.Dispatch) error {
	if err := scheduleShape(s, d); err != nil {
		return err
	}
	d.Costs = referencemodel.Costs{}
	for g := range s.Units {
		unitCosts(s, &s.Units[g], &d.Units[g])
		serviceCosts(s, &s.Units[g], &d.Units[g])
	}
	for t := range s.Periods {
		d.Costs.Add(s.CommitmentWeight(t), commitmentCosts(d, t))
		d.Costs.Add(s.DispatchWeight(t), dispatchCosts(s, d, t))
		d.Costs.Add(s.DispatchWeight(t), marketCosts(s, d, t))
	}
	d.Costs.Add(1, breachCosts(s, d))
	return nil
}

// unitCosts follows eqs. (26) to (30) and (49) to (58).
func unitCosts(s *referencemodel.System, u *referencemodel.Unit, d *referencemodel.UnitDispatch) {
	d.NoLoadCost, d.ProductionCost = make([]float64, s.Periods), make([]float64, s.Periods)
	d.StartupCost, d.ShutdownCost = make([]float64, s.Periods), make([]float64, s.Periods)
	wasOn, periodsOff := u.Initial.On, u.Initial.Periods
	for t, on := range d.On {
		switch {
		case on && !wasOn:
			d.StartupCost[t] = u.StartupCost(periodsOff)
		case wasOn && !on:
			d.ShutdownCost[t], periodsOff = u.ShutdownCost, 0
		}
		if curve := u.Curve(t); on {
			d.NoLoadCost[t] = curve.Base
			d.ProductionCost[t] = referencemodel.Interpolate(curve.Points, d.Power[t])
			if s.ExactCosts && curve.Exact != nil {
				d.ProductionCost[t] = curve.Exact.At(d.Power[t])
			}
		}
		wasOn = on
		periodsOff++
	}
}

func commitmentCosts(d *referencemodel.Dispatch, t int) (c referencemodel.Costs) {
	for g := range d.Units {
		c.NoLoad += d.Units[g].NoLoadCost[t]
		c.Startup += d.Units[g].StartupCost[t]
		c.Shutdown += d.Units[g].ShutdownCost[t]
	}
	return c
}

func dispatchCosts(s *referencemodel.System, d *referencemodel.Dispatch, t int) (c referencemodel.Costs) {
	for g := range d.Units {
		c.Production += d.Units[g].ProductionCost[t]
	}
	for i, output := range d.Renewables {
		c.Production += s.Renewables[i].Cost.At(t) * output[t]
	}
	for i, demand := range d.Loads {
		c.LoadBenefit += referencemodel.Interpolate(s.Loads[i].Benefit(t), demand[t])
	}
	for i, store := range d.Storage {
		c.Storage += s.Storage[i].Charge.Cost.At(t)*store.Charge[t] + s.Storage[i].Discharge.Cost.At(t)*store.Discharge[t]
	}
	for i := range d.Buses {
		c.ShortagePenalty += s.Buses[i].Shortage.Penalty.At(t) * optional(d.Buses[i].Shortage, t)
		c.SurplusPenalty += s.Buses[i].Surplus.Penalty.At(t) * optional(d.Buses[i].Surplus, t)
	}
	for i := range d.Lines {
		c.OverflowPenalty += s.Lines[i].Overflow.Penalty.At(t) * optional(d.Lines[i].Overflow, t)
	}
	for i, r := range d.Reserves {
		c.ReservePenalty += s.Reserves[i].Slack.Penalty.At(t) * (optional(r.Shortfall, t) + optional(r.Excess, t))
	}
	return c
}

// reportedCosts compares every cost in a dispatch with what its schedule costs.
func reportedCosts(s *referencemodel.System, d *referencemodel.Dispatch) error {
	fresh := *d
	fresh.Units = slices.Clone(d.Units)
	if err := Cost(s, &fresh); err != nil {
		return err
	}
	for g, given := range d.Units {
		want := &fresh.Units[g]
		for _, kind := range []struct {
			name        string
			given, want []float64
		}{
			{"no-load", given.NoLoadCost, want.NoLoadCost}, {"production", given.ProductionCost, want.ProductionCost},
			{"start-up", given.StartupCost, want.StartupCost}, {"shut-down", given.ShutdownCost, want.ShutdownCost},
			{"service", given.ServiceCost, want.ServiceCost},
		} {
			for t, cost := range kind.want {
				if !sameMoney(kind.given[t], cost, math.Abs(cost)) {
					return fmt.Errorf("period %d: the %s cost of %s is given as %.12g, but is %.12g",
						t+1, kind.name, named("unit", s.Units[g].Name, g), kind.given[t], cost)
				}
			}
		}
	}
	return sameCosts(d.Costs, fresh.Costs)
}

type costKind struct {
	name   string
	amount float64
}

func kinds(c referencemodel.Costs) []costKind {
	return []costKind{
		{"no-load cost", c.NoLoad}, {"production cost", c.Production}, {"start-up cost", c.Startup},
		{"shut-down cost", c.Shutdown}, {"storage cost", c.Storage}, {"benefit of flexible load", c.LoadBenefit},
		{"shortage penalty", c.ShortagePenalty}, {"surplus penalty", c.SurplusPenalty},
		{"reserve penalty", c.ReservePenalty}, {"overflow penalty", c.OverflowPenalty},
		{"cost of services", c.Services}, {"cost of transfers", c.Transfer}, {"limit penalty", c.LimitPenalty},
	}
}

// turnover is the size of the terms of the objective, which may cancel.
func turnover(c referencemodel.Costs) (size float64) {
	for _, kind := range kinds(c) {
		size += math.Abs(kind.amount)
	}
	return size
}

func sameCosts(given, want referencemodel.Costs) error {
	reported := kinds(given)
	for i, kind := range kinds(want) {
		if !sameMoney(reported[i].amount, kind.amount, math.Abs(kind.amount)) {
			return fmt.Errorf("the %s is given as %.12g, but is %.12g", kind.name, reported[i].amount, kind.amount)
		}
	}
	return nil
}

func serviceCosts(s *referencemodel.System, u *referencemodel.Unit, d *referencemodel.UnitDispatch) {
	if d.ServiceCost = nil; len(u.Offers) == 0 && u.Regulation == nil {
		return
	}
	d.ServiceCost = make([]float64, s.Periods)
	for t := range d.ServiceCost {
		if d.ServiceCost[t] = awardCosts(u.Offers, d.Awards, t); u.Regulation != nil && d.Regulating[t] {
			d.ServiceCost[t] += u.Regulation.Cost.At(t)
		}
	}
}

func awardCosts(offers []referencemodel.Offer, awards []referencemodel.Award, t int) (cost float64) {
	for k := range offers {
		cost += offers[k].Cost.At(t) * awards[k].Amount[t]
	}
	return cost
}

// marketCosts are those of products and DC lines.
func marketCosts(s *referencemodel.System, d *referencemodel.Dispatch, t int) (c referencemodel.Costs) {
	for g := range d.Units {
		c.Services += optional(d.Units[g].ServiceCost, t)
	}
	for i := range d.Storage {
		c.Services += awardCosts(s.Storage[i].Offers, d.Storage[i].Awards, t)
	}
	for i := range d.Requirements {
		c.ReservePenalty += s.Requirements[i].Shortfall.Penalty.At(t) * optional(d.Requirements[i].Shortfall, t)
	}
	for i := range d.Lines {
		if dc := s.Lines[i].DC; dc != nil {
			c.Transfer += dc.Cost.At(t) * d.Lines[i].Flow[t]
		}
	}
	return c
}

// breachCosts are the weighted penalties that do not go by period: of limits, and of overloads after outages.
func breachCosts(s *referencemodel.System, d *referencemodel.Dispatch) (c referencemodel.Costs) {
	for i, l := range d.Limits {
		for k, w := range s.Limits[i].Windows(s.Periods) {
			c.LimitPenalty += s.DispatchWeight(w.First) * s.Limits[i].Slack.Penalty.At(w.First) * (optional(l.Shortfall, k) + optional(l.Excess, k))
		}
	}
	for _, o := range d.Overloads {
		c.OverflowPenalty += s.DispatchWeight(o.Period) * s.Lines[o.Line].EmergencyOverflow.Penalty.At(o.Period) * o.Amount
	}
	return c
}
