package verify

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// A Ramp is what a [referencemodel.RampRule] allows from one period to the next once both states are known. In the
// rule's symbols:
//
//	hi − p' <= Rise        p' − lo <= Fall        hi <= Now        p' <= Before
type Ramp struct {
	Rise, Fall, Now, Before float64
	// These put hi' in the place of p'.
	FallCountsHeadroom, BeforeCountsHeadroom bool
}

// RampOf returns the limits on the step into period t.
func RampOf(rule referencemodel.RampRule, u *referencemodel.Unit, t int, wasOn, on bool) Ramp {
	r := Ramp{Rise: infinity, Fall: infinity, Now: infinity, Before: infinity}
	switch rule {
	case referencemodel.RampAboveMinimum:
		r.aboveMinimum(u, t, wasOn, on)
		r.BeforeCountsHeadroom = true
	case referencemodel.RampWithReserve:
		r.withReserve(u, t, wasOn, on)
	case referencemodel.RampWhileOn:
		if r.BeforeCountsHeadroom = true; wasOn && on {
			r.Rise, r.Fall = u.RampUp, u.RampDown
		}
	default:
		r.eca(u, t, wasOn, on)
		if t == 0 && rule == referencemodel.RampECA {
			r.Before = infinity
		}
		return r
	}
	if on && !wasOn {
		r.Now = u.StartupRampIn(t)
	}
	if wasOn && !on {
		r.Before = u.ShutdownRampIn(t)
	}
	return r
}

// eca works out eqs. (17) to (19). Where limits exceed capacity, the printed rows restrict the opposite switch too.
func (r *Ramp) eca(u *referencemodel.Unit, t int, wasOn, on bool) {
	capacity := u.Curve(t).Max()
	r.BeforeCountsHeadroom = true
	switch {
	case wasOn && on:
		r.Rise, r.Fall, r.Before = u.RampUp, u.RampDown, capacity
	case on:
		r.Rise, r.Fall, r.Before = u.StartupRamp, u.RampDown-u.ShutdownRamp+capacity, capacity-u.ShutdownRamp
	case wasOn:
		r.Rise, r.Fall, r.Before = u.RampUp-u.StartupRamp+capacity, u.ShutdownRamp, u.ShutdownRamp
	default:
		r.Rise, r.Fall, r.Before = capacity, capacity, 0
	}
}

// aboveMinimum limits the change of p − Min·u.
func (r *Ramp) aboveMinimum(u *referencemodel.Unit, t int, wasOn, on bool) {
	lift := 0.0
	if on {
		lift = u.Curve(t).Min()
	}
	if wasOn {
		lift -= u.Curve(max(0, t-1)).Min()
	} else if t == 0 {
		lift -= u.Initial.Output // which the rule ignores
	}
	r.Rise, r.Fall = u.RampUp+lift, u.RampDown-lift
}

func (r *Ramp) withReserve(u *referencemodel.Unit, t int, wasOn, on bool) {
	r.FallCountsHeadroom = true
	switch {
	case t == 0 && !wasOn:
	case t == 0 || math.Abs(u.Curve(t).Min()-u.Curve(t-1).Min()) <= sameMinimum:
		r.aboveMinimum(u, t, wasOn, on)
	case wasOn && on:
		r.Rise, r.Fall = u.RampUp, u.RampDown
	case on:
		r.Rise, r.Fall = u.StartupRamp, u.RampDown
	case wasOn:
		r.Rise, r.Fall = u.RampUp, u.ShutdownRamp
	default:
		r.Rise, r.Fall = 0, 0
	}
}

func (c *checker) ramps(at place, u *referencemodel.Unit, before, now step) {
	r := RampOf(c.system.RampRule, u, at.period, before.on, now.on)
	c.atMost(at, sumOf(now.hi, -before.p), r.Rise, "ramps up by %s, reserve included, where %s is allowed")
	c.atMost(at, sumOf(before.level(r.FallCountsHeadroom), -now.lo), r.Fall, "ramps down by %s, reserve included, where %s is allowed")
	c.atMost(at, sumOf(now.hi), r.Now, "starts at %s, reserve included, where %s is allowed")
	wording := "comes from %s, reserve included, where eq. (18) allows %s"
	if before.on && !now.on {
		wording = "stops from %s, reserve included, where %s is allowed"
	}
	c.atMost(at, sumOf(before.level(r.BeforeCountsHeadroom)), r.Before, wording)
}

func (s step) level(withHeadroom bool) float64 {
	if withHeadroom {
		return s.hi
	}
	return s.p
}
