package explain

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// contradictions returns proofs that there is no schedule. Those about single units come alone: they are the smallest.
func (s *study) contradictions() (found []string) {
	for g := range s.reach {
		if s.reach[g].stuck {
			found = append(found, s.deadEnd(g))
		}
	}
	for i := range s.Storage {
		found = append(found, s.unreachableLevel(i)...)
	}
	if len(found) > 0 {
		return found
	}
	// always words the first period in which a fault holds, and lists the others.
	always := func(holds func(t int) bool, why func(t int) string) {
		var periods []int
		for t := range s.Periods {
			if holds(t) {
				periods = append(periods, t)
			}
		}
		if len(periods) > 0 {
			found = append(found, s.opening(periods[0], periods[1:])+why(periods[0]))
		}
	}
	areas, _ := s.areas()
	for i := range areas {
		a := &areas[i]
		always(func(t int) bool {
			supply, load := s.balance(a, t)
			return exceeds(load.low, supply.high+s.busSlack(a, t).high)
		}, func(t int) string { return s.shortOfLoad(a, t) })
		always(func(t int) bool {
			supply, load := s.balance(a, t)
			return exceeds(supply.low+s.busSlack(a, t).low, load.high)
		}, func(t int) string { return s.overLoad(a, t) })
	}
	for i := range s.Reserves {
		r := &s.Reserves[i]
		always(func(t int) bool {
			supply, required := s.reserveBalance(r, t)
			return r.Sense != referencemodel.AtMost && exceeds(required.low, supply.high+most(r.Slack, t))
		}, func(t int) string { return s.shortOfReserve(i, t) })
		always(func(t int) bool {
			supply, required := s.reserveBalance(r, t)
			return r.Sense != referencemodel.AtLeast && exceeds(supply.low-most(r.Slack, t), required.high)
		}, func(t int) string { return s.overReserve(i, t) })
	}
	for i := range s.Requirements {
		always(func(t int) bool {
			offered, needed, slack := s.cover(&s.Requirements[i], t)
			return exceeds(needed, offered+slack)
		}, func(t int) string { return s.shortOfOffers(i, t) })
	}
	for i := range s.Limits {
		always(func(t int) bool { return s.outOfReach(i, t) != "" }, func(t int) string { return s.outOfReach(i, t) })
	}
	for i := 0; i < len(s.Reserves) && len(found) == 0; i++ {
		if r := &s.Reserves[i]; r.Sense != referencemodel.AtMost && r.Measure >= referencemodel.Headroom && !r.OtherSupply {
			always(func(t int) bool {
				available, needed, slack := s.loadAndHeadroom(areas, r, t)
				return exceeds(needed, available+slack)
			}, func(t int) string {
				available, needed, _ := s.loadAndHeadroom(areas, r, t)
				return fmt.Sprintf(tooLittleAvailable, s.power(available), s.reserve(i), s.power(needed), s.heldDown(s.allUnits(), t, (*phase).offered))
			})
		}
	}
	for i := 0; i < len(areas) && len(found) == 0; i++ {
		always(func(t int) bool { return s.cannotFollow(&areas[i], t) }, func(t int) string { return s.whyNotFollow(&areas[i], t) })
	}
	return found
}

// most returns how much of a slack may be used.
func most(slack referencemodel.Slack, t int) float64 {
	if !slack.Allowed() {
		return 0
	}
	return slack.Limit.Or(t, math.Inf(1))
}

// busSlack returns what dumping power and shedding load can add to an area's supply.
func (s *study) busSlack(a *area, t int) (slack span) {
	for _, b := range a.buses {
		slack.add(1, span{-most(s.Buses[b].Surplus, t), most(s.Buses[b].Shortage, t)})
	}
	return slack
}

// unreachableLevel follows the levels that a store can reach at full power, and words the first that it must have but cannot.
func (s *study) unreachableLevel(i int) []string {
	store := &s.Storage[i]
	level := span{store.InitialLevel, store.InitialLevel}
	for t := range s.Periods {
		kept := 1 - store.Loss.At(t)
		level.low = kept*level.low - store.Hours*store.Discharge.Max.At(t)/store.Discharge.Efficiency.Or(t, 1)
		level.high = kept*level.high + store.Hours*store.Charge.Max.At(t)*store.Charge.Efficiency.Or(t, 1)
		limits := []span{{store.MinLevel.At(t), store.MaxLevel.At(t)}}
		if store.FinalLevel != nil && t == s.Periods-1 {
			limits = append(limits, span{store.FinalLevel.Min, store.FinalLevel.Max})
		}
		for _, wanted := range limits {
			subject := s.at(t) + ": " + named("storage", store.Name, i)
			if exceeds(wanted.low, level.high) {
				return []string{fmt.Sprintf("%s must hold at least %s, but can hold %s at most by then", subject, number(wanted.low), number(level.high))}
			}
			if exceeds(level.low, wanted.high) {
				return []string{fmt.Sprintf("%s may hold at most %s, but cannot be below %s by then", subject, number(wanted.high), number(level.low))}
			}
			level = span{max(level.low, wanted.low), min(level.high, wanted.high)}
		}
	}
	return nil
}
