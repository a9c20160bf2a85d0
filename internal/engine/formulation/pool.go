package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Only returns the problem with some of its groups. The others can enter a model with pools by [Model.AddOffer].
func (p *Problem) Only(groups []*fleet.Group) *Problem {
	only := *p
	only.Fleet = &fleet.Fleet{Periods: p.Fleet.Periods, Groups: groups}
	return &only
}

// addPools gathers all that is sold at a bus in one row, so that no unit or store enters a row of the network.
func (s *stage) addPools() {
	if !s.style.Pools {
		return
	}
	sells := make([]bool, len(s.system.Buses))
	for i := range s.system.Units {
		sells[s.system.Units[i].Bus] = true
	}
	for i := range s.system.Storage {
		sells[s.system.Storage[i].Bus] = true
	}
	for _, injections := range s.injections {
		pools := slices.Repeat([]milp.Row{noRow}, len(sells))
		for bus, injection := range injections {
			if sells[bus] {
				injections[bus] = s.between(-milp.Inf, milp.Inf)
				pools[bus] = s.Row().Plus(1, injection).Plus(-1, injections[bus]).Equal(0)
			}
		}
		s.pools = append(s.pools, pools)
	}
}

// outlet returns the row that output at a bus enters, in a model with pools or a market.
func (s *stage) outlet(bus, t int) milp.Row {
	if s.style.Pools {
		return s.pools[t][bus]
	}
	return s.grid.periods[t].balances[s.grid.at(t).IslandOf(bus)]
}

// Trades returns the rows of a model with pools that units and stores share. All their other rows are their own.
func (m *Model) Trades() []milp.Row {
	network := make([]bool, m.Rows())
	var rows []milp.Row
	for _, s := range m.stages {
		for t, period := range s.grid.periods {
			rows = append(rows, s.pools[t]...)
			for _, row := range period.balances {
				network[row] = true
			}
			for _, l := range period.limits {
				network[l.row] = true
			}
		}
		if s.grid.form == Angles {
			rows = s.appendOwnLimits(rows, true) // which are not among the couplings
		}
	}
	return slices.DeleteFunc(append(rows, m.Couplings()...), func(row milp.Row) bool { return row == noRow || network[row] })
}

// PoolTariff is like [Model.Tariff] for a model with pools, and needs only the duals of its trades.
func (m *Model) PoolTariff(duals []float64) *Tariff {
	tariff := &Tariff{model: m, duals: duals, buses: make([][][]float64, len(m.stages))}
	for i, s := range m.stages {
		for _, pools := range s.pools {
			prices := make([]float64, len(pools))
			for bus, row := range pools {
				if row != noRow {
					prices[bus] = duals[row]
				}
			}
			tariff.buses[i] = append(tariff.buses[i], prices)
		}
	}
	return tariff
}

// DualsOf returns duals for the trades of a model with pools, from the prices in dispatches.
func (m *Model) DualsOf(dispatches []rm.Dispatch) []float64 {
	duals := make([]float64, m.Rows())
	for i, s := range m.stages {
		d := &dispatches[i]
		for t, pools := range s.pools {
			for bus, row := range pools {
				if row != noRow {
					duals[row] = s.probability * d.Buses[bus].BalanceDual[t]
				}
			}
			for r := range s.reserves {
				q, price := &s.reserves[r].periods[t], s.probability*d.Reserves[r].Price[t]
				if price < 0 && q.overRow != noRow {
					duals[q.overRow] = price
				} else {
					duals[q.row] = price
				}
			}
			for r, p := range s.purchases {
				duals[p.rows[t]] = s.probability * d.Requirements[r].ShadowPrice[t]
			}
		}
		for l, limit := range s.ownLimits {
			for k, row := range limit.rows {
				duals[row] = -s.probability * d.Limits[l].Price[k]
			}
		}
	}
	return duals
}

// An Owner is the group or the store that a column belongs to. The other index is -1, or both are.
type Owner struct{ Group, Store int }

// Nobody owns the columns of the network, the slacks, the renewables and the loads.
var Nobody = Owner{none, none}

// Owners returns the owner of each column. Some of an owner's columns may be known only by the rows that they share.
func (m *Model) Owners() []Owner {
	owners := slices.Repeat([]Owner{Nobody}, m.Cols())
	for g, account := range m.accounts {
		for _, cols := range account.cols {
			for col := cols[0]; col < cols[1]; col++ {
				owners[col].Group = g
			}
		}
	}
	for _, s := range m.stages {
		for i, st := range s.stores {
			for _, flow := range slices.Concat(st.charge, st.discharge, st.level, slices.Concat(st.awards...)) {
				for _, term := range flow.Terms {
					owners[term.Col].Store = i
				}
			}
		}
	}
	return owners
}

// idleUnits stands in for the units of a model with [Style.Partial].
func (s *stage) idleUnits() []rm.UnitDispatch {
	zeros := s.series()
	return slices.Repeat([]rm.UnitDispatch{{On: make([]bool, s.periods), Power: zeros, Available: zeros, Lowest: zeros}}, len(s.system.Units))
}

// priceOffers gives those units awards of nothing, at their prices.
func (s *stage) priceOffers(duals []float64, units []rm.UnitDispatch) {
	for i := range units {
		for _, offer := range s.system.Units[i].Offers {
			units[i].Awards = append(units[i].Awards, s.newAward(fleet.RequirementsOf(s.system, offer.Product, s.system.Units[i].Zones), duals))
		}
	}
}
