package selfschedule

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
)

// A sweep finds the best dispatch of a run of periods on, in one scenario. It carries the least loss so far, as a
// function of the latest output, from period to period (Frangioni and Gentile, 2006).
//
// Reserves are paid for the highest and lowest reachable outputs, which depend only on the output before. Where a ramp
// rule also ties them to the output after, that tie is left out: the loss is then a lower bound.
type sweep struct {
	limits []fleet.Limits
	prices []fleet.Offer
	rooms  []room // nil for a unit without services
	fresh  bool   // the run begins with a start, rather than in the initial state
	first  int

	paid, ramped convex
}

// enter sets loss to that of period t, given before, which is not used in the first period. If last is set the unit
// stops next. It returns the best output in the period before, were there no ramp limits.
func (s *sweep) enter(loss, before *convex, t int, last bool) (bestBefore float64) {
	l, price := &s.limits[t], s.prices[t]
	above, below := max(0, price.Headroom), max(0, price.Footroom)
	floor, ceiling := s.bounds(t, last)
	if t == s.first {
		s.ramped.setFlat(floor, max(floor, ceiling))
	} else {
		bestBefore = s.rampFrom(before, t, above, below, floor, ceiling)
	}
	loss.setWithCost(&s.ramped, l, price.Power-above+below)
	loss.value += below*floor - above*ceiling
	if s.rooms != nil {
		s.rooms[t].earn(loss, above, below, floor, ceiling)
	}
	if floor > ceiling+reach {
		loss.value = math.Inf(1)
	}
	return bestBefore
}

// bounds returns the range of the lowest and highest reachable outputs.
func (s *sweep) bounds(t int, last bool) (floor, ceiling float64) {
	l := &s.limits[t]
	floor, ceiling = l.Floor, l.Ceiling
	if t == s.first && s.fresh {
		floor, ceiling = l.StartFloor, l.StartCeiling
	}
	if last {
		ceiling = min(ceiling, l.StopCeiling)
	}
	return floor, ceiling
}

func (s *sweep) rampFrom(before *convex, t int, above, below, floor, ceiling float64) (bestBefore float64) {
	l := &s.limits[t]
	losesAbove, losesBelow := above > 0 && before.start+l.Up < ceiling, below > 0 && before.end()-l.Down > floor
	if losesAbove || losesBelow {
		s.paid.set(before)
		if before = &s.paid; losesAbove {
			if s.rooms != nil {
				above = s.rooms[t].loseAbove(before, above, ceiling, l.Up)
			}
			before.addHinge(above, ceiling-l.Up, -1)
		}
		if losesBelow {
			if s.rooms != nil {
				below = s.rooms[t].loseBelow(before, below, floor, l.Down)
			}
			before.addHinge(below, floor+l.Down, 1)
		}
	}
	least, bestBefore := before.least(before.start, before.end())
	if bestBefore+l.Up >= ceiling && bestBefore-l.Down <= floor {
		s.ramped.setFlat(floor, ceiling)
		s.ramped.value = least
		return bestBefore
	}
	wide := math.Abs(ceiling-before.start) + math.Abs(before.end()-floor)
	s.ramped.setRamped(before, min(l.Up, wide), min(l.Down, wide), floor, ceiling)
	return bestBefore
}

// leave returns the loss of the run that ends in period t, and its last output. Loss and before are as after enter.
func (s *sweep) leave(loss, before, spare *convex, t int) (value, output float64) {
	l := &s.limits[t]
	if t == len(s.limits)-1 {
		return loss.least(l.Floor, l.Ceiling)
	}
	if s.prices[t].Headroom > 0 && l.StopCeiling < l.Ceiling {
		s.enter(spare, before, t, true)
		loss = spare
	}
	return loss.least(l.StopFloor, l.StopOutput)
}

// addRuns adds one scenario's dispatch to the table of runs. Soon after its start a run forgets how it began, and from
// there on it costs a constant more than the run that began before it.
func (p *Planner) addRuns(s *sweep) {
	periods := len(s.limits)
	known, model := periods, p.row // the table's latest row is known from this period on
	for first := range periods {
		if !p.opens(first) {
			continue
		}
		s.first, s.fresh = first, first > 0 || !p.group.InitiallyOn
		runs, shift, t := p.runsFrom(first), 0.0, first
		for ; t < p.reaches[first]; t++ {
			before, loss := &p.losses[max(t-1, 0)], &p.next
			s.enter(loss, before, t, false)
			if loss.empty() {
				break
			}
			value, _ := s.leave(loss, before, &p.spare, t)
			runs[t] += value
			joined := t >= known && loss.parallel(&p.losses[t])
			shift = loss.value - p.losses[t].value
			model[t] = value - loss.value
			p.losses[t], p.next = p.next, p.losses[t]
			if joined {
				for t++; t < p.reaches[first] && !p.losses[t].empty(); t++ {
					p.losses[t].value += shift
					runs[t] += p.losses[t].value + model[t]
				}
				break
			}
		}
		for ; t < periods; t++ {
			runs[t], p.losses[t].value = math.Inf(1), math.Inf(1)
		}
		known = first
	}
}

// dispatch fills in the offers of one run.
func (p *Planner) dispatch(s *sweep, offers []fleet.Offer, first, last int) {
	limits, prices := s.limits, s.prices
	s.first, s.fresh = first, first > 0 || !p.group.InitiallyOn
	stops, bestBefore := last < len(limits)-1, p.row
	for t := first; t <= last; t++ {
		bestBefore[t] = s.enter(&p.losses[t], &p.losses[max(t-1, 0)], t, stops && t == last)
	}
	from, to := limits[last].Floor, limits[last].Ceiling
	if stops {
		from, to = limits[last].StopFloor, limits[last].StopOutput
	}
	_, output := p.losses[last].least(from, to)
	for t := last; t >= first; t-- {
		l := &limits[t]
		before := min(max(bestBefore[t], output-l.Up), output+l.Down)
		lowest, highest := s.bounds(t, stops && t == last)
		if t > first {
			lowest, highest = max(lowest, before-l.Down), min(highest, before+l.Up)
		}
		offers[t].Power = output
		if prices[t].Headroom >= 0 {
			offers[t].Headroom = highest - output
		}
		if prices[t].Footroom >= 0 {
			offers[t].Footroom = output - lowest
		}
		if s.rooms != nil {
			s.rooms[t].award(&offers[t], prices[t])
		}
		output = before
	}
}
