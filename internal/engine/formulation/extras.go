package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	rm "github.com/eca-solver/eca/referencemodel"
)

// priceExtras adds what requirements and limits pay a group that has services. busPrice is the price of its energy.
func (s *stage) priceExtras(services *fleet.Services, duals []float64, t int, busPrice float64, price *fleet.Offer) {
	extras := price.Extras
	extras.Switching = busPrice
	for k := range services.Bids {
		extras.Awards[k] = s.awardDual(services.Bids[k].Requirements, duals, t)
	}
	for k, r := range services.Shares {
		extras.Shares[k] = duals[s.reserves[r].periods[t].row]
	}
	for _, term := range services.Terms {
		l := &s.ownLimits[term.Limit]
		if l.rows == nil {
			continue
		}
		switch worth := duals[l.rowIn(t)] * term.Weight.At(t); term.Quantity {
		case rm.UnitOn:
			extras.On += worth
		case rm.UnitStart:
			extras.Start += worth
		default:
			price.Power, extras.Switching = price.Power+worth, extras.Switching+worth
		}
	}
}

// addExtras adds what some members of a group with services give to the activities of requirements and limits.
func (s *stage) addExtras(services *fleet.Services, t int, members float64, offer fleet.Offer, activities []float64) {
	extras := offer.Extras
	for k := range services.Bids {
		for _, r := range services.Bids[k].Requirements {
			activities[s.purchases[r].rows[t]] += members * extras.Awards[k]
		}
	}
	for k, r := range services.Shares {
		activities[s.reserves[r].periods[t].row] += members * extras.Shares[k]
	}
	for _, term := range services.Terms {
		if l := &s.ownLimits[term.Limit]; l.rows != nil {
			amount := [...]float64{rm.UnitOutput: offer.Power + extras.Switching, rm.UnitOn: extras.On, rm.UnitStart: extras.Start}[term.Quantity]
			activities[l.rowIn(t)] += members * term.Weight.At(t) * amount
		}
	}
}

// extrasAt returns a whole group's extras at x, or nil if it has no services.
func (s *stage) extrasAt(group, t int, x []float64) *fleet.Extras {
	services, c, supply := s.services(group), s.commitments[group], s.supplies[group]
	if services == nil {
		return nil
	}
	extras := &fleet.Extras{On: c.on[t].At(x), Start: c.start[t].At(x), Awards: make([]float64, len(services.Bids))}
	if supply.switching != nil {
		extras.Switching = supply.switching[t].At(x)
	}
	for k := range services.Bids {
		extras.Awards[k] = supply.online[k][t].At(x) + supply.offline[k][t].At(x)
	}
	for _, r := range services.Shares {
		position, _ := slices.BinarySearch(s.reserves[r].groups, group)
		extras.Shares = append(extras.Shares, s.reserves[r].periods[t].shares[position].At(x))
	}
	return extras
}

// competes reports whether a reserve is one of several that share a unit's headroom, and so is among its extras.
func competes(services *fleet.Services, reserve int) bool {
	return services != nil && slices.Contains(services.Shares, reserve)
}
