package search

import (
	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
)

// A response is what one member of a group would do on its own at some prices.
type response struct {
	prices, offers [][]fleet.Offer
	loss           float64
	on             []bool
	margins        []selfschedule.Margin
}

// A responder asks all groups for their responses, on all cores.
type responder struct {
	groups    []*fleet.Group
	planners  []*selfschedule.Planner
	responses []response
}

func separable(p *formulation.Problem) bool {
	return p.Fleet.Periods <= selfschedule.MostPeriods && p.Separable()
}

func newResponder(p *formulation.Problem, threads int) *responder {
	r, periods := &responder{groups: p.Fleet.Groups}, p.Fleet.Periods
	for range threads {
		r.planners = append(r.planners, selfschedule.NewPlanner(periods))
	}
	for range r.groups {
		r.responses = append(r.responses, response{
			prices: fleet.NewOffers(len(p.Scenarios), periods), offers: fleet.NewOffers(len(p.Scenarios), periods),
			on: make([]bool, periods), margins: make([]selfschedule.Margin, periods),
		})
	}
	return r
}

// ask fills in the responses, with either offers or margins, and returns the sum of all units' losses.
func (r *responder) ask(tariff *formulation.Tariff, domain fleet.Domain, margins bool) float64 {
	respond := func(planner *selfschedule.Planner, g int) {
		answer := &r.responses[g]
		tariff.Prices(r.groups[g], answer.prices)
		answer.loss = planner.Solve(r.groups[g], domain[g], answer.prices)
		if margins {
			planner.Margins(answer.margins)
		} else {
			planner.Offers(answer.prices, answer.on, answer.offers)
		}
	}
	parallel.Do(len(r.planners), len(r.groups), func(worker int) func(int) {
		return func(g int) { respond(r.planners[worker], g) }
	})
	sum := 0.0
	for g, group := range r.groups {
		sum += float64(group.Size()) * r.responses[g].loss
	}
	return sum
}

// margins returns a copy of the latest margins, by group and period.
func (r *responder) margins() [][]selfschedule.Margin {
	all := make([][]selfschedule.Margin, len(r.responses))
	for g := range all {
		all[g] = append(all[g], r.responses[g].margins...)
	}
	return all
}
