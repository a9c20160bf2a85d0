package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

const (
	// priceAbsolute is HiGHS's tolerance on duals, a hundred times over for its scaling, and for sums of such errors.
	priceAbsolute = 1e-5
	// priceRelative is a further share of the prices in hand, and pricePeak one of the largest price anywhere.
	priceRelative, pricePeak = 1e-6, 1e-8
)

// Prices returns an error unless the prices of a valid result agree with it. Under the restricted rule they must clear
// the market: with the commitment fixed, no unit, store, bid or slack would rather move, only binding limits have a
// price, and those explain all differences between buses.
func Prices(scenarios []referencemodel.Scenario, r *referencemodel.Result) error {
	for i := range r.Scenarios {
		if scenarios[i].Probability == 0 {
			continue
		}
		c, err := newPriceChecker(scenarios[i], &r.Scenarios[i])
		if err != nil {
			return err
		}
		c.loadPrices()
		if r.Pricing.Rule == referencemodel.Restricted {
			c.clearing()
		}
		if len(c.found) > 0 {
			return fmt.Errorf("the prices do not fit the schedule: %s", firstOf(c.found))
		}
	}
	return nil
}

type priceChecker struct {
	*checker
	noise   float64
	charges map[counted][]sum
}

func newPriceChecker(scenario referencemodel.Scenario, d *referencemodel.Dispatch) (priceChecker, error) {
	s, peak := shape{periods: scenario.System.Periods}, 0.0
	for i, bus := range d.Buses {
		s.required(place{kind: "bus", name: scenario.System.Buses[i].Name, index: i}, "balance dual", bus.BalanceDual)
		for _, dual := range bus.BalanceDual {
			peak = max(peak, math.Abs(dual))
		}
	}
	for _, reserve := range d.Reserves {
		for _, price := range reserve.Price {
			peak = max(peak, math.Abs(price))
		}
	}
	for _, r := range d.Requirements {
		for _, price := range r.Price {
			peak = max(peak, math.Abs(price))
		}
	}
	for _, l := range d.Limits {
		for _, price := range l.Price {
			peak = max(peak, math.Abs(price))
		}
	}
	c := &checker{system: scenario.System, dispatch: d, tolerance: SolverTolerance()}
	return priceChecker{c, priceAbsolute/scenario.Probability + pricePeak*peak, limitCharges(scenario.System, d)}, s.err
}

// slip returns how far a sum of prices and marginal costs may be out.
func (c priceChecker) slip(s sum) float64 { return c.noise + priceRelative*s.size }

// below reports whether a power is clearly under a limit.
func (c priceChecker) below(value, limit float64) bool {
	return limit-value > c.tolerance.margin(sumOf(value, value))
}

func (c priceChecker) dual(bus, t int) float64 { return c.dispatch.Buses[bus].BalanceDual[t] }

// loadPrices checks that each price is the balance's dual, with all else that the load enters.
func (c priceChecker) loadPrices() {
	s := c.system
	for b, d := range c.dispatch.Buses {
		bus := &s.Buses[b]
		for t, price := range d.Price {
			want := sumOf(d.BalanceDual[t])
			switch weight := s.DispatchWeight(t); {
			case s.BalancePrices || !bus.SlacksFollowLoad:
			case bus.Load.At(t) >= 0 && bus.Shortage.Allowed():
				want.total = min(want.total, weight*bus.Shortage.Penalty.At(t))
			case bus.Load.At(t) < 0 && bus.Surplus.Allowed():
				want.total = max(want.total, -weight*bus.Surplus.Penalty.At(t))
			}
			for r := range s.Reserves {
				if !s.BalancePrices {
					want.add(s.Reserves[r].LoadShare(b) * c.dispatch.Reserves[r].Price[t])
				}
			}
			if miss := math.Abs(price - want.total); miss > c.slip(want) {
				c.report(place{"bus", bus.Name, b, t}, miss, fmt.Sprintf("has a price of %s, but its load costs %s", number(price), number(want.total)))
			}
		}
	}
}

func (c priceChecker) clearing() {
	earnings := c.reserveEarnings()
	for g := range c.system.Units {
		c.unitStays(g, earnings)
	}
	for i := range c.system.Storage {
		c.storeStays(i, earnings.other)
	}
	c.bidsStay(earnings)
	c.slacksStay()
	c.requirementsBind()
	c.productsBind()
	c.limitsBind()
	c.congestion()
}

// stays checks a quantity in a range, given what it gains for each unit more and what it loses for each unit less.
func (c priceChecker) stays(at place, quantity string, value, low, high float64, more, less sum) {
	if c.below(value, high) && more.total > c.slip(more) {
		c.report(at, more.total, fmt.Sprintf("would gain %s for each unit of more %s", number(more.total), quantity))
	}
	if c.below(low, value) && -less.total > c.slip(less) {
		c.report(at, -less.total, fmt.Sprintf("would gain %s for each unit of less %s", number(-less.total), quantity))
	}
}

// slopes returns the least slope of a line through points just below a power, and the greatest just above it.
func (c priceChecker) slopes(points []referencemodel.Point, power float64) (below, above float64) {
	first := true
	for k := 1; k < len(points); k++ {
		from, to := points[k-1], points[k]
		if to.Power <= from.Power || c.below(to.Power, power) || c.below(power, from.Power) {
			continue
		}
		slope := (to.Value - from.Value) / (to.Power - from.Power)
		if first {
			below, above, first = slope, slope, false
		}
		below, above = min(below, slope), max(above, slope)
	}
	return below, above
}

func (c priceChecker) bidsStay(earnings earnings) {
	s := c.system
	for t := range s.Periods {
		weight := s.DispatchWeight(t)
		for i := range s.Renewables {
			r := &s.Renewables[i]
			gain := c.charged(sumOf(c.dual(r.Bus, t), earnings.other[t], -weight*r.Cost.At(t)), -1, referencemodel.RenewableOutput, i, t)
			c.stays(place{"renewable", r.Name, i, t}, "output", c.dispatch.Renewables[i][t], r.Min.At(t), r.Max.At(t), gain, gain)
		}
		for i := range s.Loads {
			load, demand, price := &s.Loads[i], c.dispatch.Loads[i][t], sumOf(-c.dual(s.Loads[i].Bus, t))
			for _, r := range earnings.ofLoad[i] {
				price.add(-s.Reserves[r].LoadFactor * c.dispatch.Reserves[r].Price[t])
			}
			price = c.charged(price, -1, referencemodel.LoadDemand, i, t)
			points, more, less := load.Benefit(t), price, price
			least, most := c.slopes(points, demand)
			more.add(weight * least)
			less.add(weight * most)
			c.stays(place{"flexible load", load.Name, i, t}, "demand", demand, points[0].Power, points[len(points)-1].Power, more, less)
		}
	}
}

// slackStays checks the amount by which a constraint is broken, given what breaking it is worth.
func (c priceChecker) slackStays(at place, quantity string, amounts []float64, slack referencemodel.Slack, worth float64) {
	c.amountStays(at, quantity, optional(amounts, at.period), slack, worth)
}

func (c priceChecker) amountStays(at place, quantity string, amount float64, slack referencemodel.Slack, worth float64) {
	if slack.Allowed() {
		gain := sumOf(worth, -c.system.DispatchWeight(at.period)*slack.Penalty.At(at.period))
		c.stays(at, quantity, amount, 0, slack.Limit.Or(at.period, infinity), gain, gain)
	}
}

func (c priceChecker) slacksStay() {
	for b, d := range c.dispatch.Buses {
		bus := &c.system.Buses[b]
		for t, dual := range d.BalanceDual {
			at := place{"bus", bus.Name, b, t}
			c.slackStays(at, "shortage", d.Shortage, bus.Shortage, dual)
			c.slackStays(at, "surplus", d.Surplus, bus.Surplus, -dual)
		}
	}
}

// requirementsBind checks that a reserve has a price only where it is just met, and with the sign of its sense.
func (c priceChecker) requirementsBind() {
	shared := make([]sum, len(c.system.Units))
	for i := range c.system.Reserves {
		r, d := &c.system.Reserves[i], &c.dispatch.Reserves[i]
		for t, price := range d.Price {
			at, required := place{"reserve", r.Name, i, t}, r.Requirement.At(t)
			total := c.reserveSupply(at, r, shared)
			total.add(optional(d.Shortfall, t) - optional(d.Excess, t))
			if r.Sense != referencemodel.AtMost {
				c.slackStays(at, "shortfall", d.Shortfall, r.Slack, price)
			}
			if r.Sense != referencemodel.AtLeast {
				c.slackStays(at, "excess", d.Excess, r.Slack, -price)
			}
			switch {
			case math.Abs(price) <= c.noise:
			case price > 0 && r.Sense == referencemodel.AtMost || price < 0 && r.Sense == referencemodel.AtLeast:
				c.report(at, math.Abs(price), fmt.Sprintf("has a price of %s, which has the wrong sign", number(price)))
			case math.Abs(total.total-required) > c.tolerance.margin(total):
				c.report(at, math.Abs(price), fmt.Sprintf("has a price of %s, but comes to %s for a requirement of %s", number(price), number(total.total), number(required)))
			}
		}
	}
}

// earnings say who is paid by which reserves.
type earnings struct {
	ofUnit [][]membership
	ofLoad [][]int
	other  []float64 // by period: what renewables and discharge earn for each unit of power
}

type membership struct{ reserve, position int }

func (c priceChecker) reserveEarnings() earnings {
	s := c.system
	e := earnings{make([][]membership, len(s.Units)), make([][]int, len(s.Loads)), make([]float64, s.Periods)}
	for r := range s.Reserves {
		for position, g := range s.Reserves[r].Units {
			e.ofUnit[g] = append(e.ofUnit[g], membership{r, position})
		}
		for _, i := range s.Reserves[r].Loads {
			e.ofLoad[i] = append(e.ofLoad[i], r)
		}
		for t, price := range c.dispatch.Reserves[r].Price {
			if s.Reserves[r].OtherSupply {
				e.other[t] += price
			}
		}
	}
	return e
}
