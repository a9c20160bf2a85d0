package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A limit is sign·quantity <= bound in one period: eq. (13) before or after an outage, or eq. (7).
type limit struct {
	period int
	quantity
	sign, bound float64
}

// A limitRow is a limit that a model has, as scale·sign·quantity <= scale·bound.
type limitRow struct {
	limit
	row   milp.Row
	scale float64
}

// A watch lists what the models of a scenario were found to need, so that later ones start with it.
type watch struct {
	limits []limit
	slacks []slackPlace
	// The prices of a relaxation and of the dispatch are of all scenarios, and kept with the first.
	prices, dispatched *Guess
	inherited          bool // from another problem, by a [Memory]
}

func (s *stage) writeBothWays(t int, q quantity, bound float64) {
	s.write(limit{t, q, 1, bound})
	s.write(limit{t, q, -1, bound})
}

// write adds a limit unless the model has it, and reports whether it did.
func (s *stage) write(l limit) bool {
	if !milp.Bounded(l.bound) || s.grid.written[l] {
		return false
	}
	s.grid.written[l] = true
	period, overflow, scale := &s.grid.periods[l.period], s.overflow(l.period, l.quantity), 1.0
	var factors []float64
	if s.grid.form == ShiftFactors {
		factors = s.grid.at(l.period).shiftFactors(s.system, l.quantity)
		s.condense(l.period)
		if l.line == none {
			scale = angleScale(factors)
		}
	}
	row, weight := s.Row().Plus(-1, overflow), scale*l.sign
	l.parts(s.system,
		func(line int, coef float64) { row.Plus(weight*coef, s.directFlow(l.period, line)) },
		func(bus int, coef float64) { row.Plus(weight*coef, s.directAngle(l.period, bus)) })
	if factors != nil {
		for bus, injection := range s.injections[l.period] {
			row.Plus(weight*factors[bus], injection)
		}
		for _, slack := range period.slacks {
			row.Add(weight*factors[slack.bus]*slack.sign, slack.col)
		}
	}
	period.limits = append(period.limits, limitRow{l, row.AtMost(scale * l.bound), scale})
	return true
}

// angleScale turns a row of radians into one of power, which is what the solver's tolerance suits.
func angleScale(factors []float64) float64 {
	largest := 0.0
	for _, factor := range factors {
		largest = max(largest, math.Abs(factor))
	}
	if largest == 0 {
		return 1
	}
	return max(1, 1/largest)
}

// directFlow is the part of a line's flow that shift factors do not give.
func (s *stage) directFlow(t, l int) milp.Expr {
	line, idle := &s.grid.at(t).lines[l], s.grid.at(t).idleAngles
	switch {
	case line.Controllable:
		return s.grid.periods[t].transfers[l]
	case s.grid.form == Angles:
		return s.angleFlow(t, l)
	}
	return milp.Const(line.Susceptance * (idle[line.From] - idle[line.To] - line.Shift))
}

func (s *stage) directAngle(t, bus int) milp.Expr {
	if s.grid.form == Angles {
		return milp.Var(s.grid.periods[t].angles[bus])
	}
	return milp.Const(s.grid.at(t).idleAngles[bus])
}

// overflow returns the slack of a line's limit. All share one in a period, unless each outage has its own.
func (s *stage) overflow(t int, q quantity) milp.Expr {
	if q.line == none {
		return milp.Expr{}
	}
	line, period := &s.system.Lines[q.line], &s.grid.periods[t]
	key, slack := [2]int{q.line, none}, line.Overflow
	if q.outage != none && line.EmergencyOverflow.Allowed() {
		key[1], slack = q.outage, line.EmergencyOverflow
	}
	if !open(slack, t) {
		return milp.Expr{}
	}
	if period.overflows == nil {
		period.overflows = map[[2]int]milp.Expr{}
	}
	if _, known := period.overflows[key]; !known {
		period.overflows[key] = s.slack(slack, t)
	}
	return period.overflows[key]
}

// condense gives each busy bus one variable for its injection, which shortens every row of shift factors.
func (s *stage) condense(t int) {
	const busy, fewLimits = 3, 8 // in terms and rows. For fewer limits, the new rows slow a search more than they save.
	period := &s.grid.periods[t]
	if period.condensed || s.style.market || !s.style.Prices && !s.style.Pools && len(period.limits) < fewLimits {
		return
	}
	period.condensed = true
	for bus, injection := range s.injections[t] {
		if len(injection.Terms) >= busy {
			s.injections[t][bus] = s.between(s.beyond(injection))
			row := s.Row().Plus(1, injection).Plus(-1, s.injections[t][bus]).Equal(0)
			if period.balances == nil {
				period.definitions = append(period.definitions, row)
			}
		}
	}
}

// beyond returns bounds that an expression cannot reach. Our own simplex method is steadier with them than without.
func (s *stage) beyond(e milp.Expr) (lower, upper float64) {
	lower, upper = e.Constant, e.Constant
	for _, term := range e.Terms {
		low, high := term.Coef*s.Lower[term.Col], term.Coef*s.Upper[term.Col]
		if s.style.Prices || !milp.Bounded(s.Lower[term.Col]) || !milp.Bounded(s.Upper[term.Col]) {
			return -milp.Inf, milp.Inf
		}
		lower, upper = lower+min(low, high), upper+max(low, high)
	}
	return lower - (upper-lower)/8, upper + (upper-lower)/8
}

// Remember makes the problem's later models start with the limits and slacks that this one was given.
func (m *Model) Remember() {
	for _, s := range m.stages {
		w := &m.problem.watched[s.index]
		w.limits, w.slacks = appendNew(w.limits, s.grid.found.limits), appendNew(w.slacks, s.grid.found.slacks)
		s.grid.found = watch{}
	}
}

func appendNew[T comparable](list, more []T) []T {
	if len(more) == 0 {
		return list
	}
	known := make(map[T]bool, len(list))
	for _, item := range list {
		known[item] = true
	}
	for _, item := range more {
		if !known[item] {
			list = append(list, item)
		}
	}
	return list
}
