package explain

import (
	"fmt"

	"github.com/eca-solver/eca/internal/check/verify"
)

// change returns the range of the step from any value in one span to any in the next.
func change(before, now span) span { return span{now.low - before.high, now.high - before.low} }

// swing returns by how much a unit's output can change on the way into period t.
func (r *unitReach) swing(t int) span {
	swing := nothing()
	for _, on := range bothStates() {
		for _, wasOn := range bothStates() {
			from, to := r.step(t, wasOn, on, r.at(t-1).state(wasOn).output, r.at(t).state(on).output)
			if r.permits(t, wasOn, on) && !from.empty() {
				ramp, widest := verify.RampOf(r.rule, r.Unit, t, wasOn, on), change(from, to)
				swing = swing.hull(span{max(widest.low, -ramp.Fall), min(widest.high, ramp.Rise)})
			}
		}
	}
	return swing
}

// swings returns by how much an area's units can change their output into period t, and by how much they are asked to.
func (s *study) swings(a *area, t int) (possible, asked span) {
	for _, g := range a.units {
		possible.add(1, s.reach[g].swing(t))
	}
	others := *a
	others.units = nil
	left := func(t int) span {
		supply, load := s.balance(&others, t)
		load.add(-1, supply)
		for _, g := range a.units {
			load.add(-1, s.reach[g].switching(t))
		}
		load.add(-1, s.busSlack(a, t))
		return load
	}
	return possible, change(left(t-1), left(t))
}

func (s *study) cannotFollow(a *area, t int) bool {
	if t == 0 {
		return false // the initial output is known, so the balance has covered it
	}
	possible, asked := s.swings(a, t)
	return exceeds(asked.low, possible.high) || exceeds(possible.low, asked.high)
}

func (s *study) whyNotFollow(a *area, t int) string {
	possible, asked := s.swings(a, t)
	direction, least, most := "rise", asked.low, possible.high
	if !exceeds(least, most) {
		direction, least, most = "fall", -asked.high, -possible.low
	}
	return fmt.Sprintf("the units' output%s must %s by at least %s from %s to follow the load, but their ramp limits allow %s",
		s.where(a), direction, s.power(least), s.at(t-1), s.power(most))
}
