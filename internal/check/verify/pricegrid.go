package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// congestion checks that only limits that bind have a price, and that those prices explain the differences between buses.
func (c priceChecker) congestion() {
	s := c.system
	if len(s.Lines) == 0 {
		return
	}
	byPeriod := make([][]referencemodel.BindingLimit, s.Periods)
	for _, limit := range c.dispatch.Binding {
		byPeriod[limit.Period] = append(byPeriod[limit.Period], limit)
	}
	c.noteOverloads()
	c.overloadsStay()
	tolls, charged := make([]sum, len(s.Lines)), make([]float64, len(s.Lines))
	for _, periods := range s.Topologies() {
		lines := s.LinesIn(periods[0])
		share := c.outageShares(lines)
		for _, t := range periods {
			clear(charged)
			for l := range tolls {
				tolls[l] = c.charged(sum{}, 1, referencemodel.LineFlow, l, t)
			}
			directed := true
			for _, limit := range byPeriod[t] {
				directed = c.binds(limit, share, tolls) && directed
				if limit.Outage == referencemodel.BaseCase || !lines[limit.Line].EmergencyOverflow.Allowed() {
					charged[limit.Line] += limit.Price
				}
			}
			for l, d := range c.dispatch.Lines {
				c.slackStays(place{"line", s.Lines[l].Name, l, t}, "overflow", d.Overflow, s.Lines[l].Overflow, charged[l])
			}
			if directed {
				c.flowsStay(t, lines, tolls)
			}
		}
	}
}

// overloadsStay checks the slacks that single outages have.
func (c priceChecker) overloadsStay() {
	prices := map[[3]int]float64{}
	stays := func(t, line, outage int) {
		key, l := [3]int{t, line, outage}, &c.system.Lines[line]
		c.amountStays(place{"line", l.Name, line, t}, "overload after an outage", c.overloads[key], l.EmergencyOverflow, prices[key])
	}
	for _, limit := range c.dispatch.Binding {
		if limit.Outage != referencemodel.BaseCase {
			prices[[3]int{limit.Period, limit.Line, limit.Outage}] += limit.Price
			stays(limit.Period, limit.Line, limit.Outage)
		}
	}
	for _, o := range c.dispatch.Overloads {
		stays(o.Period, o.Line, o.Outage)
	}
}

// binds checks a limit that has a price, and adds to what each unit of flow pays on its lines. It reports whether the
// flow shows which way the limit holds.
func (c priceChecker) binds(limit referencemodel.BindingLimit, share func(line, lost int) float64, tolls []sum) bool {
	t, line, d := limit.Period, &c.system.Lines[limit.Line], &c.dispatch.Lines[limit.Line]
	flow, most, lost, taken := sumOf(d.Flow[t]), line.Limit.Or(t, infinity)+optional(d.Overflow, t), limit.Line, 0.0
	if limit.Outage != referencemodel.BaseCase {
		lost, most = c.system.Outages[limit.Outage].Line, c.emergencyLimit(t, limit.Line)+c.overloads[[3]int{t, limit.Line, limit.Outage}]
		taken = share(limit.Line, lost)
		flow.add(taken * c.dispatch.Lines[lost].Flow[t])
	}
	if room := most - math.Abs(flow.total); room > 2*c.tolerance.margin(flow) && limit.Price > c.noise || limit.Price < 0 {
		c.report(place{"line", line.Name, limit.Line, t}, room,
			fmt.Sprintf("has a limit with a price of %s, but carries %s of the %s allowed", number(limit.Price), number(flow.total), number(most)))
	}
	toll := math.Copysign(limit.Price, flow.total)
	tolls[limit.Line].add(toll)
	tolls[lost].add(taken * toll)
	return math.Abs(flow.total) > c.tolerance.margin(flow)
}

// outageShares returns a function for the share of a lost line's flow that another takes over.
func (c priceChecker) outageShares(lines []referencemodel.Line) func(line, lost int) float64 {
	whole := &damagedGrid{lines: lines, lost: -1}
	var reduced *reducedGrid
	known, angles := map[[2]int]float64{}, make([]float64, len(c.system.Buses))
	across := func(line int) float64 {
		if l := &lines[line]; !l.Controllable {
			return l.Susceptance * (angles[l.From] - angles[l.To])
		}
		return 0
	}
	return func(line, lost int) float64 {
		if reduced == nil {
			whole.findRoots(len(angles))
			reduced = reduce(lines, whole.root)
		}
		share, found := known[[2]int{line, lost}]
		if l := &lines[lost]; !found && (l.Controllable || l.Susceptance != 0) {
			clear(angles)
			angles[l.From]++
			angles[l.To]--
			angles[whole.root[l.From]] = 0
			reduced.angles(angles)
			share = across(line) / (1 - across(lost))
			known[[2]int{line, lost}] = share
		}
		return share
	}
}

// flowsStay checks that, after the tolls, nothing is gained by turning a bus's angle or a controllable line's flow. A
// bus whose angle is at a limit cannot turn.
func (c priceChecker) flowsStay(t int, lines []referencemodel.Line, tolls []sum) {
	s, buses := c.system, c.dispatch.Buses
	gains, stiffness, held := make([]sum, len(buses)), make([]float64, len(buses)), make([]bool, len(buses))
	for i := range lines {
		l := &lines[i]
		gain := sumOf(c.dual(l.To, t), -c.dual(l.From, t), -tolls[i].total)
		gain.size += tolls[i].size
		if spread := buses[l.From].Angle[t] - buses[l.To].Angle[t]; l.AngleSpread != nil &&
			min(l.AngleSpread.Max-spread, spread-l.AngleSpread.Min) <= c.tolerance.Angle {
			held[l.From], held[l.To] = true, true
		}
		if l.Controllable {
			low, high := -infinity, infinity
			if dc := l.DC; dc != nil {
				low, high = dc.Min.Or(t, low), dc.Max.Or(t, high)
				gain.add(-dc.Loss * c.dual(l.To, t))
				gain.add(-s.DispatchWeight(t) * dc.Cost.At(t))
			}
			c.stays(place{"line", l.Name, i, t}, "flow", c.dispatch.Lines[i].Flow[t], low, high, gain, gain)
			continue
		}
		for end, bus := range [...]int{l.From, l.To} {
			gains[bus].total += float64(1-2*end) * l.Susceptance * gain.total
			gains[bus].size += math.Abs(l.Susceptance) * gain.size
			stiffness[bus] += math.Abs(l.Susceptance)
		}
	}
	for b, gain := range gains {
		if held[b] || s.Buses[b].Reference || stiffness[b] == 0 || s.AngleLimit > 0 && math.Abs(buses[b].Angle[t]) >= s.AngleLimit-c.tolerance.Angle {
			continue
		}
		gain.total, gain.size = gain.total/stiffness[b], gain.size/stiffness[b]
		if miss := math.Abs(gain.total); miss > c.slip(gain) {
			c.report(place{"bus", s.Buses[b].Name, b, t}, miss, "has a price that is "+number(miss)+" from what its neighbours and the binding limits make it")
		}
	}
}
