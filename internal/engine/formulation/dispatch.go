package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// noise is the size below which a value from the solver is taken for 0.
const noise = 1e-9

func clean(value float64) float64 {
	if math.Abs(value) < noise {
		return 0
	}
	return value
}

func valuesOf(series []milp.Expr, x []float64) []float64 {
	values := make([]float64, len(series))
	for t, e := range series {
		values[t] = clean(e.At(x))
	}
	return values
}

// Dispatches reads the quantities and prices of each scenario from the solution of a model for prices. Costs are left out.
func (m *Model) Dispatches(x, duals []float64) []rm.Dispatch {
	var on [][]bool
	if !m.style.Partial {
		on = m.problem.Fleet.Share(m.Schedule(x))
	}
	dispatches := make([]rm.Dispatch, len(m.stages))
	for i, s := range m.stages {
		d := &dispatches[i]
		d.Units = s.readUnits(x, on)
		for _, output := range s.renewables {
			d.Renewables = append(d.Renewables, valuesOf(output, x))
		}
		for _, demand := range s.demands {
			d.Loads = append(d.Loads, valuesOf(demand, x))
		}
		for _, st := range s.stores {
			d.Storage = append(d.Storage, rm.StorageDispatch{
				Charge: valuesOf(st.charge, x), Discharge: valuesOf(st.discharge, x), Level: valuesOf(st.level, x),
			})
		}
		for r := range s.reserves {
			d.Reserves = append(d.Reserves, s.readReserve(r, x, duals, d.Units))
		}
		s.readServices(x, duals, d)
		s.readGrid(x, duals, d)
		s.readOwnLimits(x, duals, d)
	}
	return dispatches
}

func (s *stage) series() []float64 { return make([]float64, s.periods) }

// price turns a dual into a price. It keeps the period's weight, as the replaced programs' duals do.
func (s *stage) price(dual float64) float64 {
	if s.probability == 0 {
		return 0
	}
	return clean(dual / s.probability)
}

// readUnits shares each group's output equally among the members that are on.
func (s *stage) readUnits(x []float64, on [][]bool) []rm.UnitDispatch {
	if s.style.Partial {
		return s.idleUnits()
	}
	units := make([]rm.UnitDispatch, len(s.system.Units))
	for g, c := range s.commitments {
		for _, unit := range c.group.Members {
			u := rm.UnitDispatch{On: on[unit], Power: s.series(), Available: s.series(), Lowest: s.series()}
			for t, isOn := range u.On {
				if isOn {
					count, supply, curve := c.on[t].At(x), s.supplies[g], s.system.Units[unit].Curve(t)
					u.Power[t] = clean(min(max(supply.power[t].At(x)/count, curve.Min()), curve.Max()))
					u.Available[t] = u.Power[t] + max(0, clean(supply.headroom[t].At(x)/count))
					u.Lowest[t] = u.Power[t] - max(0, clean(supply.footroom[t].At(x)/count))
				}
			}
			units[unit] = u
		}
	}
	return units
}

func (s *stage) readReserve(r int, x, duals []float64, units []rm.UnitDispatch) rm.ReserveDispatch {
	reserve, rows := &s.system.Reserves[r], &s.reserves[r]
	d := rm.ReserveDispatch{Shortfall: s.series(), Excess: s.series(), Price: s.series()}
	for t, q := range rows.periods {
		dual := q.price().At(duals)
		d.Shortfall[t], d.Excess[t], d.Price[t] = max(0, clean(q.shortfall.At(x))), max(0, clean(q.excess.At(x))), s.price(dual)
		if s.problem.plans[s.index].split[r] {
			miss := trimAvailable(reserve, t, s.leastSupply(r, t).At(x), units)
			d.Shortfall[t], d.Excess[t] = min(d.Shortfall[t], max(0, -miss)), min(d.Excess[t], max(0, miss))
		}
	}
	if reserve.Measure == rm.HeadroomShare {
		d.Shares = s.readShares(r, x, units)
	}
	return d
}

// trimAvailable counts just as much headroom as a split equation needs. It returns how far the sum is then over the
// requirement.
func trimAvailable(reserve *rm.Reserve, t int, least float64, units []rm.UnitDispatch) float64 {
	headroom := 0.0
	for _, unit := range reserve.Units {
		headroom += units[unit].Available[t] - units[unit].Power[t]
	}
	needed := reserve.Requirement.At(t) - least
	counted := min(max(needed, 0), headroom)
	if counted < headroom {
		for _, unit := range reserve.Units {
			u := &units[unit]
			u.Available[t] = u.Power[t] + (u.Available[t]-u.Power[t])*counted/headroom
		}
	}
	return counted - needed
}

func (s *stage) readShares(r int, x []float64, units []rm.UnitDispatch) [][]float64 {
	byUnit := make([][]float64, len(units))
	for i, g := range s.reserves[r].groups {
		c := s.commitments[g]
		for _, unit := range c.group.Members {
			byUnit[unit] = s.series()
			for t, q := range s.reserves[r].periods {
				if units[unit].On[t] {
					byUnit[unit][t] = max(0, clean(q.shares[i].At(x)/c.on[t].At(x)))
				}
			}
		}
	}
	var shares [][]float64
	for _, unit := range s.system.Reserves[r].Units {
		shares = append(shares, byUnit[unit])
	}
	return shares
}
