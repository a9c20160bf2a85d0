package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// A move is a set of a unit's three levels in one period, which all shift one way by the same small amount.
type move uint8

const (
	movesPower move = 1 << iota
	movesHighest
	movesLowest
	moves = 1 << iota
)

// shift returns by how much one level moves.
func (m move) shift(level move, way float64) float64 {
	if m&level == 0 {
		return 0
	}
	return way
}

// unitStays checks that a unit cannot earn more with its commitment fixed. Its limits are all on differences of two
// levels, and its cost is convex near its output. So if any change gains, then one gains in which some levels rise by
// the same amount, or one in which some fall (Murota, 2003). The best of those is found period by period.
func (c priceChecker) unitStays(g int, e earnings) {
	u, d := &c.system.Units[g], &c.dispatch.Units[g]
	leeways := make([]leeway, len(d.On))
	for t := range leeways {
		leeways[t] = c.unitLeeway(g, t)
	}
	for _, way := range [...]float64{1, -1} {
		best := standing()
		for t, on := range d.On {
			if best = c.afterRamp(u, d, t, way, best, c.gains(g, t, way, e, &leeways[t])); !on && best[0] > 0 || t == len(d.On)-1 {
				if gain := max(best[0], best[1], best[2], best[3], best[4], best[5], best[6], best[7]); gain > 0 {
					c.report(place{"unit", u.Name, g, t}, gain,
						fmt.Sprintf("would gain %s for each unit by moving its output or reserve in this period or before", number(gain)))
					return
				}
			}
		}
	}
}

// standing returns the gains of a period in which nothing can move.
func standing() (gains [moves]float64) {
	for m := 1; m < moves; m++ {
		gains[m] = -infinity
	}
	return gains
}

// gains returns what each move surely earns in a period, or -Inf if eqs. (15) and (16) forbid it. A move
// takes room from the awards that earn least, and gives it to those that earn most.
func (c priceChecker) gains(g, t int, way float64, e earnings, l *leeway) [moves]float64 {
	u, gains := &c.system.Units[g], standing()
	now, curve := stepOf(u, &c.dispatch.Units[g], t), u.Curve(t)
	if !now.on || l.held {
		return gains
	}
	power, highest, lowest := c.unitPrices(g, t, e)
	slope, above := c.slopes(curve.Points, now.p)
	if way > 0 {
		slope = above
	}
	if exact := curve.Exact; c.system.ExactCosts && exact != nil {
		slope = exact.Linear + 2*exact.Square*(now.p+way*c.tolerance.margin(sumOf(now.p, now.p)))
	}
	power.add(-c.system.DispatchWeight(t) * slope)
	atTop, atBottom := !c.below(now.hi, l.top), !c.below(l.bottom, now.lo)
	noHeadroom, noFootroom := !c.below(now.p, now.hi), !c.below(now.lo, now.p)
	capped := c.bendsDown(curve.Points, now.p)
	slip := c.slip(sumOf(power.size, highest.size, lowest.size))
	for m := move(1); m < moves; m++ {
		p, hi, lo := m.shift(movesPower, way), m.shift(movesHighest, way), m.shift(movesLowest, way)
		if forbidden := noHeadroom && p > hi || noFootroom && lo > p || capped && p > 0; !forbidden {
			gains[m] = p*power.total + hi*highest.total + lo*lowest.total - slip +
				l.trades[referencemodel.Up].after(hi, atTop) + l.trades[referencemodel.Down].after(-lo, atBottom)
		}
	}
	return gains
}

// bendsDown reports whether an output is at a corner where the marginal cost falls. To pass it is a choice, like a start.
func (c priceChecker) bendsDown(points []referencemodel.Point, power float64) bool {
	for k := 1; k+1 < len(points); k++ {
		from, at, to := points[k-1], points[k], points[k+1]
		if !c.below(at.Power, power) && !c.below(power, at.Power) &&
			(to.Value-at.Value)*(at.Power-from.Power) < (at.Value-from.Value)*(to.Power-at.Power)*(1-math.Copysign(1e-9, at.Value-from.Value)) {
			return true
		}
	}
	return false
}

// after returns what the awards gain if a level moves toward them, or away from them.
func (side trade) after(toward float64, touching bool) float64 {
	switch {
	case toward > 0 && touching:
		return -side.less
	case toward < 0:
		return max(0, side.more)
	}
	return 0
}

// unitPrices returns what a unit earns for each of its three levels. Its headroom goes to the dearest share.
func (c priceChecker) unitPrices(g, t int, e earnings) (power, highest, lowest sum) {
	u, dearest := &c.system.Units[g], 0.0
	power = c.charged(sumOf(c.dual(u.Bus, t)), -1, referencemodel.UnitOutput, g, t)
	power = c.charged(power, -u.EmissionRate, referencemodel.UnitEmissions, g, t)
	for _, in := range e.ofUnit[g] {
		switch price := c.dispatch.Reserves[in.reserve].Price[t]; c.system.Reserves[in.reserve].Measure {
		case referencemodel.Available:
			highest.add(price)
		case referencemodel.Lowest:
			lowest.add(price)
		case referencemodel.Headroom:
			highest.add(price)
			power.add(-price)
		case referencemodel.HeadroomShare:
			dearest = max(dearest, price)
		}
	}
	highest.add(dearest)
	power.add(-dearest)
	for _, in := range e.ofUnit[g] {
		if d := &c.dispatch.Reserves[in.reserve]; len(d.Shares) > 0 {
			gain := sumOf(d.Price[t], -dearest)
			c.stays(place{"unit", u.Name, g, t}, "share in a cheaper reserve", d.Shares[in.position][t], 0, infinity, sum{}, gain)
		}
	}
	return power, highest, lowest
}

// afterRamp returns the best gain up to each move of period t, given those up to the period before: eqs. (17)-(19).
func (c priceChecker) afterRamp(u *referencemodel.Unit, d *referencemodel.UnitDispatch, t int, way float64, sofar, gains [moves]float64) [moves]float64 {
	before, now := stepOf(u, d, t-1), stepOf(u, d, t)
	r := RampOf(c.system.RampRule, u, t, before.on, now.on)
	level := func(withHeadroom bool) move {
		if withHeadroom {
			return movesHighest
		}
		return movesPower
	}
	rises, falls := !c.below(now.hi, before.p+r.Rise), !c.below(before.level(r.FallCountsHeadroom), now.lo+r.Fall)
	starts, stops := !c.below(now.hi, r.Now), !c.below(before.level(r.BeforeCountsHeadroom), r.Before)
	for m := range move(moves) {
		hi, lo, best := m.shift(movesHighest, way), m.shift(movesLowest, way), -infinity
		for earlier := move(0); earlier < moves && gains[m] > -infinity; earlier++ {
			forbidden := rises && hi > earlier.shift(movesPower, way) || falls && earlier.shift(level(r.FallCountsHeadroom), way) > lo ||
				starts && hi > 0 || stops && earlier.shift(level(r.BeforeCountsHeadroom), way) > 0
			if !forbidden && sofar[earlier] > best {
				best = sofar[earlier]
			}
		}
		gains[m] += best
	}
	return gains
}
