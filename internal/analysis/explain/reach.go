package explain

import (
	"math"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/referencemodel"
)

// exceeds reports whether a is above b by more than the verifier lets pass, so that a proof never rests on rounding.
func exceeds(a, b float64) bool {
	tolerance := verify.SolverTolerance()
	size := min(math.Abs(a), math.Abs(b), math.MaxFloat64) // either may be infinite
	return a-b > tolerance.Power+tolerance.Relative*size
}

// A span is a range of output, which may be empty.
type span struct{ low, high float64 }

func nothing() span { return span{math.Inf(1), math.Inf(-1)} }

func (s span) empty() bool { return exceeds(s.low, s.high) }

// hull returns the least span that holds both.
func (s span) hull(other span) span {
	if other.empty() {
		return s
	}
	return span{min(s.low, other.low), max(s.high, other.high)}
}

// A state is what a unit can do in a period while it is on, or while it is off.
type state struct {
	output span
	// offered runs from the lowest to the highest output that it can count toward reserves.
	offered span
	// hold is the fewest further periods for which it must keep the state.
	hold int
}

// A phase has the two states of a period.
type phase struct{ off, on state }

func (p *phase) state(on bool) *state {
	if on {
		return &p.on
	}
	return &p.off
}

func (p *phase) can(on bool) bool { return !p.state(on).output.empty() }
func (p *phase) output() span     { return nothing().hull(p.off.output).hull(p.on.output) }
func (p *phase) offered() span    { return nothing().hull(p.off.offered).hull(p.on.offered) }

// A unitReach holds all that a unit could do by its own rules, whatever the rest of the system does. It errs only on the
// wide side, so what it rules out is proved impossible.
type unitReach struct {
	*referencemodel.Unit
	rule   referencemodel.RampRule
	phases []phase // the initial state, then each period up to the first that the unit cannot get into
	stuck  bool    // there is such a period
}

func (r *unitReach) at(t int) *phase { return &r.phases[t+1] }

func reachOf(s *referencemodel.System, u *referencemodel.Unit) unitReach {
	r := unitReach{Unit: u, rule: s.RampRule, phases: append(make([]phase, 0, s.Periods+1), emptyPhase())}
	*r.at(-1).state(u.Initial.On) = state{output: span{u.Initial.Output, u.Initial.Output}, hold: u.Initial.Hold}
	for t := range s.Periods {
		next := r.forward(t)
		if r.stuck = !next.can(true) && !next.can(false); r.stuck {
			return r
		}
		r.phases = append(r.phases, next)
	}
	for t := s.Periods - 1; t > 0; t-- {
		r.backward(t)
	}
	return r
}

func emptyPhase() phase {
	none := state{nothing(), nothing(), math.MaxInt}
	return phase{none, none}
}

func bothStates() [2]bool { return [2]bool{true, false} }

func (r *unitReach) forward(t int) phase {
	next := emptyPhase()
	for _, on := range bothStates() {
		for _, wasOn := range bothStates() {
			if !r.permits(t, wasOn, on) {
				continue
			}
			before, now := r.at(t-1).state(wasOn), next.state(on)
			_, to := r.step(t, wasOn, on, before.output, r.limits(t, on))
			if to.empty() {
				continue
			}
			hold := before.hold - 1
			if on != wasOn {
				hold = r.minimumTime(on) - 1
			}
			now.output = now.output.hull(to)
			now.offered, now.hold = now.output, min(now.hold, hold)
		}
	}
	return next
}

// backward narrows the period before t to what leads somewhere.
func (r *unitReach) backward(t int) {
	for _, wasOn := range bothStates() {
		before, viable, mostOffered := r.at(t-1).state(wasOn), nothing(), math.Inf(-1)
		for _, on := range bothStates() {
			if !r.permits(t, wasOn, on) {
				continue
			}
			if from, _ := r.step(t, wasOn, on, before.output, r.at(t).state(on).output); !from.empty() {
				viable = viable.hull(from)
				offered := before.offered.high
				if ramp := verify.RampOf(r.rule, r.Unit, t, wasOn, on); ramp.BeforeCountsHeadroom {
					offered = min(offered, ramp.Before)
				}
				mostOffered = max(mostOffered, offered)
			}
		}
		before.output, before.offered.high = viable, mostOffered
	}
}

// permits reports whether orders and minimum times allow a step into period t.
func (r *unitReach) permits(t int, wasOn, on bool) bool {
	before := r.at(t - 1)
	return before.can(wasOn) && !r.ordered(t, !on) && (on == wasOn || before.state(wasOn).hold <= 0)
}

func (r *unitReach) ordered(t int, on bool) bool {
	order := r.Committed(t)
	return order != referencemodel.Free && on == (order == referencemodel.On)
}

func (r *unitReach) minimumTime(on bool) int {
	if on {
		return r.MinUp
	}
	return r.MinDown
}

func (r *unitReach) limits(t int, on bool) span {
	if on {
		return span{r.Curve(t).Min(), r.Curve(t).Max()}
	}
	return span{}
}

// step narrows the outputs before and in period t to those that the ramp limits connect. Both or neither come out empty.
func (r *unitReach) step(t int, wasOn, on bool, from, to span) (span, span) {
	ramp := verify.RampOf(r.rule, r.Unit, t, wasOn, on)
	from.high, to.high = min(from.high, ramp.Before), min(to.high, ramp.Now)
	if from.empty() || to.empty() || exceeds(-ramp.Fall, ramp.Rise) {
		return nothing(), nothing()
	}
	from, to = span{max(from.low, to.low-ramp.Rise), min(from.high, to.high+ramp.Fall)},
		span{max(to.low, from.low-ramp.Fall), min(to.high, from.high+ramp.Rise)}
	if from.empty() || to.empty() {
		return nothing(), nothing()
	}
	return from, to
}
