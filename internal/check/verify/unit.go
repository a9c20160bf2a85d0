package verify

import (
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// A step is a unit in one period: its state, its output, and the highest and lowest outputs that it could reach.
type step struct {
	on        bool
	p, hi, lo float64
}

// stepOf returns the unit's step in period t, or its initial state for -1.
func stepOf(u *referencemodel.Unit, d *referencemodel.UnitDispatch, t int) step {
	if t < 0 {
		return step{u.Initial.On, u.Initial.Output, u.Initial.Output, u.Initial.Output}
	}
	s := step{d.On[t], d.Power[t], d.Power[t], d.Power[t]}
	if len(d.Available) > 0 {
		s.hi = d.Available[t]
	}
	if len(d.Lowest) > 0 {
		s.lo = d.Lowest[t]
	}
	return s
}

func (c *checker) unit(g int) {
	u, d := &c.system.Units[g], &c.dispatch.Units[g]
	switched := -1 // the period of the last start or stop
	for t := range c.system.Periods {
		at := place{"unit", u.Name, g, t}
		before, now := stepOf(u, d, t-1), stepOf(u, d, t)
		c.orders(at, u, now.on)
		if now.on != before.on {
			if switched >= 0 {
				c.minimumTime(at, u, before.on, t-switched)
			}
			switched = t
		}
		c.outputRange(at, u.Curve(t), now)
		c.ramps(at, u, before, now)
	}
}

// orders checks fixed states, and eqs. (20) and (23).
func (c *checker) orders(at place, u *referencemodel.Unit, on bool) {
	if order := u.Committed(at.period); order != referencemodel.Free && on != (order == referencemodel.On) {
		c.report(at, 1, fmt.Sprintf("is %s, but is ordered %s", state(on), state(!on)))
	}
	if at.period < u.Initial.Hold && on != u.Initial.On {
		c.report(at, 1, fmt.Sprintf("is %s, but must stay %s through period %d", state(on), state(!on), u.Initial.Hold))
	}
}

// minimumTime checks a spell that began inside the horizon and has just ended: eqs. (21), (22), (24) and (25).
func (c *checker) minimumTime(at place, u *referencemodel.Unit, wasOn bool, length int) {
	least := u.MinDown
	if wasOn {
		least = u.MinUp
	}
	if length < least {
		c.report(at, 1, fmt.Sprintf("goes %s after %d of the %d periods that it must stay %s",
			state(!wasOn), length, least, state(wasOn)))
	}
}

// outputRange checks eqs. (15) and (16).
func (c *checker) outputRange(at place, curve *referencemodel.Curve, now step) {
	low, high := 0.0, 0.0
	if now.on {
		low, high = curve.Min(), curve.Max()
		c.within(at, "an output", sumOf(now.p), low, high)
	} else {
		c.equal(at, sumOf(now.p), 0, "is off with an output of %s, not %s")
	}
	if now.hi != now.p {
		c.within(at, "an available output", sumOf(now.hi), now.p, high)
	}
	if now.lo != now.p {
		c.within(at, "a lowest reachable output", sumOf(now.lo), low, now.p)
	}
}

// switchingPower checks what the unit gives around its starts and stops.
func (c *checker) switchingPower(g int) {
	u, d := &c.system.Units[g], &c.dispatch.Units[g]
	if !u.HasSwitchingPower() && len(d.SwitchingPower) == 0 {
		return
	}
	due, wasOn := make([]float64, len(d.On)), u.Initial.On
	for t, on := range d.On {
		for k := 0; on && !wasOn && k < min(t, len(u.StartupPower)); k++ {
			due[t-1-k] += u.StartupPower[k]
		}
		for k := 0; wasOn && !on && k < min(len(due)-t, len(u.ShutdownPower)); k++ {
			due[t+k] += u.ShutdownPower[k]
		}
		wasOn = on
	}
	for t := range due {
		c.equal(place{"unit", u.Name, g, t}, sumOf(optional(d.SwitchingPower, t)), due[t]+u.CarriedPower.At(t),
			"gives %s around its starts and stops, not %s")
	}
}
