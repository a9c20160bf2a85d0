package pricing

import (
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// requirements pays for awards. Like room, what is beyond a requirement is taken off all in proportion.
func (b books) requirements() {
	s, t := b.system, b.t
	for r := range s.Requirements {
		requirement, d := &s.Requirements[r], &b.d.Requirements[r]
		b.Unassigned += b.slack(requirement.Shortfall, b.probability*d.Price[t], d.Shortfall[t])
		price, awarded := b.probability*d.ShadowPrice[t], 0.0
		if price == 0 {
			continue
		}
		b.eachAward(requirement, func(_ *rm.Account, amount float64) { awarded += amount })
		beyond := awarded
		for k, other := range s.Requirements {
			if other.Zone == requirement.Zone && s.Counts(requirement, other.Product) {
				beyond += b.d.Requirements[k].Shortfall[t] - other.Amount.At(t)
			}
		}
		unpaid := shareOf(beyond, awarded)
		b.eachAward(requirement, func(a *rm.Account, amount float64) { a.Revenue += price * (1 - unpaid) * amount })
		b.Unassigned += price * (beyond - unpaid*awarded)
	}
}

func (b books) eachAward(r *rm.Requirement, visit func(*rm.Account, float64)) {
	each := func(a *rm.Account, zones []string, offers []rm.Offer, awards []rm.Award) {
		for k, offer := range offers {
			if r.Covers(zones) && b.system.Counts(r, offer.Product) {
				visit(a, awards[k].Amount[b.t])
			}
		}
	}
	for g := range b.Units {
		each(&b.Units[g], b.system.Units[g].Zones, b.system.Units[g].Offers, b.d.Units[g].Awards)
	}
	for i := range b.Storage {
		each(&b.Storage[i], b.system.Storage[i].Zones, b.system.Storage[i].Offers, b.d.Storage[i].Awards)
	}
}

// limits charges each limit's price to what it counts. A limit on flows alone is a part of the network.
func (b books) limits() {
	for l := range b.system.Limits {
		limit, d := &b.system.Limits[l], &b.d.Limits[l]
		span := max(1, limit.Span)
		window := b.t / span
		worth := -b.probability * d.Price[window]
		for _, term := range limit.Terms {
			b.charge(term, worth*term.Weight.Or(b.t, 1))
		}
		if b.t%span != 0 {
			continue
		}
		lost, low, high := 0.0, limit.Min.Or(b.t, math.Inf(-1)), limit.Max.Or(b.t, math.Inf(1))
		if !math.IsInf(low, 0) {
			lost += b.slack(limit.Slack, worth, d.Shortfall[window])
		}
		if !math.IsInf(high, 0) {
			lost += b.slack(limit.Slack, -worth, d.Excess[window])
		}
		bound := high
		if worth > 0 {
			bound = low
		}
		if !math.IsInf(bound, 0) {
			lost += worth * (d.Value[window] + d.Shortfall[window] - d.Excess[window] - bound)
		}
		if slices.ContainsFunc(limit.Terms, func(term rm.Term) bool { return term.Quantity != rm.LineFlow }) {
			b.Unassigned += lost
		} else {
			b.NetworkShortfall += lost
		}
	}
}

// charge enters what a term earns at a price.
func (b books) charge(term rm.Term, price float64) {
	i, t := term.Index, b.t
	trade := func(a *rm.Account, given, ideal float64) {
		a.Revenue, a.LostOpportunity = a.Revenue+price*given, a.LostOpportunity+price*(ideal-given)
	}
	switch term.Quantity {
	case rm.UnitOutput:
		b.Units[i].Revenue += price * b.d.Units[i].Output(t)
	case rm.UnitEmissions:
		b.Units[i].Revenue += price * b.system.Units[i].EmissionRate * b.d.Units[i].Output(t)
	case rm.UnitOn, rm.UnitStart:
		on := b.d.Units[i].On
		if wasOn := t == 0 && b.system.Units[i].Initial.On || t > 0 && on[t-1]; on[t] && (term.Quantity == rm.UnitOn || !wasOn) {
			b.Units[i].Revenue += price
		}
	case rm.RenewableOutput:
		trade(&b.Renewables[i], b.d.Renewables[i][t], b.ideal.Renewables[i][t])
	case rm.LoadDemand:
		trade(&b.Loads[i], b.d.Loads[i][t], b.ideal.Loads[i][t])
	case rm.StorageCharge:
		b.Storage[i].Revenue += price * b.d.Storage[i].Charge[t]
	case rm.StorageDischarge:
		b.Storage[i].Revenue += price * b.d.Storage[i].Discharge[t]
	case rm.StorageLevel:
		b.Storage[i].Revenue += price * b.d.Storage[i].Level[t]
	case rm.LineFlow:
		b.NetworkShortfall += price * (b.ideal.Lines[i].Flow[t] - b.d.Lines[i].Flow[t])
	}
}
