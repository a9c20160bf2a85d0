package formulation

import (
	"cmp"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

func (s *stage) readGrid(x, duals []float64, d *rm.Dispatch) {
	d.Buses, d.Lines = make([]rm.BusDispatch, len(s.system.Buses)), make([]rm.LineDispatch, len(s.system.Lines))
	for b := range d.Buses {
		d.Buses[b] = rm.BusDispatch{
			Price: s.series(), Congestion: s.series(), Angle: s.series(), Shortage: s.series(), Surplus: s.series(),
			BalanceDual: s.series(),
		}
	}
	for l := range d.Lines {
		d.Lines[l] = rm.LineDispatch{Flow: s.series(), Overflow: s.series()}
	}
	for t := range s.periods {
		angles, balances, overflows := s.angles(x, t), s.busPrices(duals, t), s.overflows(x, t)
		prices := s.loadPrices(balances, duals, t)
		for l, flow := range s.flows(x, t, angles) {
			d.Lines[l].Flow[t], d.Lines[l].Overflow[t] = clean(flow), max(0, clean(overflows[l]))
		}
		s.centre(angles, t)
		for b := range d.Buses {
			bus := &d.Buses[b]
			bus.Angle[t] = angles[b] + 0 // adding 0 turns -0 into 0
			bus.Price[t], bus.Congestion[t] = s.price(prices[b]), s.price(prices[b]-prices[s.hub(b, t)])
			bus.BalanceDual[t] = s.price(balances[b])
		}
		for _, slack := range s.grid.periods[t].slacks {
			if amount := max(0, clean(x[slack.col])); slack.sign > 0 {
				d.Buses[slack.bus].Shortage[t] = amount
			} else {
				d.Buses[slack.bus].Surplus[t] = amount
			}
		}
		d.Binding = append(d.Binding, s.bindingLimits(duals, t)...)
		d.Overloads = append(d.Overloads, s.paidOverloads(x, t)...)
	}
}

func (s *stage) paidOverloads(x []float64, t int) (list []rm.Overload) {
	for key, overflow := range s.grid.periods[t].overflows {
		if amount := clean(overflow.At(x)); key[1] != none && amount > 0 {
			list = append(list, rm.Overload{Period: t, Line: key[0], Outage: key[1], Amount: amount})
		}
	}
	slices.SortFunc(list, func(a, b rm.Overload) int { return cmp.Or(a.Line-b.Line, a.Outage-b.Outage) })
	return list
}

// hub returns the bus whose price is the energy part of the given bus's.
func (s *stage) hub(bus, t int) int {
	if s.grid.at(t).Grid == nil {
		return max(0, slices.IndexFunc(s.system.Buses, func(b rm.Bus) bool { return b.Reference }))
	}
	return s.grid.at(t).Islands()[s.grid.at(t).IslandOf(bus)].Slack
}

// centre moves the angles of each island that has no reference bus as little as eq. (7) needs.
func (s *stage) centre(angles []float64, t int) {
	bound := s.system.AngleLimit
	if bound <= 0 || s.grid.form == Angles {
		return
	}
	for _, island := range s.grid.at(t).Islands() {
		if !s.system.Buses[island.Slack].Reference {
			lowest, highest := extremes(island.Buses, angles)
			shift := max(min(0, bound-angles[highest]), -bound-angles[lowest])
			for _, bus := range island.Buses {
				angles[bus] += shift
			}
		}
	}
}

func (s *stage) bindingLimits(duals []float64, t int) []rm.BindingLimit {
	const leastPrice = 1e-7 // the solver's tolerance on duals
	var binding []rm.BindingLimit
	for _, l := range s.grid.periods[t].limits {
		if price := s.price(-duals[l.row]); l.line != none && price > leastPrice {
			binding = append(binding, rm.BindingLimit{Period: t, Line: l.line, Outage: l.outage, Price: price})
		}
	}
	slices.SortFunc(binding, func(a, b rm.BindingLimit) int { return cmp.Or(a.Line-b.Line, a.Outage-b.Outage) })
	return binding
}
