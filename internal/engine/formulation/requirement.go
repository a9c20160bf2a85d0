package formulation

import (
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A purchase is one of the system's Requirements, by period.
type purchase struct {
	rows      []milp.Row
	shortfall []milp.Expr
	nested    []int // the requirements whose amounts and shortfalls are in its rows, itself included
}

// addRequirements writes (S6).
func (s *stage) addRequirements() {
	requirements := s.system.Requirements
	s.purchases = make([]purchase, len(requirements))
	for i := range requirements {
		p, r := &s.purchases[i], &requirements[i]
		for k, other := range requirements {
			if other.Zone == r.Zone && s.system.Counts(r, other.Product) {
				p.nested = append(p.nested, k)
			}
		}
		for t := range s.periods {
			p.shortfall = append(p.shortfall, s.slack(r.Shortfall, t))
		}
	}
	for t := 0; t < s.periods && len(requirements) > 0; t++ {
		for i, awarded := range s.awarded(t) {
			p, row, needed := &s.purchases[i], s.Row().Plus(1, awarded), 0.0
			for _, k := range p.nested {
				row.Plus(1, s.purchases[k].shortfall[t])
				needed += requirements[k].Amount.At(t)
			}
			p.rows = append(p.rows, row.AtLeast(needed))
		}
	}
}

// awarded returns the awards that count in each requirement.
func (s *stage) awarded(t int) []milp.Expr {
	sums := make([]milp.Expr, len(s.purchases))
	for g, supply := range s.supplies {
		for k := range supply.online {
			for _, r := range s.services(g).Bids[k].Requirements {
				sums[r].Add(1, supply.online[k][t])
				sums[r].Add(1, supply.offline[k][t])
			}
		}
	}
	for i, st := range s.stores {
		for k, award := range st.awards {
			for _, r := range s.storeRequirements(i, k) {
				sums[r].Add(1, award[t])
			}
		}
	}
	return sums
}

func (s *stage) services(group int) *fleet.Services {
	return s.commitments[group].group.Envelopes[s.index].Services
}

func (s *stage) storeRequirements(store, offer int) []int {
	data := &s.system.Storage[store]
	return fleet.RequirementsOf(s.system, data.Offers[offer].Product, data.Zones)
}

// awardDual is what one more unit in each of the requirements is worth to the objective.
func (s *stage) awardDual(requirements []int, duals []float64, t int) (sum float64) {
	for _, r := range requirements {
		sum += duals[s.purchases[r].rows[t]]
	}
	return sum
}

func (s *stage) newAward(requirements []int, duals []float64) rm.Award {
	award := rm.Award{Amount: s.series(), Price: s.series()}
	for t := range award.Price {
		award.Price[t] = s.price(s.awardDual(requirements, duals, t))
	}
	return award
}

// readServices fills in the awards, switching power and requirements of a dispatch that has its units and stores.
func (s *stage) readServices(x, duals []float64, d *rm.Dispatch) {
	if s.style.Partial {
		s.priceOffers(duals, d.Units)
	}
	for g, c := range s.commitments {
		for _, unit := range c.group.Members {
			if s.services(g) != nil && !s.style.Partial {
				s.readUnitServices(g, x, duals, &d.Units[unit])
			}
		}
	}
	for i, st := range s.stores {
		for k, amounts := range st.awards {
			award := s.newAward(s.storeRequirements(i, k), duals)
			award.Amount = valuesOf(amounts, x)
			d.Storage[i].Awards = append(d.Storage[i].Awards, award)
		}
	}
	for i, p := range s.purchases {
		d.Requirements = append(d.Requirements, rm.RequirementDispatch{
			Supplied: s.supplied(&s.system.Requirements[i], d), Shortfall: valuesOf(p.shortfall, x), Price: s.series(), ShadowPrice: s.series(),
		})
	}
	for i, p := range s.purchases {
		for t, row := range p.rows {
			d.Requirements[i].ShadowPrice[t] = s.price(duals[row])
			for _, k := range p.nested {
				d.Requirements[k].Price[t] += s.price(duals[row])
			}
		}
	}
}

// readUnitServices shares a group's awards equally among the members in the same state.
func (s *stage) readUnitServices(g int, x, duals []float64, u *rm.UnitDispatch) {
	c, supply, services := s.commitments[g], s.supplies[g], s.services(g)
	for k, bid := range services.Bids {
		award := s.newAward(bid.Requirements, duals)
		for t, on := range u.On {
			amount, members := supply.online[k][t], c.on[t].At(x)
			if !on {
				amount, members = supply.offline[k][t], float64(c.group.Size())-members
			}
			award.Amount[t] = max(0, clean(amount.At(x)/members))
		}
		u.Awards = append(u.Awards, award)
	}
	if supply.switching != nil {
		u.SwitchingPower = valuesOf(supply.switching, x)
	}
	for t := 0; t < s.periods && services.Regulation != nil; t++ {
		u.Regulating = append(u.Regulating, u.On[t] && supply.regulating[t].At(x) > 0.5)
	}
}

func (s *stage) supplied(r *rm.Requirement, d *rm.Dispatch) []float64 {
	sum := s.series()
	add := func(zones []string, offers []rm.Offer, awards []rm.Award) {
		for k, offer := range offers {
			for t := 0; t < s.periods && offer.Product == r.Product && r.Covers(zones); t++ {
				sum[t] += awards[k].Amount[t]
			}
		}
	}
	for i := range d.Units {
		add(s.system.Units[i].Zones, s.system.Units[i].Offers, d.Units[i].Awards)
	}
	for i := range d.Storage {
		add(s.system.Storage[i].Zones, s.system.Storage[i].Offers, d.Storage[i].Awards)
	}
	return sum
}
