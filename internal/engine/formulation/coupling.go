package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// An account finds a group's own costs in the objective.
type account struct {
	offset float64
	cols   [][2]int // half-open ranges
}

// book charges what build adds to the objective to a group's account.
func (m *Model) book(group int, build func()) {
	offset, first := m.Offset, m.Cols()
	m.Offset = 0
	build()
	a := &m.accounts[group]
	a.offset, a.cols = a.offset+m.Offset, append(a.cols, [2]int{first, m.Cols()})
	m.Offset += offset
}

// Separable reports whether every unit's answer to prices is a convex problem once its commitment is given.
func (p *Problem) Separable() bool {
	for s := range p.Scenarios {
		for _, g := range p.Fleet.Groups {
			for t := range g.States {
				if !g.Envelopes[s].Periods[t].Convex() {
					return false
				}
			}
		}
	}
	return true
}

// Market returns a model of everything but the units and, at first, the line limits. The units' offers enter its rows
// through [Model.AddOffer]. It returns nil unless the network is written in shift factors.
func (p *Problem) Market() *Model {
	for _, g := range p.grids {
		if g.form != ShiftFactors {
			return nil
		}
	}
	return p.Build(nil, Style{AllSlacks: true, market: true})
}

// addSales gives a market a column for what the units at each bus sell, which is held at 0. So a limit that
// [Model.Separate] adds has their shift factors.
func (s *stage) addSales() {
	const mostBuses = 300 // On more, the rows of limits would be too long to price.
	if !s.style.market || len(s.system.Lines) == 0 || len(s.system.Buses) > mostBuses {
		return
	}
	for t := range s.periods {
		sales := make([]milp.Col, len(s.system.Buses))
		for bus := range sales {
			sales[bus] = s.Continuous(0, 0, 0)
			s.injections[t][bus].Add(1, milp.Var(sales[bus]))
		}
		s.sales = append(s.sales, sales)
	}
}

// HasSales reports whether a market can be given limits.
func (m *Model) HasSales() bool {
	return !slices.ContainsFunc(m.stages, func(s *stage) bool { return s.sales == nil })
}

// AddSales adds a whole group's power, by scenario and period, to a point of a market.
func (m *Model) AddSales(g *fleet.Group, offers [][]fleet.Offer, x []float64) {
	for i, s := range m.stages {
		bus, size := s.system.Units[g.Members[0]].Bus, float64(g.Size())
		for t, offer := range offers[i] {
			if x[s.sales[t][bus]] += size * offer.Power; offer.Extras != nil {
				x[s.sales[t][bus]] += size * offer.Extras.Switching
			}
		}
	}
}

// A Tariff is what a model's duals pay the units.
type Tariff struct {
	model   *Model
	duals   []float64
	buses   [][][]float64   // by scenario, period and bus
	bonuses [][]fleet.Bonus // by group and period, or nil
}

// Tariff returns the prices that go with the duals of the model's rows.
func (m *Model) Tariff(duals []float64) *Tariff {
	tariff := &Tariff{model: m, duals: duals, buses: make([][][]float64, len(m.stages)), bonuses: m.bonuses(duals)}
	for i, s := range m.stages {
		for t := range s.periods {
			tariff.buses[i] = append(tariff.buses[i], s.busPrices(duals, t))
		}
	}
	return tariff
}

// Prices fills in, by scenario and period, what a group earns for each unit of its offer.
func (tariff *Tariff) Prices(g *fleet.Group, prices [][]fleet.Offer) {
	for i, s := range tariff.model.stages {
		bus, services := s.system.Units[g.Members[0]].Bus, g.Envelopes[i].Services
		if clear(prices[i]); services != nil {
			services.Attach(prices[i])
		}
		for t := range s.periods {
			price := &prices[i][t]
			if price.Power = tariff.buses[i][t][bus]; services != nil {
				s.priceExtras(services, tariff.duals, t, price.Power, price)
			}
			for _, r := range g.Envelopes[i].Reserves {
				if competes(services, r) {
					continue
				}
				q := &s.reserves[r].periods[t]
				price.Add(tariff.duals[q.row], weights(s.system.Reserves[r].Measure))
				if s.system.Reserves[r].BacksSwitching && services != nil {
					price.Extras.Switching -= tariff.duals[q.row]
				}
				if q.overRow != noRow {
					price.Power += tariff.duals[q.overRow]
				}
			}
		}
	}
}

// Bonuses returns what quotas pay a group, by period, or nil.
func (tariff *Tariff) Bonuses(group int) []fleet.Bonus {
	if tariff.bonuses == nil {
		return nil
	}
	return tariff.bonuses[group]
}

// weights says how much each part of an offer counts in a reserve.
func weights(measure rm.Measure) fleet.Offer {
	switch measure {
	case rm.Available:
		return fleet.Offer{Power: 1, Headroom: 1}
	case rm.Lowest:
		return fleet.Offer{Power: 1, Footroom: -1}
	}
	return fleet.Offer{Headroom: 1}
}

// AddOffer adds a whole group's offer, by scenario and period, to the activities of a market's rows.
func (m *Model) AddOffer(g *fleet.Group, offers [][]fleet.Offer, activities []float64) {
	for i, s := range m.stages {
		bus, services, size := s.system.Units[g.Members[0]].Bus, g.Envelopes[i].Services, float64(g.Size())
		for t, offer := range offers[i] {
			balance := s.outlet(bus, t)
			if activities[balance] += size * offer.Power; offer.Extras != nil {
				activities[balance] += size * offer.Extras.Switching
				s.addExtras(services, t, size, offer, activities)
			}
			for _, r := range g.Envelopes[i].Reserves {
				if competes(services, r) {
					continue
				}
				q := &s.reserves[r].periods[t]
				activities[q.row] += size * offer.Dot(weights(s.system.Reserves[r].Measure))
				if s.system.Reserves[r].BacksSwitching && offer.Extras != nil {
					activities[q.row] -= size * offer.Extras.Switching
				}
				if q.overRow != noRow {
					activities[q.overRow] += size * offer.Power
				}
			}
		}
	}
}

// Balances returns the rows of eq. (14) in a scenario and period.
func (m *Model) Balances(scenario, t int) []milp.Row {
	return m.stages[scenario].grid.periods[t].balances
}

// HeadroomRows returns the rows of a scenario and period that ask for headroom from all units on one island. Each, plus
// the balance, asks only for committed capacity.
func (m *Model) HeadroomRows(scenario, t int) (rows []milp.Row) {
	s := m.stages[scenario]
	for r, reserve := range s.system.Reserves {
		if len(s.grid.periods[t].balances) == 1 && reserve.Sense == rm.AtLeast && len(reserve.Units) == len(s.system.Units) &&
			(reserve.Measure == rm.Headroom || reserve.Measure == rm.HeadroomShare) {
			rows = append(rows, s.reserves[r].periods[t].row)
		}
	}
	return rows
}

// Loss returns a group's cost at x less what it earns at the prices.
func (m *Model) Loss(group int, x []float64, prices [][]fleet.Offer) float64 {
	loss := m.accounts[group].offset
	for _, cols := range m.accounts[group].cols {
		for col := cols[0]; col < cols[1]; col++ {
			loss += m.Cost[col] * x[col]
		}
	}
	for i, s := range m.stages {
		supply := s.supplies[group]
		for t, price := range prices[i] {
			loss -= price.Dot(fleet.Offer{
				Power: supply.power[t].At(x), Headroom: supply.headroom[t].At(x), Footroom: supply.footroom[t].At(x), Extras: s.extrasAt(group, t, x),
			})
		}
	}
	return loss
}
