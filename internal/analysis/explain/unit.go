package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/check/verify"
)

// deadEnd says why a stuck unit can be neither on nor off in its first impossible period.
func (s *study) deadEnd(g int) string {
	r := &s.reach[g]
	t := len(r.phases) - 1
	first := r.ordered(t, true) || !r.ordered(t, false) && !r.at(t-1).can(true) // an order is the best opening
	sentence := fmt.Sprintf("%s: %s %s, but %s", s.at(t), s.unit(g), s.whyNot(r, t, !first), s.whyNot(r, t, first))
	// Behind a hold there may be a ramp, which mending the hold alone would only uncover.
	if wasOn := r.Initial.On; t < r.Initial.Hold && r.ordered(t, !wasOn) {
		from := r.at(t - 1).state(wasOn).output
		if _, to := r.step(t, wasOn, !wasOn, from, r.limits(t, !wasOn)); to.empty() {
			sentence += ", and " + s.blockedStep(r, t, wasOn, !wasOn, from)
		}
	}
	return sentence
}

// whyNot says what keeps a unit out of a state in period t.
func (s *study) whyNot(r *unitReach, t int, on bool) string {
	switch {
	case r.ordered(t, !on):
		return "is ordered " + onOff(!on)
	case t < r.Initial.Hold && r.Initial.On != on:
		return fmt.Sprintf("must stay %s until %s", onOff(!on), s.at(r.Initial.Hold))
	}
	var reasons []string
	for _, wasOn := range bothStates() {
		before := r.at(t - 1).state(wasOn)
		switch _, to := r.step(t, wasOn, on, before.output, r.limits(t, on)); {
		case before.output.empty():
		case !r.permits(t, wasOn, on):
			reasons = append(reasons, fmt.Sprintf("must stay %s for its minimum time of %s",
				onOff(wasOn), textfile.Count(r.minimumTime(wasOn), s.period)))
		case to.empty():
			reasons = append(reasons, s.blockedStep(r, t, wasOn, on, before.output))
		default:
			return fmt.Sprintf("must be %s to keep its later orders and ramp limits", onOff(!on))
		}
	}
	return strings.Join(reasons, ", and ")
}

// blockedStep says which ramp limit forbids a step into period t from the given outputs.
func (s *study) blockedStep(r *unitReach, t int, wasOn, on bool, from span) string {
	ramp, to := verify.RampOf(r.rule, r.Unit, t, wasOn, on), r.limits(t, on)
	mostBefore, mostNow := min(ramp.Before, to.high+ramp.Fall), min(ramp.Now, from.high+ramp.Rise)
	capacity := r.Curve(t).Max()
	switch {
	case wasOn && on && exceeds(from.low, mostBefore):
		return fmt.Sprintf("cannot come down from %s to its capacity of %s", s.power(from.low), s.power(capacity))
	case wasOn && on:
		return fmt.Sprintf("cannot ramp up from %s to its minimum of %s by %s", s.power(from.high), s.power(to.low), s.power(r.RampUp))
	case wasOn && exceeds(from.low, r.ShutdownRampIn(t)):
		return fmt.Sprintf("cannot stop from %s with a shut-down ramp of %s", s.power(from.low), s.power(r.ShutdownRampIn(t)))
	case wasOn && exceeds(from.low, mostBefore):
		return fmt.Sprintf("cannot stop from %s with a ramp-down limit of %s", s.power(from.low), s.power(r.RampDown))
	case wasOn:
		return fmt.Sprintf("cannot stop from %s with a ramp-up limit of %s and a start-up ramp of %s (its capacity is %s)",
			s.power(from.high), s.power(r.RampUp), s.power(r.StartupRampIn(t)), s.power(capacity))
	case !on:
		return fmt.Sprintf("cannot stay off, as its initial output is %s, not 0", s.power(from.low))
	case exceeds(to.low, mostNow):
		return fmt.Sprintf("cannot start at its minimum output of %s with a start-up ramp of %s", s.power(to.low), s.power(r.StartupRampIn(t)))
	case from.low != 0:
		return fmt.Sprintf("cannot start from an initial output of %s with a shut-down ramp of %s and a capacity of %s",
			s.power(from.low), s.power(r.ShutdownRampIn(t)), s.power(capacity))
	}
	return fmt.Sprintf("cannot start, as eqs. (18) and (19) forbid it with a shut-down ramp of %s above its capacity of %s",
		s.power(r.ShutdownRampIn(t)), s.power(capacity))
}

// origin gives the initial output, which is all that a ramp into the first period depends on.
func (s *study) origin(r *unitReach, t int) string {
	if t > 0 {
		return ""
	}
	return " from its initial " + s.power(r.Initial.Output)
}

// heldDown names the units that cannot give their capacity in period t. most picks output or offered.
func (s *study) heldDown(units []int, t int, most func(*phase) span) string {
	var clauses []clause
	for _, g := range units {
		r := &s.reach[g]
		capacity, reached := r.Curve(t).Max(), most(r.at(t)).high
		switch {
		case !exceeds(capacity, reached):
		case r.at(t).can(true):
			clauses = append(clauses, clause{capacity - reached,
				fmt.Sprintf("%s (%s) can ramp to only %s%s", s.unit(g), s.power(capacity), s.power(reached), s.origin(r, t))})
		default:
			clauses = append(clauses, clause{capacity, fmt.Sprintf("%s (%s) %s", s.unit(g), s.power(capacity), s.whyNot(r, t, true))})
		}
	}
	if len(units) == 0 {
		return "; there is no unit to give it"
	}
	return cmp.Or(largest(clauses), "; no unit has more capacity")
}

// heldUp names the units that cannot give less in period t.
func (s *study) heldUp(units []int, t int, least func(*phase) span) string {
	var clauses []clause
	for _, g := range units {
		r := &s.reach[g]
		switch reached := least(r.at(t)).low; {
		case !exceeds(reached, 0):
		case exceeds(reached, r.Curve(t).Min()):
			clauses = append(clauses, clause{reached, fmt.Sprintf("%s cannot ramp below %s%s", s.unit(g), s.power(reached), s.origin(r, t))})
		default:
			clauses = append(clauses, clause{reached, fmt.Sprintf("%s (at least %s) %s", s.unit(g), s.power(reached), s.whyNot(r, t, false))})
		}
	}
	return largest(clauses)
}
