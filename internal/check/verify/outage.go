package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/grid/network"
)

// plainBuses is the size of grid up to which each outage gets a dense power flow of its own, at a cost that grows with
// the fourth power of the size. Larger grids are screened with exact outage factors.
const plainBuses = 60

// A worstFlow is the largest flow, in size, that an outage puts on a line in a period.
type worstFlow struct {
	period, line, outage int
	flow                 float64
}

// outages checks the emergency limits. For each line and period it reports only the worst outage.
func (c *checker) outages() error {
	if len(c.system.Outages) == 0 {
		return nil
	}
	var overloads []worstFlow
	if len(c.system.Buses) <= plainBuses {
		overloads = c.resolveOutages()
	} else {
		var err error
		if overloads, err = c.screenOutages(); err != nil {
			return err
		}
	}
	for _, o := range overloads {
		outage, limit := c.system.Outages[o.outage], c.emergencyLimit(o.period, o.line)
		c.report(place{"line", c.system.Lines[o.line].Name, o.line, o.period}, o.flow-limit,
			fmt.Sprintf("carries %s after the loss of %s, above its emergency limit of %s",
				number(o.flow), named("line", c.system.Lines[outage.Line].Name, outage.Line), number(limit)))
	}
	return nil
}

func (c *checker) emergencyLimit(t, line int) float64 {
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

// resolveOutages solves the grid afresh without each lost line.
func (c *checker) resolveOutages() (overloads []worstFlow) {
	lines := len(c.system.Lines)
	worst := make([]worstFlow, c.system.Periods*lines)
	for k, outage := range c.system.Outages {
		grid, secured := gridWithout(c.system, outage.Line)
		for t := 0; secured && t < c.system.Periods; t++ {
			for line, flow := range grid.flows(c.flows(t)) {
				if w := &worst[t*lines+line]; math.Abs(flow) > w.flow {
					*w = worstFlow{t, line, k, math.Abs(flow)}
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

func (c *checker) screenOutages() (overloads []worstFlow, err error) {
	grid, err := network.Of(c.system)
	if err != nil {
		return nil, err
	}
	lost := make([]int, len(c.system.Outages))
	for k, outage := range c.system.Outages {
		lost[k] = outage.Line
	}
	flows := make([][]float64, c.system.Periods)
	for t := range flows {
		flows[t] = c.flows(t)
	}
	for _, o := range grid.NewScreener(lost).Screen(flows, c.emergencyThreshold) {
		overloads = append(overloads, worstFlow{o.Period, o.Line, o.Outage, math.Abs(o.Flow)})
	}
	return overloads, nil
}
