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
	// Every so many rounds, all units are free.
	freeRounds = 8
	// Limits are looked for after so many rounds each, once prices have begun to settle and while steps are still long.
	limitRounds = 4
)

// Ascend climbs the Lagrangian bound. Each price follows its own running mean of shortfalls, by steps that shrink (Adam:
// Kingma and Ba, 2015). On a small grid, the limits that the mean of recent answers breaks get prices too. It returns nil
// if the network is not in shift factors, if some unit has no schedule in the domain, or if the context ends.
func Ascend(ctx context.Context, problem *formulation.Problem, units *Responder, domain fleet.Domain, rounds int) *Ascent {
	model := problem.Market()
	if model == nil {
		return nil
	}
	c := newClimb(problem, model)
	use, habits := newUsage(domain), newHabits(domain)
	best, bestPrices := math.Inf(-1), slices.Clone(c.prices)
	for round := range rounds {
		if ctx.Err() != nil {
			return nil
		}
		// Most rounds keep the units that have settled to their commitments, which is faster but proves nothing.
		free := (rounds-1-round)%freeRounds == 0
		bound := c.value(c.prices, c.activities) + units.Ask(model.Tariff(c.prices), habits.domain(free), false)
		if free && bound > best {
			best, bestPrices = bound, slices.Clone(c.prices)
		}
		if math.IsInf(bound, 1) {
			return nil
		}
		if habits.note(units.Responses); round >= rounds*2/3 {
			use.add(units.Responses)
		}
		c.sell(problem.Fleet, units.Responses)
		c.step(firstStep * math.Pow(lastStep/firstStep, float64(round)/float64(rounds)))
		if next := round + 1; model.HasSales() && next%limitRounds == 0 && next > limitRounds && next <= rounds*7/10 {
			c.addLimits()
		}
	}
	model.Remember()
	bestPrices = append(bestPrices, make([]float64, model.Rows()-len(bestPrices))...)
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
