package selfschedule

import "math"

// The schedules are the paths of a graph whose nodes are starts and stops. The stop in period 0 also stands for being
// off at first, and the start and the stop just past the horizon for its end.

// rest returns the cost of being off from one period up to a start in another: eqs. (23)-(29).
func (p *Planner) rest(stop, start int) float64 {
	g := p.group
	switch {
	case p.rests[stop] < start:
		return math.Inf(1)
	case start == p.periods:
		return 0
	case stop == 0 && !g.InitiallyOn:
		return g.StartCost(start, g.InitialPeriods+start)
	case start-stop < g.MinDown:
		return math.Inf(1)
	}
	return g.States[start].StartCosts[p.category[start-stop]]
}

func (p *Planner) forward() float64 {
	g, inf := p.group, math.Inf(1)
	for t := range p.toStop {
		p.toStop[t] = inf
	}
	if !g.InitiallyOn {
		p.toStop[0] = 0
	} else if g.States[0].CanStop {
		p.toStop[0] = g.States[0].StopCost + p.extra.stop[0]
	}
	for start := range p.periods + 1 {
		best, from := inf, 0
		switch {
		case start < p.periods && !p.opens(start):
		case start == 0 && g.InitiallyOn:
			best = 0
		default:
			for stop, loss := range p.toStop[:start+1] {
				if loss < best {
					if loss += p.rest(stop, start); loss < best {
						best, from = loss, stop
					}
				}
			}
		}
		p.toStart[start], p.stopBefore[start] = best, from
		if best == inf || start == p.periods {
			continue
		}
		runs := p.runsFrom(start)
		for last := start; last < p.periods; last++ {
			if loss := best + runs[last]; loss < p.toStop[last+1] {
				p.toStop[last+1], p.startOf[last+1] = loss, start
			}
		}
	}
	return p.toStart[p.periods]
}

// A Margin is how much more than its least loss a unit loses if it must be on, or off, in a period. One of them is 0.
type Margin struct{ On, Off float64 }

// Margins fills in the margin of each period, after a Solve that found a schedule.
func (p *Planner) Margins(margins []Margin) {
	least, inf := p.toStart[p.periods], math.Inf(1)
	for t := range margins {
		margins[t] = Margin{inf, inf}
	}
	p.fromStart[p.periods], p.fromStop[p.periods] = 0, 0
	for t := p.periods - 1; t >= 0; t-- {
		best := inf
		if p.toStart[t] < inf {
			runs := p.runsFrom(t)
			for last := p.periods - 1; last >= t; last-- {
				best = min(best, runs[last]+p.fromStop[last+1])
				margins[last].On = min(margins[last].On, max(0, p.toStart[t]+best-least))
			}
		}
		p.fromStart[t], best = best, inf
		for start := p.periods; start > t; start-- {
			if p.fromStart[start] < best {
				best = min(best, p.rest(t, start)+p.fromStart[start])
			}
			margins[start-1].Off = min(margins[start-1].Off, max(0, p.toStop[t]+best-least))
		}
		p.fromStop[t] = best
	}
}
