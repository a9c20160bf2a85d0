package explain

import (
	"cmp"
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// tradeOff is all that can be said when no one limit stands in the way.
const tradeOff = "; avoiding that would cost more or break another limit"

func (s *schedule) shortage(u use) string {
	a, total := s.around(u, func(b *referencemodel.BusDispatch) []float64 { return b.Shortage })
	supply, load := s.balance(a, u.period)
	if exceeds(load.low, supply.high) && !exceeds(total, load.low-supply.high) {
		return fmt.Sprintf("%s of load is not served: %s", s.power(total), s.shortOfLoad(a, u.period))
	}
	return fmt.Sprintf("%s of load is not served%s%s", s.power(total), s.mostAt(u, total), cmp.Or(s.blocked(a, u), s.cannotRise(a.units, u), tradeOff))
}

func (s *schedule) surplus(u use) string {
	a, total := s.around(u, func(b *referencemodel.BusDispatch) []float64 { return b.Surplus })
	supply, load := s.balance(a, u.period)
	if exceeds(supply.low, load.high) && !exceeds(total, supply.low-load.high) {
		return fmt.Sprintf("%s is dumped: %s", s.power(total), s.overLoad(a, u.period))
	}
	return fmt.Sprintf("%s is dumped%s%s", s.power(total), s.mostAt(u, total), cmp.Or(s.blocked(a, u)+s.cannotFall(a.units, u), tradeOff))
}

// around returns the area of a bus's use, and the total of that slack in it.
func (s *schedule) around(u use, slack func(*referencemodel.BusDispatch) []float64) (a *area, total float64) {
	areas, areaOf := s.areas()
	a = &areas[areaOf[u.index]]
	for _, b := range a.buses {
		total += slack(&s.dispatch.Buses[b])[u.period]
	}
	return a, total
}

func (s *schedule) mostAt(u use, total float64) string {
	switch {
	case len(s.Buses) == 1:
		return ""
	case exceeds(total, u.amount):
		return fmt.Sprintf(", %s of it at %s", s.power(u.amount), s.bus(u.index))
	}
	return " at " + s.bus(u.index)
}

func (s *schedule) overflow(u use) string {
	l, t := &s.Lines[u.index], u.period
	flow, limit := math.Abs(s.dispatch.Lines[u.index].Flow[t]), l.Limit.Or(t, math.Inf(1))
	if !exceeds(limit+u.amount, flow) {
		return fmt.Sprintf("%s carries %s, which is %s over its limit of %s", s.line(u.index), s.power(flow), s.power(u.amount), s.power(limit))
	}
	outage := " after an outage"
	for _, b := range s.dispatch.Binding {
		if b.Period == t && b.Line == u.index && b.Outage != referencemodel.BaseCase {
			outage = s.after(b)
		}
	}
	return fmt.Sprintf("%s is %s over its emergency limit of %s%s", s.line(u.index), s.power(u.amount), s.power(l.EmergencyLimit.At(t)), outage)
}

func (s *schedule) shortfall(u use) string {
	r := &s.Reserves[u.index]
	opening := fmt.Sprintf("%s is %s short", s.reserve(u.index), s.power(u.amount))
	if supply, required := s.reserveBalance(r, u.period); !exceeds(u.amount, required.low-supply.high) {
		return opening + ": " + s.shortOfReserve(u.index, u.period)
	}
	opening += " of " + s.power(r.Requirement.At(u.period))
	switch r.Measure {
	case referencemodel.Available:
		opening += ", load included"
	case referencemodel.Headroom, referencemodel.HeadroomShare:
		opening += ", as its units' output leaves no more headroom"
	}
	return opening + cmp.Or(s.cannotRise(r.Units, u), tradeOff)
}

func (s *schedule) excess(u use) string {
	r := &s.Reserves[u.index]
	opening := fmt.Sprintf("%s is exceeded by %s", s.reserve(u.index), s.power(u.amount))
	if supply, required := s.reserveBalance(r, u.period); !exceeds(u.amount, supply.low-required.high) {
		return opening + ": " + s.overReserve(u.index, u.period)
	}
	opening += ", as it allows " + s.power(r.Requirement.At(u.period)) + " at most"
	charging := 0.0
	for _, store := range s.dispatch.Storage {
		charging += store.Charge[u.period]
	}
	if r.OtherSupply && exceeds(charging, 0) {
		return opening + "; the " + s.power(charging) + " that charges storage counts against it"
	}
	return opening + cmp.Or(s.cannotFall(r.Units, u), tradeOff)
}
