package pricing

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/face"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A choice is one set of optimal duals, and the range of each price among all of them.
type choice struct {
	duals  []float64
	spans  []span
	ranged bool // false if the duals are just the solver's, and the ranges unknown
}

// A span is a price that is not unique.
type span struct {
	formulation.Quote
	low, high float64
	// side is -1 for the price of slightly less load and 1 for that of slightly more.
	side float64
	// forced says that both sides are penalties or unbounded.
	forced bool
}

func apart(a, b float64) bool {
	return a != b && !(math.Abs(a-b) <= 1e-7+1e-10*min(math.Abs(a), math.Abs(b)))
}

// choose applies the rule for ties to a solved program, which has the rows of the model. Visit, if set, is shown the
// duals at each extreme that the choice rests on.
//
// Each price takes the side of slightly less load, unless that is a penalty or unbounded. The prices move to their
// sides together, weighted by load, and then one by one. What is still open goes as near to 0 as it can.
func choose(model *formulation.Model, program *milp.Model, x, duals []float64, visit func([]float64)) choice {
	optimal, quotes := model.Face(program, x, duals)
	moves := false
	charges := model.Charges()
	for _, charge := range charges {
		for _, term := range charge {
			moves = moves || optimal.Moves(term.Row)
		}
	}
	if !moves {
		return choice{duals: duals, ranged: true}
	}
	walk := optimal.Walk(false)
	spans, sound := spansOf(optimal, walk, quotes, visit)
	for _, s := range spans {
		switch {
		case model.Partial():
			// The replaced programs have no such rule to agree with, so the balance takes all that it can from the reserves.
			for _, rival := range s.Rivals {
				walk.Settle(rival, -rival.At(duals))
			}
		case len(s.Rivals) > 0 && s.side < 0 && s.low < 0 && s.high >= 0:
			// A recorded answer of psst goes against the rule here: it leaves a negative price to the reserve.
			walk.Settle(s.Terms, -s.Value)
		}
	}
	var together face.Function
	for _, s := range spans {
		if !s.forced {
			for _, term := range s.Terms {
				together = append(together, face.Term{Row: term.Row, Coef: s.side * math.Abs(s.Load) * term.Coef})
			}
		}
	}
	walk.Settle(together, math.Inf(1))
	for _, forced := range [...]bool{false, true} {
		for _, s := range spans {
			if s.forced == forced && !walk.Settle(s.Terms, math.Inf(int(s.side))) {
				walk.Settle(s.Terms, -s.Value)
			}
		}
	}
	for _, charge := range charges {
		walk.Settle(charge, -charge.At(duals))
	}
	if !sound || !walk.Sound() {
		return choice{duals: duals}
	}
	return choice{walk.Duals(), spans, true}
}

// spansOf finds the range of each price. An end is a penalty if it would lie further out without the idle slacks.
func spansOf(optimal *face.Face, walk *face.Walk, quotes []formulation.Quote, visit func([]float64)) (spans []span, sound bool) {
	watched := func(w *face.Walk) *face.Walk {
		if visit != nil {
			w.Visit = func() { visit(w.Duals()) }
		}
		return w
	}
	watched(walk)
	var hard *face.Walk
	for _, q := range quotes {
		s := span{Quote: q, low: q.Value + walk.Reach(q.Terms, -1), high: q.Value + walk.Reach(q.Terms, 1), side: -1}
		if !apart(s.low, s.high) {
			continue
		}
		if hard == nil {
			hard = watched(optimal.Walk(true))
		}
		penalty := func(end, side float64) bool {
			return math.IsInf(end, 0) || apart(end, q.Value+hard.Reach(q.Terms, side))
		}
		if penalty(s.low, -1) {
			s.side, s.forced = 1, penalty(s.high, 1)
		}
		spans = append(spans, s)
	}
	return spans, hard == nil || hard.Sound()
}

// read returns the dispatches at x with the chosen prices.
func (c choice) read(model *formulation.Model, x []float64) []rm.Dispatch {
	dispatches := model.Dispatches(x, c.duals)
	if !c.ranged {
		return dispatches
	}
	for s := range dispatches {
		for b := range dispatches[s].Buses {
			bus := &dispatches[s].Buses[b]
			bus.PriceLow, bus.PriceHigh = append([]float64{}, bus.Price...), append([]float64{}, bus.Price...)
		}
	}
	for _, s := range c.spans {
		if low, high := min(s.low, s.Ceiling), min(s.high, s.Ceiling); apart(low, high) {
			model.SetRange(dispatches, s.Quote, low, high)
		}
	}
	return dispatches
}

// withPrices gives dispatches the prices of others.
func withPrices(dispatches, priced []rm.Dispatch) {
	for s := range dispatches {
		d, from := &dispatches[s], &priced[s]
		for b, bus := range from.Buses {
			bus.Angle, bus.Shortage, bus.Surplus = d.Buses[b].Angle, d.Buses[b].Shortage, d.Buses[b].Surplus
			d.Buses[b] = bus
		}
		for r := range d.Reserves {
			d.Reserves[r].Price = from.Reserves[r].Price
		}
		for r := range d.Requirements {
			d.Requirements[r].Price, d.Requirements[r].ShadowPrice = from.Requirements[r].Price, from.Requirements[r].ShadowPrice
		}
		for l := range d.Limits {
			d.Limits[l].Price = from.Limits[l].Price
		}
		for g := range d.Units {
			priceAwards(d.Units[g].Awards, from.Units[g].Awards)
		}
		for i := range d.Storage {
			priceAwards(d.Storage[i].Awards, from.Storage[i].Awards)
		}
		d.Binding = from.Binding
	}
}

func priceAwards(awards, priced []rm.Award) {
	for k := range awards {
		awards[k].Price = priced[k].Price
	}
}
