package pricing

import rm "github.com/eca-solver/eca/referencemodel"

// addCosts evaluates eq. (1) at a dispatch.
func addCosts(system *rm.System, d *rm.Dispatch) {
	for i := range system.Units {
		addUnitCosts(system, &system.Units[i], &d.Units[i])
	}
	for t := range system.Periods {
		var commitment, dispatch rm.Costs
		for i := range d.Units {
			u := &d.Units[i]
			commitment.NoLoad += u.NoLoadCost[t]
			commitment.Startup += u.StartupCost[t]
			commitment.Shutdown += u.ShutdownCost[t]
			dispatch.Production += u.ProductionCost[t]
		}
		addResourceCosts(system, d, t, &dispatch)
		addPenalties(system, d, t, &dispatch)
		addServiceCosts(system, d, t, &dispatch)
		d.Costs.Add(system.CommitmentWeight(t), commitment)
		d.Costs.Add(system.DispatchWeight(t), dispatch)
	}
	addBreaches(system, d)
}

func addUnitCosts(system *rm.System, unit *rm.Unit, d *rm.UnitDispatch) {
	for _, series := range []*[]float64{&d.NoLoadCost, &d.ProductionCost, &d.StartupCost, &d.ShutdownCost} {
		*series = make([]float64, system.Periods)
	}
	wasOn, periodsOff := unit.Initial.On, unit.Initial.Periods
	for t, on := range d.On {
		switch curve := unit.Curve(t); {
		case on:
			d.NoLoadCost[t], d.ProductionCost[t] = curve.Base, rm.Interpolate(curve.Points, d.Power[t])
			if system.ExactCosts && curve.Exact != nil {
				d.ProductionCost[t] = curve.Exact.At(d.Power[t])
			}
			if !wasOn {
				d.StartupCost[t] = unit.StartupCost(periodsOff)
			}
		case wasOn:
			d.ShutdownCost[t], periodsOff = unit.ShutdownCost, 1
		default:
			periodsOff++
		}
		wasOn = on
	}
}

func addResourceCosts(system *rm.System, d *rm.Dispatch, t int, costs *rm.Costs) {
	for i, output := range d.Renewables {
		costs.Production += system.Renewables[i].Cost.At(t) * output[t]
	}
	for i, demand := range d.Loads {
		costs.LoadBenefit += rm.Interpolate(system.Loads[i].Benefit(t), demand[t])
	}
	for i, store := range d.Storage {
		data := &system.Storage[i]
		costs.Storage += data.Charge.Cost.At(t)*store.Charge[t] + data.Discharge.Cost.At(t)*store.Discharge[t]
	}
}

func addPenalties(system *rm.System, d *rm.Dispatch, t int, costs *rm.Costs) {
	for b := range d.Buses {
		costs.ShortagePenalty += system.Buses[b].Shortage.Penalty.At(t) * d.Buses[b].Shortage[t]
		costs.SurplusPenalty += system.Buses[b].Surplus.Penalty.At(t) * d.Buses[b].Surplus[t]
	}
	for l := range d.Lines {
		costs.OverflowPenalty += system.Lines[l].Overflow.Penalty.At(t) * d.Lines[l].Overflow[t]
	}
	for r, reserve := range d.Reserves {
		costs.ReservePenalty += system.Reserves[r].Slack.Penalty.At(t) * (reserve.Shortfall[t] + reserve.Excess[t])
	}
}

func addServiceCosts(system *rm.System, d *rm.Dispatch, t int, costs *rm.Costs) {
	for i := range d.Units {
		unit, u := &system.Units[i], &d.Units[i]
		if len(unit.Offers) == 0 && unit.Regulation == nil {
			continue
		}
		cost := awardCost(unit.Offers, u.Awards, t)
		if unit.Regulation != nil && u.Regulating[t] {
			cost += unit.Regulation.Cost.At(t)
		}
		u.ServiceCost = append(u.ServiceCost[:t], cost)
		costs.Services += cost
	}
	for i := range d.Storage {
		costs.Services += awardCost(system.Storage[i].Offers, d.Storage[i].Awards, t)
	}
	for l := range d.Lines {
		if dc := system.Lines[l].DC; dc != nil {
			costs.Transfer += dc.Cost.At(t) * d.Lines[l].Flow[t]
		}
	}
	for r := range d.Requirements {
		costs.ReservePenalty += system.Requirements[r].Shortfall.Penalty.At(t) * d.Requirements[r].Shortfall[t]
	}
}

func awardCost(offers []rm.Offer, awards []rm.Award, t int) (cost float64) {
	for k, offer := range offers {
		cost += offer.Cost.At(t) * awards[k].Amount[t]
	}
	return cost
}

// addBreaches adds the penalties that are not kept by period.
func addBreaches(system *rm.System, d *rm.Dispatch) {
	for i, l := range d.Limits {
		for k, w := range system.Limits[i].Windows(system.Periods) {
			d.Costs.LimitPenalty += system.DispatchWeight(w.First) * system.Limits[i].Slack.Penalty.At(w.First) * (l.Shortfall[k] + l.Excess[k])
		}
	}
	for _, o := range d.Overloads {
		d.Costs.OverflowPenalty += system.DispatchWeight(o.Period) * system.Lines[o.Line].EmergencyOverflow.Penalty.At(o.Period) * o.Amount
	}
}
