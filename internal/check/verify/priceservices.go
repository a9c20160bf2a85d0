package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// A counted is one quantity of one unit, store or the like.
type counted struct {
	quantity referencemodel.Quantity
	index    int
}

// limitCharges returns, by period, what the limits' prices charge for each unit of the quantities that they count.
func limitCharges(s *referencemodel.System, d *referencemodel.Dispatch) map[counted][]sum {
	charges := map[counted][]sum{}
	for i := range s.Limits {
		for _, term := range s.Limits[i].Terms {
			key := counted{term.Quantity, term.Index}
			if charges[key] == nil {
				charges[key] = make([]sum, s.Periods)
			}
			for t := range s.Periods {
				charges[key][t].add(term.Weight.Or(t, 1) * d.Limits[i].Price[t/max(1, s.Limits[i].Span)])
			}
		}
	}
	return charges
}

// charged adds factor times what the limits charge for a quantity to a sum.
func (c priceChecker) charged(total sum, factor float64, quantity referencemodel.Quantity, index, t int) sum {
	if charges := c.charges[counted{quantity, index}]; charges != nil {
		total.total += factor * charges[t].total
		total.size += math.Abs(factor) * charges[t].size
	}
	return total
}

// limitsBind checks that a limit has a price only at the bound that the price's sign names.
func (c priceChecker) limitsBind() {
	for i := range c.system.Limits {
		l, d := &c.system.Limits[i], &c.dispatch.Limits[i]
		for k, w := range l.Windows(c.system.Periods) {
			at, price := place{"limit", l.Name, i, w.First}, d.Price[k]
			low, high := l.Min.Or(w.First, -infinity), l.Max.Or(w.First, infinity)
			total := c.limitSum(l, w)
			total.add(optional(d.Shortfall, k) - optional(d.Excess, k))
			if margin := c.tolerance.margin(total); price > c.noise && high-total.total > margin || price < -c.noise && total.total-low > margin {
				c.report(at, math.Abs(price), fmt.Sprintf("has a price of %s, but does not bind on that side", number(price)))
			}
			if low > -infinity {
				c.amountStays(at, "shortfall", optional(d.Shortfall, k), l.Slack, -price)
			}
			if high < infinity {
				c.amountStays(at, "excess", optional(d.Excess, k), l.Slack, price)
			}
		}
	}
}

// productsBind checks that a requirement has a shadow price only where it is just met, and that its price adds up.
func (c priceChecker) productsBind() {
	s := c.system
	for i := range s.Requirements {
		r, d := &s.Requirements[i], &c.dispatch.Requirements[i]
		for t, shadow := range d.ShadowPrice {
			at := place{"the requirement for", s.RequirementName(i), i, t}
			if total, needed := c.cover(r, t); shadow < -c.noise || shadow > c.noise && total.total-needed > c.tolerance.margin(total) {
				c.report(at, math.Abs(shadow), fmt.Sprintf("has a shadow price of %s, but comes to %s for %s", number(shadow), number(total.total), number(needed)))
			}
			c.addsUp(at, "a price", d.Price[t], r.Product, func(other *referencemodel.Requirement) bool { return other.Zone == r.Zone })
			c.slackStays(at, "shortfall", d.Shortfall, r.Shortfall, d.Price[t])
		}
	}
}

// addsUp checks that a price of a product is the sum of the shadow prices of those chosen requirements that count it.
func (c priceChecker) addsUp(at place, what string, price float64, product int, chosen func(*referencemodel.Requirement) bool) {
	var want sum
	for i := range c.system.Requirements {
		if r := &c.system.Requirements[i]; chosen(r) && c.system.Counts(r, product) {
			want.add(c.dispatch.Requirements[i].ShadowPrice[at.period])
		}
	}
	if miss := math.Abs(price - want.total); miss > c.slip(want) {
		c.report(at, miss, fmt.Sprintf("has %s of %s, but the requirements make it %s", what, number(price), number(want.total)))
	}
}

// A trade is what a unit or store surely earns by changing its awards of one direction a little.
type trade struct {
	more float64 // the best gain of an award that its caps let rise, or -Inf
	less float64 // the least loss of an award that is held, or +Inf
}

// trades returns the trades of each direction. most gives an offer's cap (S5), which is negative if it is closed.
func (c priceChecker) trades(at place, h holding, zones []string, most func(k int) float64, barred func(*referencemodel.Product) bool) [2]trade {
	t, trades := h.period, [2]trade{{-infinity, infinity}, {-infinity, infinity}}
	for k, o := range h.offers {
		product, price := &h.products[o.Product], h.awards[k].Price[t]
		c.addsUp(at, "a price for "+named("product", product.Name, o.Product), price, o.Product, func(r *referencemodel.Requirement) bool { return r.Covers(zones) })
		rises := most(k) > 0 && !barred(product)
		for j, other := range h.offers {
			if most(j) >= 0 && (j == k || slices.Contains(h.products[other.Product].StandIns, o.Product)) {
				rises = rises && c.below(h.withStandIns(other.Product).total, most(j))
			}
		}
		margin, side := sumOf(price, -c.system.DispatchWeight(t)*o.Cost.At(t)), &trades[product.Direction]
		if rises {
			side.more = max(side.more, margin.total-c.slip(margin))
		}
		if c.below(0, h.awards[k].Amount[t]) {
			side.less = min(side.less, margin.total+c.slip(margin))
		}
	}
	return trades
}

// awardsStay checks that no award would rather fall, rise into free room, or take the room of another.
func (c priceChecker) awardsStay(at place, side trade, room, swaps bool) {
	gain := -side.less
	if room {
		gain = max(gain, side.more)
	}
	if swaps {
		gain = max(gain, side.more-side.less)
	}
	if gain > 0 {
		c.report(at, gain, fmt.Sprintf("would gain %s for each unit by changing its awards", number(gain)))
	}
}

// A leeway is how far a unit that is on may go in a period with its awards as they are, and what changing them earns.
type leeway struct {
	bottom, top float64
	trades      [2]trade
	held        bool // by a ramp that it shares with its awards
}

// unitLeeway also checks that the unit's awards stay.
func (c priceChecker) unitLeeway(g, t int) leeway {
	u, d := &c.system.Units[g], &c.dispatch.Units[g]
	l := leeway{bottom: u.Curve(t).Min(), top: u.Curve(t).Max(), trades: [2]trade{{-infinity, infinity}, {-infinity, infinity}}}
	regulating := u.Regulation != nil && d.Regulating[t]
	if regulating {
		l.bottom, l.top = max(l.bottom, u.Regulation.Min.Or(t, l.bottom)), min(l.top, u.Regulation.Max.Or(t, l.top))
	}
	if len(u.Offers) == 0 {
		return l
	}
	at, h, now := place{"unit", u.Name, g, t}, holding{c.system.Products, u.Offers, d.Awards, t}, stepOf(u, d, t)
	l.bottom, l.top = l.bottom+h.toward(sum{}, referencemodel.Down).total, l.top-h.toward(sum{}, referencemodel.Up).total
	for k := t; k <= min(t+1, len(d.On)-1); k++ {
		used, allowed, shares := c.rampShares(u, d, k)
		for direction := range shares {
			l.held = l.held || now.on && shares[direction] && !c.below(used[direction].total, allowed[direction])
		}
	}
	most := func(k int) float64 {
		o := &u.Offers[k]
		if !now.on {
			return o.Offline.Or(t, -1)
		}
		return min(o.Online.Or(t, -1), reachOf(u, &h.products[o.Product]))
	}
	l.trades = c.trades(at, h, u.Zones, most, func(p *referencemodel.Product) bool {
		return l.held || p.Regulating && u.Regulation != nil && !regulating
	})
	c.awardsStay(at, l.trades[referencemodel.Up], c.below(now.hi, l.top), true)
	c.awardsStay(at, l.trades[referencemodel.Down], c.below(l.bottom, now.lo), true)
	return l
}

// A storeLeeway is what (S2) and (S3) leave a store in a period.
type storeLeeway struct {
	floor, ceiling float64 // of its level
	up, down       bool    // its net output may rise, or fall
}

// storeLeeway also checks that the store's awards stay.
func (c priceChecker) storeLeeway(i, t int) storeLeeway {
	s, d := &c.system.Storage[i], &c.dispatch.Storage[i]
	l := storeLeeway{s.MinLevel.At(t), s.MaxLevel.At(t), true, true}
	if len(s.Offers) == 0 {
		return l
	}
	at, h := place{"storage", s.Name, i, t}, holding{c.system.Products, s.Offers, d.Awards, t}
	l.up = c.below(h.toward(sumOf(d.Discharge[t], -d.Charge[t]), referencemodel.Up).total, s.Discharge.Max.At(t))
	l.down = c.below(h.toward(sumOf(d.Charge[t], -d.Discharge[t]), referencemodel.Down).total, s.Charge.Max.At(t))
	l.floor += h.sustained(sum{}, referencemodel.Up, s.Hours/s.Discharge.Efficiency.Or(t, 1)).total
	l.ceiling -= h.sustained(sum{}, referencemodel.Down, s.Hours*s.Charge.Efficiency.Or(t, 1)).total
	trades := c.trades(at, h, s.Zones, func(k int) float64 { return s.Offers[k].Online.Or(t, -1) }, func(*referencemodel.Product) bool { return false })
	for direction, level := range [...]bool{c.below(l.floor, d.Level[t]), c.below(d.Level[t], l.ceiling)} {
		c.awardsStay(at, trades[direction], level && [...]bool{l.up, l.down}[direction], level)
	}
	return l
}
