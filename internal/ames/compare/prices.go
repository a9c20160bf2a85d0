package compare

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// priceFault says why the file's prices are not, all together, one dual solution, or returns "".
//
// It lets each bus buy from outside at a shade above its price, and sell at a shade below. In the dual problem that
// confines the prices to those of the file, so nothing is traded if and only if they are optimal there. As costs are
// convex, a small trade tells as much as a large one.
func (w *comparison) priceFault() (string, error) {
	if w.prices == nil {
		return "", nil
	}
	s, most := w.priced(), 1e-2
	for _, u := range s.Units {
		most = max(most, 1e-3*u.Curve(0).Max())
	}
	firstTrader := len(s.Loads)
	w.addTraders(s, most)
	result, err := w.solveExactly(referencemodel.Certain(s))
	if err != nil || result.Status == referencemodel.Infeasible {
		return "", err
	}
	trades, bus, period, furthest := 0, 0, 0, -1.0
	for b, demand := range result.Scenarios[0].Loads[firstTrader:] {
		for t := range demand {
			if math.Abs(demand[t]-most) <= 1e-2*most {
				continue
			}
			trades++
			if off := math.Abs(w.prices[b][t] - w.Ours.Scenarios[0].Buses[b].BalanceDual[t]); off > furthest {
				bus, period, furthest = b, t, off
			}
		}
	}
	if trades == 0 {
		return "", nil
	}
	fault := fmt.Sprintf("%s is not a marginal cost of %s in period %d", textfile.FormatNumber(w.prices[bus][period]), s.Buses[bus].Name, period+1)
	if trades > 1 {
		fault += ", given the file's other prices"
	}
	return fault, nil
}

// addTraders turns a part of each bus's load into a bid, which can take that much less or more. No reserve counts it.
func (w *comparison) addTraders(s *referencemodel.System, most float64) {
	s.Buses, s.Loads = slices.Clone(s.Buses), slices.Clone(s.Loads)
	for b, bus := range s.Buses {
		trader, load := referencemodel.FlexibleLoad{Name: "trade at " + bus.Name, Bus: b}, make(referencemodel.Series, s.Periods)
		for t, price := range w.prices[b] {
			load[t] = bus.Load.At(t) - most
			curve := []referencemodel.Point{{Power: most}}
			if weight := s.DispatchWeight(t); weight > 0 {
				shade := w.priceMargin(price) + dualNoise*max(1, math.Abs(price))
				curve = []referencemodel.Point{{Value: -most * (price + shade) / weight}, curve[0], {Power: 2 * most, Value: most * (price - shade) / weight}}
			}
			trader.Benefits = append(trader.Benefits, curve)
		}
		s.Buses[b].Load, s.Loads = load, append(s.Loads, trader)
	}
}

// dualNoise is the share of a price by which a solver's tolerances may leave it off.
const dualNoise = 1e-5

// priced returns the system whose duals are the legacy prices. An equality reserve with no excess is read as "at least",
// or it would let a price be anything up to the penalty.
func (w *comparison) priced() *referencemodel.System {
	s := w.committed(w.system)
	s.Reserves = slices.Clone(s.Reserves)
	for i, r := range w.Legacy.Scenarios[0].Reserves {
		if s.Reserves[i].Sense == referencemodel.Exactly && !slices.ContainsFunc(r.Excess, func(x float64) bool { return x > 1e-6 }) {
			s.Reserves[i].Sense = referencemodel.AtLeast
		}
	}
	return s
}
