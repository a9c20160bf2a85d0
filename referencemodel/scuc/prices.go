package scuc

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// describePrices counts the prices that are not unique, keeps their ranges only on request, and adds the warnings.
func describePrices(scenarios []referencemodel.Scenario, result *referencemodel.Result, options Options) {
	for s := range result.Scenarios {
		for b := range result.Scenarios[s].Buses {
			bus := &result.Scenarios[s].Buses[b]
			if bus.PriceLow == nil {
				result.Pricing.NotUnique = -1
			}
			for t, low := range bus.PriceLow {
				if low != bus.PriceHigh[t] && result.Pricing.NotUnique >= 0 {
					result.Pricing.NotUnique++
				}
			}
			if !options.PriceRanges {
				bus.PriceLow, bus.PriceHigh = nil, nil
			} else if bus.PriceLow == nil {
				unknown := slices.Repeat([]float64{math.NaN()}, len(bus.Price))
				bus.PriceLow, bus.PriceHigh = unknown, unknown
			}
		}
	}
	for s, scenario := range scenarios {
		if warning := unpricedReserve(scenario.System, &result.Scenarios[s]); warning != "" {
			result.Warnings = append(result.Warnings, warning)
			break
		}
	}
}

// unpricedReserve tells where a plain dual of the balance leaves out a cost that the load causes.
func unpricedReserve(system *referencemodel.System, d *referencemodel.Dispatch) string {
	if !system.BalancePrices {
		return ""
	}
	for t := range system.Periods {
		for b := range system.Buses {
			charge := 0.0
			for r := range system.Reserves {
				charge += system.Reserves[r].LoadShare(b) * d.Reserves[r].Price[t]
			}
			if math.Abs(charge) > 1e-6*max(1, math.Abs(d.Buses[b].Price[t])) {
				return "some legacy prices are not the marginal cost of load: they leave out the price of a reserve that the load raises; " +
					"the documented model (--model documented) counts it"
			}
		}
	}
	return ""
}
