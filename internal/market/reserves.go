package market

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// addReserves appends the requirements and the awards of a deterministic solve in MW.
func (o *Outcome) addReserves(s system, d dispatch, periods int) {
	perHour := 1 / o.PeriodHours()
	require := func(i int, amount referencemodel.Series, shortfall, price []float64) {
		for t := range periods {
			o.Required[i], o.Shortfall[i] = append(o.Required[i], amount.At(t)), append(o.Shortfall[i], shortfall[t])
			o.ReservePrice[i] = append(o.ReservePrice[i], perHour*price[t])
		}
	}
	for i, r := range s.Requirements {
		require(i, r.Amount, d.Requirements[i].Shortfall, d.Requirements[i].Price)
	}
	for i, r := range s.Reserves {
		require(len(s.Requirements)+i, r.Requirement, d.Reserves[i].Shortfall, d.Reserves[i].Price)
	}

	award := func(seller, product int, a referencemodel.Award) {
		trade := &o.Awards[seller][product]
		for t := range periods {
			trade.Power, trade.Price = append(trade.Power, vector.At(a.Amount, t)), append(trade.Price, perHour*vector.At(a.Price, t))
		}
	}
	offered := func(seller int, offers []referencemodel.Offer, awards []referencemodel.Award) {
		for product := range s.Products {
			var a referencemodel.Award
			if k := slices.IndexFunc(offers, func(o referencemodel.Offer) bool { return o.Product == product }); k >= 0 {
				a = awards[k]
			}
			award(seller, product, a)
		}
	}
	for g := range s.Units {
		offered(g, s.Units[g].Offers, d.Units[g].Awards)
	}
	for i := range s.Storage {
		offered(len(s.Units)+len(s.Renewables)+i, s.Storage[i].Offers, d.Storage[i].Awards)
	}
	for i := range s.Reserves {
		for k, held := range heldFor(&s.Reserves[i], d, i, periods) {
			award(s.Reserves[i].Units[k], len(s.Products)+i, referencemodel.Award{Amount: held, Price: d.Reserves[i].Price})
		}
	}
}

// heldFor returns the headroom for which each unit of a reserve is paid. Headroom beyond the requirement is not bought,
// so all units' is cut in proportion.
func heldFor(r *referencemodel.Reserve, d dispatch, index, periods int) [][]float64 {
	if r.Sense != referencemodel.AtLeast || r.Measure == referencemodel.Lowest {
		return nil
	}
	held := vector.Tabulate(len(r.Units), func(int) []float64 { return make([]float64, periods) })
	for t := range periods {
		sum := 0.0
		for k, g := range r.Units {
			if held[k][t] = max(0, d.Units[g].Available[t]-d.Units[g].Power[t]); r.Measure == referencemodel.HeadroomShare {
				held[k][t] = d.Reserves[index].Shares[k][t]
			}
			sum += held[k][t]
		}
		if wanted := max(0, r.Requirement.At(t)); sum > wanted {
			for k := range held {
				held[k][t] *= wanted / sum
			}
		}
	}
	return held
}
