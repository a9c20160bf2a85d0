package search

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/highs"
)

// priceAscent climbs the Lagrangian bound with the line limits left out. Each price follows its own running mean of
// shortfalls, by steps that shrink (Adam: Kingma and Ba, 2015). It leaves a guide to the choices that are close.
type priceAscent struct{ rounds int }

const (
	firstStep, lastStep = 0.25, 0.002 // as a share of the price
	// leastShare of the mean energy price is added to each price's own size, so that a price of 0 can move.
	leastShare = 0.3
	// momentum and memory are how much of the mean shortfall and of its mean square a round keeps.
	momentum, memory = 0.7, 0.9
)

func (a priceAscent) run(ctx context.Context, s *state) error {
	model := s.problem.Market()
	if model == nil || s.responder == nil {
		return nil
	}
	capacity, typical := typicalPrice(s.problem.Fleet)
	m, rows := newMarket(model, capacity), model.Rows()
	prices, activities, mean, square := make([]float64, rows), make([]float64, rows), make([]float64, rows), make([]float64, rows)
	var balances []int
	for i, scenario := range s.problem.Scenarios {
		for t := range s.problem.Fleet.Periods {
			for _, row := range model.Balances(i, t) {
				prices[row], balances = typical*scenario.Probability, append(balances, int(row))
			}
		}
	}
	use := newUsage(s.domain)
	best, bestPrices := math.Inf(-1), prices
	for round := range a.rounds {
		if highs.Ended(ctx) {
			return nil
		}
		for r := range prices {
			prices[r] = min(max(prices[r], m.lowest[r]), m.highest[r])
		}
		bound := m.value(prices, activities) + s.responder.ask(model.Tariff(prices), s.domain, false)
		if bound > best {
			best, bestPrices = bound, slices.Clone(prices)
		}
		if math.IsInf(bound, 1) {
			return nil // some unit has no schedule, which branch and bound will confirm
		}
		for g, group := range s.problem.Fleet.Groups {
			model.AddOffer(group, s.responder.responses[g].offers, activities)
		}
		if round >= a.rounds*2/3 {
			use.add(s.responder.responses)
		}
		level := 1e-6 * typical
		for _, r := range balances {
			level += math.Abs(prices[r]) / float64(len(balances))
		}
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/float64(a.rounds))
		for r := range prices {
			slope := m.shortfall(r, prices[r], activities[r])
			mean[r] += (slope - mean[r]) * max(1-momentum, 1/float64(round+1))
			square[r] += (slope*slope - square[r]) * max(1-memory, 1/float64(round+1))
			if square[r] > 0 {
				prices[r] += step * (leastShare*level + math.Abs(prices[r])) * mean[r] / math.Sqrt(square[r])
			}
		}
	}
	s.responder.ask(model.Tariff(bestPrices), s.domain, true)
	s.learn(best, s.responder.margins())
	s.usage = use
	return nil
}

// typicalPrice returns the fleet's capacity, and its cost for each unit of power at full output.
func typicalPrice(f *fleet.Fleet) (capacity, price float64) {
	cost := 0.0
	for _, g := range f.Groups {
		size := float64(g.Size())
		capacity += size * math.Abs(g.Envelopes[0].Periods[0].Ceiling)
		cost += size * math.Abs(g.States[0].OnCost)
		for _, envelope := range g.Envelopes {
			for _, segment := range envelope.Periods[0].Segments {
				cost += size * math.Abs(segment.Slope) * segment.Width
			}
		}
	}
	if cost == 0 || capacity == 0 {
		return capacity, 1
	}
	return capacity, cost / capacity
}

// A usage counts the late rounds in which each group was on, by period.
type usage struct {
	rounds int
	on     [][]int
}

func newUsage(d fleet.Domain) *usage {
	u := &usage{on: make([][]int, len(d))}
	for g := range d {
		u.on[g] = make([]int, len(d[g]))
	}
	return u
}

func (u *usage) add(responses []response) {
	u.rounds++
	for g := range responses {
		for t, on := range responses[g].on {
			if on {
				u.on[g][t]++
			}
		}
	}
}
