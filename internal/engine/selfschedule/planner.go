// Package selfschedule finds what one unit would do on its own at given prices, by dynamic programming over its runs of
// periods on. Summed over the units, that is the Lagrangian bound; what a unit would lose by doing otherwise tells
// which of its choices are open.
package selfschedule

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
)

// MostPeriods bounds the horizon, as time and memory grow with its square.
const MostPeriods = 1000

// A Planner solves one unit after another, reusing its memory. Costs must be convex.
type Planner struct {
	periods int
	group   *fleet.Group

	runs    []float64 // by first and last period: the loss while on, and the cost of the stop
	reaches []int     // by period: the next in which the unit cannot be on
	rests   []int     // by period: the next in which it cannot be off

	toStart, toStop     []float64 // the least loss up to a start in a period, with its cost, or up to a stop
	fromStart, fromStop []float64 // the least loss from there on
	stopBefore, startOf []int     // the best way to each start and stop

	extra tariff
	rooms []roomSet // by scenario

	sweep       sweep
	losses      []convex
	next, spare convex
	row         []float64
	category    []int // of a start, by periods off
}

// NewPlanner returns a planner for a horizon.
func NewPlanner(periods int) *Planner {
	floats, ints := func() []float64 { return make([]float64, periods+1) }, func() []int { return make([]int, periods+1) }
	return &Planner{
		periods: periods, runs: make([]float64, periods*periods), reaches: ints(), rests: ints(),
		toStart: floats(), toStop: floats(), fromStart: floats(), fromStop: floats(), stopBefore: ints(), startOf: ints(),
		losses: make([]convex, periods), row: floats(), category: ints(),
		extra: tariff{on: floats(), start: floats(), stop: floats()},
	}
}

// Solve returns the least cost less earnings of one member of a group, at prices given by scenario and period and any
// bonuses by period. The spans say when it must be on (Min > 0 for a single unit) or off. The loss is +Inf if no schedule is left.
func (p *Planner) Solve(g *fleet.Group, spans []fleet.Span, prices [][]fleet.Offer, bonuses []fleet.Bonus) float64 {
	p.group = g
	p.reaches[p.periods], p.rests[p.periods] = p.periods, p.periods
	for t := p.periods - 1; t >= 0; t-- {
		p.reaches[t], p.rests[t] = p.reaches[t+1], p.rests[t+1]
		if spans[t].Max == 0 {
			p.reaches[t] = t
		}
		if spans[t].Min == g.Size() {
			p.rests[t] = t
		}
	}
	category := 0
	for off := range p.category {
		for category+1 < len(g.Delays) && off >= g.Delays[category+1] {
			category++
		}
		p.category[off] = category
	}
	p.priceServices(prices)
	for t, bonus := range bonuses {
		p.extra.on[t], p.extra.start[t], p.extra.stop[t] = p.extra.on[t]-bonus.On, p.extra.start[t]-bonus.Start, p.extra.stop[t]-bonus.Stop
	}
	p.commitmentCosts()
	for s := range g.Envelopes {
		p.addRuns(p.aim(s, prices[s]))
	}
	return p.forward() + p.extra.always
}

func (p *Planner) runsFrom(first int) []float64 { return p.runs[first*p.periods:][:p.periods] }

// opens reports whether a run can begin in a period.
func (p *Planner) opens(t int) bool {
	if t == 0 {
		return p.reaches[0] > 0 && (p.group.InitiallyOn || p.group.States[0].CanStart)
	}
	return p.reaches[t] > t && p.group.States[t].CanStart && p.rests[t-1] >= t
}

// commitmentCosts starts the table of runs, ruling out those that eqs. (20)-(22) forbid.
func (p *Planner) commitmentCosts() {
	g := p.group
	for first := range p.periods {
		if !p.opens(first) {
			continue
		}
		runs, sum, earliest := p.runsFrom(first), p.extra.start[first], first+g.MinUp
		if first == 0 && g.InitiallyOn {
			sum, earliest = 0, 0
		}
		for stop := first + 1; stop <= p.periods; stop++ {
			sum += g.States[stop-1].OnCost + p.extra.on[stop-1]
			switch {
			case stop == p.periods:
				runs[stop-1] = sum
			case stop >= earliest && g.States[stop].CanStop:
				runs[stop-1] = sum + g.States[stop].StopCost + p.extra.stop[stop]
			default:
				runs[stop-1] = math.Inf(1)
			}
		}
	}
}

// Offers returns the commitment and dispatch of the schedule that Solve found, by period and by scenario and period.
func (p *Planner) Offers(prices [][]fleet.Offer, on []bool, offers [][]fleet.Offer) {
	clear(on)
	for s := range offers {
		clear(offers[s])
		if services := p.group.Envelopes[s].Services; services != nil {
			services.Attach(offers[s])
		}
	}
	for stop := p.stopBefore[p.periods]; stop > 0; {
		first := p.startOf[stop]
		for t := first; t < stop; t++ {
			on[t] = true
		}
		for s := range offers {
			p.dispatch(p.aim(s, prices[s]), offers[s], first, stop-1)
		}
		stop = p.stopBefore[first]
	}
	for s := range offers {
		if p.group.Envelopes[s].Services != nil {
			p.offerStates(s, on, offers[s])
		}
	}
}
