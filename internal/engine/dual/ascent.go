package dual

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
)

// An Ascent is where a climb of the Lagrangian ended.
type Ascent struct {
	Bound  float64
	Tariff *formulation.Tariff // of the bound
	Usage  *Usage
}

const (
	firstStep, lastStep = 0.35, 0.005 // as a share of the price
	// leastShare of the mean energy price is added to each price's own size, so that a price of 0 can move.
	leastShare = 0.4
	// momentum and memory are how much of the mean shortfall and of its mean square a round keeps.
	momentum, memory = 0.4, 0.6
	// A price's step grows by haste while its shortfall keeps its sign, and falls back by caution when that turns.
	haste, caution = 1.25, 0.6
	// Every so many rounds, all units are free.
	freeRounds = 8
)

// A rider is a reserve whose price is part of that of energy. Where capacity is short, the bound has a narrow ridge along
// which the two rise together. So the reserve steps along that, by the shortfall of both, and energy only by the rest.
type rider struct{ reserve, balance int }

// Ascend climbs the Lagrangian bound with the line limits left out. Each price follows its own running mean of
// shortfalls, by steps that shrink (Adam: Kingma and Ba, 2015). It returns nil if the network is not in shift factors,
// if some unit has no schedule in the domain, or if the context ends.
func Ascend(ctx context.Context, problem *formulation.Problem, units *Responder, domain fleet.Domain, rounds int) *Ascent {
	model := problem.Market()
	if model == nil {
		return nil
	}
	capacity, typical := typicalPrice(problem.Fleet)
	m, rows := newMarket(model, capacity), model.Rows()
	prices, activities, mean, square := make([]float64, rows), make([]float64, rows), make([]float64, rows), make([]float64, rows)
	gain, before := make([]float64, rows), make([]float64, rows)
	var balances []int
	var riders []rider
	for i, scenario := range problem.Scenarios {
		for t := range problem.Fleet.Periods {
			for _, row := range model.Balances(i, t) {
				prices[row], balances = typical*scenario.Probability, append(balances, int(row))
			}
			for _, row := range model.HeadroomRows(i, t) {
				riders = append(riders, rider{int(row), balances[len(balances)-1]})
			}
		}
	}
	use, habits := newUsage(domain), newHabits(domain)
	best, bestPrices := math.Inf(-1), prices
	for round := range rounds {
		if ctx.Err() != nil {
			return nil
		}
		for r := range prices {
			prices[r] = min(max(prices[r], m.lowest[r]), m.highest[r])
		}
		// Most rounds keep the units that have settled to their commitments, which is faster but proves nothing.
		free := (rounds-1-round)%freeRounds == 0
		bound := m.value(prices, activities) + units.Ask(model.Tariff(prices), habits.domain(free), false)
		if free && bound > best {
			best, bestPrices = bound, slices.Clone(prices)
		}
		if math.IsInf(bound, 1) {
			return nil
		}
		habits.note(units.Responses)
		for g, group := range problem.Fleet.Groups {
			model.AddOffer(group, units.Responses[g].Offers, activities)
		}
		if round >= rounds*2/3 {
			use.add(units.Responses)
		}
		level := 1e-6 * typical
		for _, r := range balances {
			level += math.Abs(prices[r]) / float64(len(balances))
		}
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/float64(rounds))
		for _, r := range riders {
			activities[r.reserve] += activities[r.balance] - m.RowLower[r.balance]
			prices[r.balance] -= prices[r.reserve]
		}
		for r := range prices {
			slope := m.shortfall(r, prices[r], activities[r])
			if slope*before[r] > 0 {
				gain[r] = min(gain[r]*haste, firstStep/step)
			} else {
				gain[r] = max(1, gain[r]*caution)
			}
			before[r] = slope
			mean[r] += (slope - mean[r]) * max(1-momentum, 1/float64(round+1))
			square[r] += (slope*slope - square[r]) * max(1-memory, 1/float64(round+1))
			if square[r] > 0 {
				prices[r] += gain[r] * step * (leastShare*level + math.Abs(prices[r])) * mean[r] / math.Sqrt(square[r])
			}
		}
		for _, r := range riders {
			prices[r.balance] += min(max(prices[r.reserve], m.lowest[r.reserve]), m.highest[r.reserve])
		}
	}
	return &Ascent{Bound: best, Tariff: model.Tariff(bestPrices), Usage: use}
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

// A Usage counts the late rounds in which each group was on, by period.
type Usage struct {
	Rounds int
	On     [][]int
}

func newUsage(d fleet.Domain) *Usage {
	u := &Usage{On: make([][]int, len(d))}
	for g := range d {
		u.On[g] = make([]int, len(d[g]))
	}
	return u
}

func (u *Usage) add(responses []Response) {
	u.Rounds++
	for g := range responses {
		for t, on := range responses[g].On {
			if on {
				u.On[g][t]++
			}
		}
	}
}
