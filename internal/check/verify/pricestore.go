package verify

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// storeStays checks that a store cannot earn more. An exclusive store that is idle is tried as one that may charge, and
// then as one that may discharge. The second is left out where it would gain by doing both at once.
func (c priceChecker) storeStays(i int, reserve []float64) {
	s, burns, leeways := &c.system.Storage[i], false, make([]storeLeeway, c.system.Periods)
	for t := range c.system.Periods {
		burns = burns || c.dual(s.Bus, t) <= c.noise || reserve[t] > c.noise || s.Charge.Cost.At(t) < 0 || s.Discharge.Cost.At(t) < 0
		leeways[t] = c.storeLeeway(i, t)
	}
	for _, quantity := range [...]referencemodel.Quantity{referencemodel.StorageCharge, referencemodel.StorageDischarge, referencemodel.StorageLevel} {
		burns = burns || len(s.Offers) > 0 || c.charges[counted{quantity, i}] != nil
	}
	c.storeHasValue(i, reserve, leeways, true)
	if !burns && s.Charge.Ramp == nil && s.Discharge.Ramp == nil {
		c.storeHasValue(i, reserve, leeways, false)
	}
}

// storeHasValue looks, from the last period back, for a value of stored energy that explains each flow: eqs. (31)-(40).
// A flow that is held by its ramp limit needs no explaining.
func (c priceChecker) storeHasValue(i int, reserve []float64, leeways []storeLeeway, idleCharges bool) {
	s, d := &c.system.Storage[i], &c.dispatch.Storage[i]
	low, high := 0.0, 0.0
	for t := c.system.Periods - 1; t >= 0; t-- {
		floor, ceiling, up, down := leeways[t].floor, leeways[t].ceiling, leeways[t].up, leeways[t].down
		if held := c.charged(sum{}, -1, referencemodel.StorageLevel, i, t); held.size > 0 {
			low, high = low+held.total-c.slip(held), high+held.total+c.slip(held)
		}
		if s.FinalLevel != nil && t == c.system.Periods-1 {
			floor, ceiling = max(floor, s.FinalLevel.Min), min(ceiling, s.FinalLevel.Max)
		}
		if !c.below(floor, d.Level[t]) {
			high = infinity
		}
		if !c.below(d.Level[t], ceiling) {
			low = -infinity
		}
		// bound takes what a flow is worth for each unit of energy, and whether the flow can add to the level or take from it.
		bound := func(worth sum, energy float64, adds, takes bool) {
			if adds {
				high = min(high, (worth.total+c.slip(worth))/energy)
			}
			if takes {
				low = max(low, (worth.total-c.slip(worth))/energy)
			}
		}
		price, weight := c.dual(s.Bus, t), c.system.DispatchWeight(t)
		charging, discharging := c.below(0, d.Charge[t]), c.below(0, d.Discharge[t])
		// A flow too small to count may still have decided the direction.
		idle := d.Charge[t] == 0 && d.Discharge[t] == 0
		if !s.ExclusiveAt(t) || charging || idle && idleCharges {
			more, less := c.flowRoom(&s.Charge, d.Charge, t)
			cost := c.charged(sumOf(price, weight*s.Charge.Cost.At(t)), 1, referencemodel.StorageCharge, i, t)
			bound(cost, s.Hours*s.Charge.Efficiency.Or(t, 1), more && down, less && up)
		}
		if !s.ExclusiveAt(t) || discharging || idle && !idleCharges {
			more, less := c.flowRoom(&s.Discharge, d.Discharge, t)
			gain := c.charged(sumOf(price, reserve[t], -weight*s.Discharge.Cost.At(t)), -1, referencemodel.StorageDischarge, i, t)
			bound(gain, s.Hours/s.Discharge.Efficiency.Or(t, 1), less && down, more && up)
		}
		if low > high {
			c.report(place{"storage", s.Name, i, t}, low-high, "would gain "+number(low-high)+" for each unit of energy by trading differently from this period on")
			return
		}
		if kept := 1 - s.Loss.At(t); kept > 0 {
			low, high = kept*low, kept*high
		} else {
			low, high = 0, 0
		}
	}
}

// flowRoom reports whether a flow alone can rise and fall a little.
func (c priceChecker) flowRoom(flow *referencemodel.StorageFlow, power []float64, t int) (more, less bool) {
	for k := t; flow.Ramp != nil && k <= min(t+1, len(power)-1); k++ {
		before := flow.Initial
		if k > 0 {
			before = power[k-1]
		}
		if !c.below(power[k], before+flow.Ramp.Max) || !c.below(before+flow.Ramp.Min, power[k]) {
			return false, false
		}
	}
	least := math.Max(0, flow.Min.At(t))
	return c.below(power[t], flow.Max.At(t)) && (least == 0 || c.below(0, power[t])), c.below(least, power[t])
}
