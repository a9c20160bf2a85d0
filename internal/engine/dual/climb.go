package dual

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/milp"
)

const (
	// leastShare of the mean energy price is added to each price's own size, so that a price of 0 can move.
	leastShare = 0.4
	// momentum and memory are how much of the mean shortfall and of its mean square a round keeps.
	momentum, memory = 0.4, 0.6
	// A price's step grows by haste while its shortfall keeps its sign, and falls back by caution when that turns.
	haste, caution = 1.25, 0.6
	// latestShare is the weight of a round's point in the mean of recent ones.
	latestShare = 0.3
)

// A climb holds a market's prices, and how each has moved.
type climb struct {
	*market
	prices, activities []float64
	strides            []stride
	typical            float64
	balances           []int
	riders             []rider
	firstLimit         int       // the rows from here on are limits
	recent             []float64 // the mean point of the latest rounds, with the units' sales
}

// A stride is the memory of one price.
type stride struct{ rounds, mean, square, gain, before float64 }

// A rider is a reserve whose price is part of that of energy. Where capacity is short, the bound has a narrow ridge along
// which the two rise together. So the reserve steps along that, by the shortfall of both, and energy only by the rest.
type rider struct{ reserve, balance int }

func newClimb(problem *formulation.Problem, model *formulation.Model) *climb {
	capacity, typical := typicalPrice(problem.Fleet)
	c := &climb{market: &market{Model: model, plenty: capacity}, typical: typical, firstLimit: model.Rows()}
	c.grow(1)
	for i, scenario := range problem.Scenarios {
		for t := range problem.Fleet.Periods {
			for _, row := range model.Balances(i, t) {
				c.prices[row], c.balances = c.allowed(int(row), typical*scenario.Probability), append(c.balances, int(row))
			}
			for _, row := range model.HeadroomRows(i, t) {
				c.riders = append(c.riders, rider{int(row), c.balances[len(c.balances)-1]})
			}
		}
	}
	return c
}

// grow takes in the model's new rows and columns.
func (c *climb) grow(gain float64) {
	c.adoptModel()
	for r := len(c.prices); r < c.Rows(); r++ {
		c.prices, c.activities, c.strides = append(c.prices, c.allowed(r, 0)), append(c.activities, 0), append(c.strides, stride{gain: gain})
	}
	c.recent = append(c.recent, make([]float64, c.Cols()-len(c.recent))...)
}

func (c *climb) addLimits() {
	if c.Separate(c.recent) {
		c.grow(firstStep / lastStep) // A late price starts with the steps of the first round.
	}
}

// sell adds the units' answers to the activities and to the market's point.
func (c *climb) sell(units *fleet.Fleet, responses []Response) {
	for g, group := range units.Groups {
		c.AddOffer(group, responses[g].Offers, c.activities)
	}
	if !c.HasSales() {
		return
	}
	for g, group := range units.Groups {
		c.AddSales(group, responses[g].Offers, c.x)
	}
	for r := c.firstLimit; r < c.Rows(); r++ {
		c.activities[r] = c.Activity(milp.Row(r), c.x)
	}
	for col, x := range c.x {
		c.recent[col] += (x - c.recent[col]) * max(latestShare, 1/(c.strides[0].rounds+1))
	}
}

// step moves each price by about a share of its size.
func (c *climb) step(share float64) {
	level := 1e-6 * c.typical
	for _, r := range c.balances {
		level += math.Abs(c.prices[r]) / float64(len(c.balances))
	}
	for _, r := range c.riders {
		c.activities[r.reserve] += c.activities[r.balance] - c.RowLower[r.balance]
		c.prices[r.balance] -= c.prices[r.reserve]
	}
	for r, price := range c.prices {
		c.prices[r] += c.strides[r].next(c.shortfall(r, price, c.activities[r]), share) * (leastShare*level + math.Abs(price))
	}
	for _, r := range c.riders {
		c.prices[r.balance] += c.allowed(r.reserve, c.prices[r.reserve])
	}
	for r, price := range c.prices {
		c.prices[r] = c.allowed(r, price)
	}
}

// next returns the move, as a share of the price's size.
func (s *stride) next(slope, share float64) float64 {
	if slope*s.before > 0 || s.rounds == 0 && s.gain > 1 {
		s.gain = min(s.gain*haste, firstStep/share)
	} else {
		s.gain = max(1, s.gain*caution)
	}
	s.before, s.rounds = slope, s.rounds+1
	s.mean += (slope - s.mean) * max(1-momentum, 1/s.rounds)
	if s.square += (slope*slope - s.square) * max(1-memory, 1/s.rounds); s.square == 0 {
		return 0
	}
	return s.gain * share * s.mean / math.Sqrt(s.square)
}
