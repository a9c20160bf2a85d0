package verify

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// A holding is the awards of one unit or store in one period.
type holding struct {
	products []referencemodel.Product
	offers   []referencemodel.Offer
	awards   []referencemodel.Award
	period   int
}

// add adds each award, times its product's weight, to a sum.
func (h holding) add(total sum, weight func(index int, p *referencemodel.Product) float64) sum {
	for k, o := range h.offers {
		if w := weight(o.Product, &h.products[o.Product]); w != 0 {
			total.add(w * h.awards[k].Amount[h.period])
		}
	}
	return total
}

// toward adds the awards of one direction.
func (h holding) toward(total sum, direction referencemodel.Direction) sum {
	return h.add(total, func(_ int, p *referencemodel.Product) float64 { return oneIf(p.Direction == direction) })
}

func (h holding) withStandIns(product int) sum {
	return h.add(sum{}, func(other int, _ *referencemodel.Product) float64 {
		return oneIf(other == product || slices.Contains(h.products[product].StandIns, other))
	})
}

// sustained adds the energy of one direction's awards, given that of one unit of power for one period.
func (h holding) sustained(total sum, direction referencemodel.Direction, energy float64) sum {
	return h.add(total, func(_ int, p *referencemodel.Product) float64 {
		return oneIf(p.Direction == direction) * p.Sustain * energy
	})
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// offered checks (S5) for an offer with the given limits, which are empty if it is closed.
func (c *checker) offered(at place, h holding, k int, limits referencemodel.Series, reach float64) {
	product := h.offers[k].Product
	name := named("product", h.products[product].Name, product)
	if len(limits) == 0 {
		c.within(at, "an award of "+name, sumOf(h.awards[k].Amount[h.period]), 0, 0)
		return
	}
	c.within(at, "an award of "+name, sumOf(h.awards[k].Amount[h.period]), 0, infinity)
	c.within(at, "an award of "+name+", with its stand-ins,", h.withStandIns(product), -infinity, min(limits.At(h.period), reach))
}

// reachOf returns how much of a product a unit's ramp lets it give.
func reachOf(u *referencemodel.Unit, product *referencemodel.Product) float64 {
	if product.Response == 0 {
		return infinity
	}
	return product.Response * [...]float64{u.RampUp, u.RampDown}[product.Direction]
}

// unitAwards checks (S1), (S4) and (S5).
func (c *checker) unitAwards(g int) {
	u, d := &c.system.Units[g], &c.dispatch.Units[g]
	if len(u.Offers) == 0 && u.Regulation == nil {
		return
	}
	for t, on := range d.On {
		at, h := place{"unit", u.Name, g, t}, holding{c.system.Products, u.Offers, d.Awards, t}
		now, low, high := stepOf(u, d, t), u.Curve(t).Min(), u.Curve(t).Max()
		regulating := u.Regulation != nil && c.regulating(at, u.Regulation, on, d.Regulating[t])
		if regulating {
			low, high = max(low, u.Regulation.Min.Or(t, low)), min(high, u.Regulation.Max.Or(t, high))
		}
		if on {
			c.atMost(at, h.toward(sumOf(now.hi), referencemodel.Up), high, "reaches %s with its upward awards, above %s")
			c.atMost(at, h.toward(sum{}, referencemodel.Down), now.lo-low, "has downward awards of %s, but room for %s")
		} else {
			c.atMost(at, h.toward(sum{}, referencemodel.Up), max(0, high), "has awards of %s while off, above its capacity of %s")
		}
		for k, o := range u.Offers {
			product := &h.products[o.Product]
			if !on {
				c.offered(at, h, k, o.Offline, infinity)
				continue
			}
			c.offered(at, h, k, o.Online, reachOf(u, product))
			if product.Regulating && u.Regulation != nil && !regulating {
				c.atMost(at, sumOf(d.Awards[k].Amount[t]), 0, "does not regulate, but has %s of a regulating product, not %s")
			}
		}
		c.sharedRamps(at, u, d)
	}
}

func (c *checker) regulating(at place, r *referencemodel.Regulation, on, regulating bool) bool {
	switch order := r.Ordered(at.period); {
	case regulating && !on:
		c.report(at, 1, "regulates while it is off")
	case on && order != referencemodel.Free && regulating != (order == referencemodel.On):
		c.report(at, 1, fmt.Sprintf("has its regulation %s, but is ordered to have it %s", state(regulating), state(!regulating)))
	}
	return regulating
}

// sharedRamps checks (S4).
func (c *checker) sharedRamps(at place, u *referencemodel.Unit, d *referencemodel.UnitDispatch) {
	used, allowed, shares := c.rampShares(u, d, at.period)
	for direction, way := range [...]string{"up", "down"} {
		if shares[direction] {
			c.atMost(at, used[direction], allowed[direction], "needs %s of its ramp "+way+", awards included, where %s is allowed")
		}
	}
}

// rampShares returns both sides of (S4) in each direction, and whether the unit has that row.
func (c *checker) rampShares(u *referencemodel.Unit, d *referencemodel.UnitDispatch, t int) (used [2]sum, allowed [2]float64, shares [2]bool) {
	var kept [2]float64
	for k, o := range u.Offers {
		product := &c.system.Products[o.Product]
		if product.Ramping == referencemodel.RampsApart {
			continue
		}
		award := oneIf(d.On[t]) * d.Awards[k].Amount[t]
		if product.Ramping == referencemodel.SharesMeanRamp && t > 0 {
			award = (award + oneIf(d.On[t-1])*d.Awards[k].Amount[t-1]) / 2
		}
		kept[product.Direction], shares[product.Direction] = kept[product.Direction]+award/product.Response, true
	}
	switch before, now := stepOf(u, d, t-1), stepOf(u, d, t); {
	case before.on && now.on:
		used, allowed = [2]sum{sumOf(now.hi, -before.p), sumOf(before.p, -now.lo)}, [2]float64{u.RampUp, u.RampDown}
	case now.on:
		used, allowed = [2]sum{sumOf(now.hi), sumOf(u.Curve(t).Min(), -now.lo)}, [2]float64{u.StartupRampIn(t), 0}
	case before.on && t > 0:
		used, allowed = [2]sum{sumOf(u.Curve(t-1).Min(), -before.p), sumOf(before.p)}, [2]float64{0, u.ShutdownRampIn(t)}
	}
	for direction := range used {
		used[direction].add(kept[direction])
	}
	return used, allowed, shares
}

// storageAwards checks (S2), (S3) and (S5).
func (c *checker) storageAwards(i int) {
	s, d := &c.system.Storage[i], &c.dispatch.Storage[i]
	for t := 0; t < c.system.Periods && len(s.Offers) > 0; t++ {
		at, h := place{"storage", s.Name, i, t}, holding{c.system.Products, s.Offers, d.Awards, t}
		for k, o := range s.Offers {
			c.offered(at, h, k, o.Online, infinity)
		}
		c.atMost(at, h.toward(sumOf(d.Discharge[t], -d.Charge[t]), referencemodel.Up), s.Discharge.Max.At(t),
			"would discharge %s with its upward awards, above %s")
		c.atMost(at, h.toward(sumOf(d.Charge[t], -d.Discharge[t]), referencemodel.Down), s.Charge.Max.At(t),
			"would charge %s with its downward awards, above %s")
		c.atLeast(at, h.sustained(sumOf(d.Level[t]), referencemodel.Up, -s.Hours/s.Discharge.Efficiency.Or(t, 1)), s.MinLevel.At(t),
			"would fall to a level of %s by sustaining its awards, below %s")
		c.atMost(at, h.sustained(sumOf(d.Level[t]), referencemodel.Down, s.Hours*s.Charge.Efficiency.Or(t, 1)), s.MaxLevel.At(t),
			"would rise to a level of %s by sustaining its awards, above %s")
	}
}

// requirements checks (S6).
func (c *checker) requirements() {
	s, d := c.system, c.dispatch
	for i := range s.Requirements {
		r := &s.Requirements[i]
		for t := range s.Periods {
			at := place{"the requirement for", s.RequirementName(i), i, t}
			c.slack(at, "a shortfall", d.Requirements[i].Shortfall, r.Shortfall)
			total, needed := c.cover(r, t)
			c.atLeast(at, total, needed, "comes to %s, stand-ins included, below the %s that is needed")
			if supplied := d.Requirements[i].Supplied; len(supplied) > 0 {
				c.equal(at, c.awarded(r, t, func(product int) bool { return product == r.Product }), supplied[t], "has awards of %s, but reports %s")
			}
		}
	}
}

// cover returns both sides of (S6).
func (c *checker) cover(r *referencemodel.Requirement, t int) (total sum, needed float64) {
	s := c.system
	total = c.awarded(r, t, func(product int) bool { return s.Counts(r, product) })
	for k := range s.Requirements {
		if other := &s.Requirements[k]; other.Zone == r.Zone && s.Counts(r, other.Product) {
			total.add(optional(c.dispatch.Requirements[k].Shortfall, t))
			needed += other.Amount.At(t)
		}
	}
	return total, needed
}

// awarded adds up the awards of some products in a requirement's zone.
func (c *checker) awarded(r *referencemodel.Requirement, t int, counts func(product int) bool) (total sum) {
	s, d := c.system, c.dispatch
	weight := func(product int, _ *referencemodel.Product) float64 { return oneIf(counts(product)) }
	for g := range s.Units {
		if r.Covers(s.Units[g].Zones) {
			total = holding{s.Products, s.Units[g].Offers, d.Units[g].Awards, t}.add(total, weight)
		}
	}
	for i := range s.Storage {
		if r.Covers(s.Storage[i].Zones) {
			total = holding{s.Products, s.Storage[i].Offers, d.Storage[i].Awards, t}.add(total, weight)
		}
	}
	return total
}
