package explain

import (
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// reserveBalance returns what can be counted toward a reserve in period t, and what it can come to require.
func (s *study) reserveBalance(r *referencemodel.Reserve, t int) (supply, required span) {
	for _, g := range r.Units {
		now := s.reach[g].at(t)
		switch r.Measure {
		case referencemodel.Available:
			supply.add(1, span{now.output().low, now.offered().high})
		case referencemodel.Lowest:
			supply.add(1, span{now.offered().low, now.output().high})
		default:
			if now.can(true) {
				supply.high += now.on.offered.high - now.on.output.low
			}
		}
	}
	if r.OtherSupply {
		for i := range s.Renewables {
			supply.add(1, s.renewable(i, t))
		}
		for i := range s.Storage {
			supply.high += s.Storage[i].Discharge.Max.At(t)
		}
	}
	required.add(r.Requirement.At(t), span{1, 1})
	for _, i := range r.Loads {
		required.add(r.LoadFactor, s.flexible(i, t))
	}
	return supply, required
}

func (s *study) reserve(i int) string {
	if s.Reserves[i].Name == "" {
		return named("reserve", "", i)
	}
	return named("reserve", `"`+s.Reserves[i].Name+`"`, i) // most are words, such as up
}

// loadAndHeadroom adds a reserve of headroom to the balances, as the same capacity has to serve both.
func (s *study) loadAndHeadroom(areas []area, r *referencemodel.Reserve, t int) (available, needed, slack float64) {
	_, required := s.reserveBalance(r, t)
	needed, slack = required.low, most(r.Slack, t)
	for i := range areas {
		supply, load := s.balance(&areas[i], t)
		available, needed, slack = available+supply.high, needed+load.low, slack+s.busSlack(&areas[i], t).high
	}
	for _, g := range r.Units {
		available += s.reach[g].at(t).offered().high - s.reach[g].at(t).output().high
	}
	return available, needed, slack
}

func (s *study) allUnits() (units []int) {
	for g := range s.Units {
		units = append(units, g)
	}
	return units
}

const tooLittleAvailable = "at most %s can be available, but load plus %s is %s%s"

// shortOfReserve says why reserve i must be below its requirement in period t.
func (s *study) shortOfReserve(i, t int) string {
	r := &s.Reserves[i]
	supply, required := s.reserveBalance(r, t)
	wording := "at most %s can be held, but %s needs %s%s"
	if r.Measure == referencemodel.Available {
		wording = tooLittleAvailable
	}
	return fmt.Sprintf(wording, s.power(supply.high), s.reserve(i), s.power(required.low), s.heldDown(r.Units, t, (*phase).offered))
}

// overReserve says why reserve i must be above its requirement in period t.
func (s *study) overReserve(i, t int) string {
	r := &s.Reserves[i]
	supply, required := s.reserveBalance(r, t)
	least, wording := (*phase).output, "output cannot go below %s, but %s allows %s at most%s"
	if r.Measure == referencemodel.Lowest {
		least = (*phase).offered
	} else if r.Measure == referencemodel.Available && r.Sense == referencemodel.Exactly {
		wording = "output cannot go below %s, but load plus %s is only %s%s"
	}
	return fmt.Sprintf(wording, s.power(supply.low), s.reserve(i), s.power(required.high), s.heldUp(r.Units, t, least))
}
