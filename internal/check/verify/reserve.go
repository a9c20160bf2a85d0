package verify

import "github.com/eca-solver/eca/referencemodel"

// reserves checks eqs. (41) and (42), and their kin.
func (c *checker) reserves() {
	shared := make([]sum, len(c.system.Units))
	for t := range c.system.Periods {
		clear(shared)
		for i := range c.system.Reserves {
			r, d := &c.system.Reserves[i], &c.dispatch.Reserves[i]
			at := place{"reserve", r.Name, i, t}
			total := c.reserveSupply(at, r, shared)
			total.add(c.slack(at, "a shortfall", d.Shortfall, r.Slack))
			total.add(-c.slack(at, "an excess", d.Excess, r.Slack))
			if r.Sense != referencemodel.AtMost {
				c.atLeast(at, total, r.Requirement.At(t), "comes to %s, below its requirement of %s")
			}
			if r.Sense != referencemodel.AtLeast {
				c.atMost(at, total, r.Requirement.At(t), "comes to %s, above its requirement of %s")
			}
		}
		for g, shares := range shared {
			if shares.terms > 0 {
				u := &c.system.Units[g]
				now := stepOf(u, &c.dispatch.Units[g], t)
				shares.size += now.hi
				c.atMost(place{"unit", u.Name, g, t}, shares, now.hi-now.p, "gives %s to reserves, but has a headroom of %s")
			}
		}
	}
}

// reserveSupply returns the left side of a requirement, and adds to each unit's shared headroom.
func (c *checker) reserveSupply(at place, r *referencemodel.Reserve, shared []sum) (total sum) {
	t := at.period
	for position, g := range r.Units {
		switch now := stepOf(&c.system.Units[g], &c.dispatch.Units[g], t); r.Measure {
		case referencemodel.Available:
			total.add(now.hi)
		case referencemodel.Lowest:
			total.add(now.lo)
		case referencemodel.Headroom:
			total.add(now.hi)
			total.add(-now.p)
			total.add(-oneIf(r.BacksSwitching) * optional(c.dispatch.Units[g].SwitchingPower, t))
		case referencemodel.HeadroomShare:
			share := c.dispatch.Reserves[at.index].Shares[position][t]
			c.within(at, "a share", sumOf(share), 0, infinity)
			total.add(share)
			shared[g].add(share)
		}
	}
	if r.OtherSupply {
		for _, output := range c.dispatch.Renewables {
			total.add(output[t])
		}
		for _, store := range c.dispatch.Storage {
			total.add(store.Discharge[t])
		}
	}
	for _, i := range r.Loads {
		total.add(-r.LoadFactor * c.dispatch.Loads[i][t])
	}
	return total
}
