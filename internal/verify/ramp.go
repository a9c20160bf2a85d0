package verify

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

const (
	rises    = "ramps up by %s, reserve included, where %s is allowed"
	falls    = "ramps down by %s, reserve included, where %s is allowed"
	startsAt = "starts at %s, reserve included, where %s is allowed"
	stopsAt  = "stops from %s, where %s is allowed"
)

// ramps checks the rows that [referencemodel.RampRule] documents, worked out for each pair of states.
func (c *checker) ramps(at place, u *referencemodel.Unit, before, now step) {
	switch c.system.RampRule {
	case referencemodel.RampECA, referencemodel.RampECAFromStart:
		c.rampECA(at, u, before, now)
	case referencemodel.RampAboveMinimum:
		c.rampAboveMinimum(at, u, before, now)
		c.switchRamps(at, u, before, now, before.hi)
	case referencemodel.RampWithReserve:
		c.rampWithReserve(at, u, before, now)
		c.switchRamps(at, u, before, now, before.p)
	}
}

// rampECA checks eqs. (17) to (19). Where limits exceed capacity, the printed rows restrict the opposite switch too.
func (c *checker) rampECA(at place, u *referencemodel.Unit, before, now step) {
	capacity := u.Curve(at.period).Max()
	up, down, earlier := capacity, capacity, 0.0
	switch {
	case before.on && now.on:
		up, down, earlier = u.RampUp, u.RampDown, capacity
	case now.on:
		up, down, earlier = u.StartupRamp, u.RampDown-u.ShutdownRamp+capacity, capacity-u.ShutdownRamp
	case before.on:
		up, down, earlier = u.RampUp-u.StartupRamp+capacity, u.ShutdownRamp, u.ShutdownRamp
	}
	c.atMost(at, sumOf(now.hi, -before.p), up, rises)
	c.atMost(at, sumOf(before.p, -now.lo), down, falls)
	if at.period > 0 || c.system.RampRule == referencemodel.RampECAFromStart {
		c.atMost(at, sumOf(before.hi), earlier, "had %s available in the period before, where eq. (18) allows %s")
	}
}

// floor returns Min·u.
func floor(u *referencemodel.Unit, t int, on bool) float64 {
	if !on {
		return 0
	}
	return u.Curve(max(t, 0)).Min()
}

func (c *checker) rampAboveMinimum(at place, u *referencemodel.Unit, before, now step) {
	above := before.p - floor(u, at.period-1, before.on)
	if !before.on {
		above = 0
	}
	least := floor(u, at.period, now.on)
	c.atMost(at, sumOf(now.hi, -least, -above), u.RampUp, rises)
	c.atMost(at, sumOf(above, least, -now.lo), u.RampDown, falls)
}

func (c *checker) rampWithReserve(at place, u *referencemodel.Unit, before, now step) {
	t := at.period
	minimum := u.Curve(t).Min()
	switch {
	case t == 0 && !before.on:
	case t == 0:
		idle := minimum - floor(u, t, now.on)
		c.atMost(at, sumOf(now.hi, idle, -before.p), u.RampUp, rises)
		c.atMost(at, sumOf(before.p, -now.lo, -idle), u.RampDown, falls)
	case math.Abs(minimum-u.Curve(t-1).Min()) <= sameMinimum:
		lift := floor(u, t, now.on) - floor(u, t-1, before.on)
		c.atMost(at, sumOf(now.hi, -before.p, -lift), u.RampUp, rises)
		c.atMost(at, sumOf(before.hi, -now.lo, lift), u.RampDown, falls)
	default:
		up, down := 0.0, 0.0
		switch {
		case before.on && now.on:
			up, down = u.RampUp, u.RampDown
		case now.on:
			up, down = u.StartupRamp, u.RampDown
		case before.on:
			up, down = u.RampUp, u.ShutdownRamp
		}
		c.atMost(at, sumOf(now.hi, -before.p), up, rises)
		c.atMost(at, sumOf(before.hi, -now.lo), down, falls)
	}
}

// switchRamps checks a start, and a stop from the given level.
func (c *checker) switchRamps(at place, u *referencemodel.Unit, before, now step, level float64) {
	if now.on && !before.on {
		c.atMost(at, sumOf(now.hi), u.StartupRamp, startsAt)
	}
	if before.on && !now.on {
		c.atMost(at, sumOf(level), u.ShutdownRamp, stopsAt)
	}
}
