package verify

import (
	"fmt"
	"math"
)

// buses checks eqs. (7), (14) and (47).
func (c *checker) buses() {
	supply := make([]sum, len(c.system.Buses))
	for t := range c.system.Periods {
		c.supply(t, supply)
		for i := range c.system.Buses {
			bus, d := &c.system.Buses[i], &c.dispatch.Buses[i]
			at := place{"bus", bus.Name, i, t}
			supply[i].add(c.slack(at, "a shortage", d.Shortage, bus.Shortage))
			supply[i].add(-c.slack(at, "a surplus", d.Surplus, bus.Surplus))
			c.equal(at, supply[i], bus.Load.At(t), "is supplied with %s for a load of %s")
			if limit := c.system.AngleLimit; limit > 0 {
				c.angle(at, "an angle", d.Angle[t], -limit, limit)
			}
			if bus.Reference {
				c.angle(at, "a reference angle", d.Angle[t], bus.ReferenceAngle, bus.ReferenceAngle)
			}
		}
	}
}

// supply sets each bus's left side of eq. (14), without the slacks.
func (c *checker) supply(t int, supply []sum) {
	s, d := c.system, c.dispatch
	clear(supply)
	for i := range s.Units {
		supply[s.Units[i].Bus].add(d.Units[i].Output(t))
	}
	for i := range s.Renewables {
		supply[s.Renewables[i].Bus].add(d.Renewables[i][t])
	}
	for i := range s.Loads {
		supply[s.Loads[i].Bus].add(-d.Loads[i][t])
	}
	for i := range s.Storage {
		supply[s.Storage[i].Bus].add(d.Storage[i].Discharge[t])
		supply[s.Storage[i].Bus].add(-d.Storage[i].Charge[t])
	}
	for i := range s.Lines {
		supply[s.Lines[i].From].add(-d.Lines[i].Flow[t])
		supply[s.Lines[i].To].add(d.Lines[i].Flow[t])
		if dc := s.Lines[i].DC; dc != nil && !s.Lines[i].OutIn(t) {
			supply[s.Lines[i].To].add(-dc.FixedLoss - dc.Loss*d.Lines[i].Flow[t]) // (S8)
		}
	}
}

func (c *checker) angle(at place, quantity string, value, low, high float64) {
	if excess := max(low-value, value-high); excess > c.tolerance.Angle+2*c.tolerance.AngleRounding {
		side, limit := "past its limit", high
		if value < low {
			side, limit = "below its lower limit", low
		}
		c.report(at, excess, fmt.Sprintf("has %s of %.6g radians, %s of %.6g", quantity, value, side, limit))
	}
}

// lines checks eqs. (12) and (13).
func (c *checker) lines() {
	for i := range c.system.Lines {
		l, d := &c.system.Lines[i], &c.dispatch.Lines[i]
		from, to := c.dispatch.Buses[l.From].Angle, c.dispatch.Buses[l.To].Angle
		for t, flow := range d.Flow {
			at := place{"line", l.Name, i, t}
			overflow := c.slack(at, "an overflow", d.Overflow, l.Overflow)
			c.atMost(at, sumOf(math.Abs(flow)), l.Limit.Or(t, infinity)+overflow, "carries %s, above its limit of %s")
			if l.OutIn(t) {
				c.equal(at, sumOf(flow), 0, "is out of service but carries %s, not %s")
				continue
			}
			if l.DC != nil {
				c.within(at, "a flow", sumOf(flow), l.DC.Min.Or(t, -infinity), l.DC.Max.Or(t, infinity))
			}
			if l.AngleSpread != nil {
				c.angle(at, "an angle difference", from[t]-to[t], l.AngleSpread.Min, l.AngleSpread.Max)
			}
			if l.Controllable {
				continue
			}
			driven := l.Susceptance * (from[t] - to[t] - l.Shift)
			margin := c.tolerance.margin(sumOf(flow)) + 2*c.tolerance.AngleRounding*math.Abs(l.Susceptance)
			if miss := math.Abs(flow - driven); miss > margin {
				c.report(at, miss, fmt.Sprintf("carries %s, but the angles at its ends drive %s", number(flow), number(driven)))
			}
		}
	}
}
