package verify

import (
	"cmp"
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// plainBuses is the size of grid up to which each outage gets a dense power flow of its own, at a cost that grows with
// the fourth power of the size. On larger grids the lost line's flow is rerouted.
const plainBuses = 60

// A worstFlow is the largest flow, in size, that an outage puts on a line in a period.
type worstFlow struct {
	period, line, outage int
	flow                 float64
}

// compare orders by period and line, and then puts the worst first.
func (w worstFlow) compare(other worstFlow) int {
	return cmp.Or(w.period-other.period, w.line-other.line, cmp.Compare(other.flow, w.flow), w.outage-other.outage)
}

// outages checks the emergency limits. For each line and period it reports only the worst outage.
func (c *checker) outages() {
	if len(c.system.Outages) == 0 {
		return
	}
	c.noteOverloads()
	overloads := c.resolveOutages
	if len(c.system.Buses) > plainBuses {
		overloads = c.rerouteOutages
	}
	var worst []worstFlow
	for _, periods := range c.system.Topologies() {
		inPeriods := *c.system
		inPeriods.Lines = c.system.LinesIn(periods[0])
		worst = append(worst, overloads(&inPeriods, periods)...)
	}
	for _, o := range worst {
		outage, limit := c.system.Outages[o.outage], c.emergencyLimit(o.period, o.line)
		c.report(place{"line", c.system.Lines[o.line].Name, o.line, o.period}, o.flow-limit,
			fmt.Sprintf("carries %s after the loss of %s, above its emergency limit of %s",
				number(o.flow), named("line", c.system.Lines[outage.Line].Name, outage.Line), number(limit)))
	}
}

// noteOverloads checks the amounts by which single outages may pass an emergency limit, and files them.
func (c *checker) noteOverloads() {
	c.overloads = map[[3]int]float64{}
	for _, o := range c.dispatch.Overloads {
		l, key, most := &c.system.Lines[o.Line], [3]int{o.Period, o.Line, o.Outage}, 0.0
		if c.overloads[key] += o.Amount; l.EmergencyOverflow.Allowed() {
			most = l.EmergencyOverflow.Limit.Or(o.Period, infinity)
		}
		c.within(place{"line", l.Name, o.Line, o.Period}, "an overload after an outage", sumOf(c.overloads[key]), 0, most)
	}
}

// unpaid returns the size of a flow after an outage, less the overload that is paid for.
func (c *checker) unpaid(t, line, outage int, flow float64) float64 {
	if len(c.overloads) == 0 {
		return math.Abs(flow)
	}
	return math.Abs(flow) - c.overloads[[3]int{t, line, outage}]
}

func (c *checker) emergencyLimit(t, line int) float64 {
	if l := &c.system.Lines[line]; l.EmergencyOverflow.Allowed() {
		return l.EmergencyLimit.Or(t, infinity)
	}
	return c.system.Lines[line].EmergencyLimit.Or(t, infinity) + optional(c.dispatch.Lines[line].Overflow, t)
}

// emergencyThreshold adds the tolerance of a flow that is made of two: the line's own and the lost line's.
func (c *checker) emergencyThreshold(t, line int) float64 {
	limit := c.emergencyLimit(t, line)
	if math.IsInf(limit, 1) {
		return limit
	}
	return limit + c.tolerance.margin(sumOf(limit, limit))
}

func (c *checker) flows(t int) []float64 {
	flows := make([]float64, len(c.dispatch.Lines))
	for i := range flows {
		flows[i] = c.dispatch.Lines[i].Flow[t]
	}
	return flows
}

// resolveOutages solves the grid afresh without each lost line, in periods that all have the lines of s.
func (c *checker) resolveOutages(s *referencemodel.System, periods []int) (overloads []worstFlow) {
	lines := len(c.system.Lines)
	worst := make([]worstFlow, c.system.Periods*lines)
	for k, outage := range c.system.Outages {
		grid, secured := gridWithout(s, outage.Line)
		if !secured {
			continue
		}
		for _, t := range periods {
			for line, flow := range grid.flows(c.flows(t)) {
				if w := &worst[t*lines+line]; c.unpaid(t, line, k, flow) > w.flow {
					*w = worstFlow{t, line, k, c.unpaid(t, line, k, flow)}
				}
			}
		}
	}
	for _, w := range worst {
		if w.flow > c.emergencyThreshold(w.period, w.line) {
			overloads = append(overloads, w)
		}
	}
	return overloads
}
