// Package dual is the Lagrangian of a problem: with the rows that tie the units together priced, each unit schedules
// itself, and their losses add up to a bound.
package dual

import (
	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
)

// A Response is what one member of a group would do on its own at some prices.
type Response struct {
	Prices, Offers [][]fleet.Offer
	Loss           float64
	On             []bool
	Margins        []selfschedule.Margin
}

// A Responder asks all groups for their responses, on all cores.
type Responder struct {
	groups    []*fleet.Group
	planners  []*selfschedule.Planner
	Responses []Response
}

// NewResponder returns nil if the units cannot be scheduled on their own.
func NewResponder(p *formulation.Problem, threads int) *Responder {
	if p.Fleet.Periods > selfschedule.MostPeriods || !p.Separable() {
		return nil
	}
	r, periods := &Responder{groups: p.Fleet.Groups}, p.Fleet.Periods
	for range threads {
		r.planners = append(r.planners, selfschedule.NewPlanner(periods))
	}
	for range r.groups {
		r.Responses = append(r.Responses, Response{
			Prices: fleet.NewOffers(len(p.Scenarios), periods), Offers: fleet.NewOffers(len(p.Scenarios), periods),
			On: make([]bool, periods), Margins: make([]selfschedule.Margin, periods),
		})
	}
	return r
}

// Ask fills in the responses, with either offers or margins, and returns the sum of all units' losses.
func (r *Responder) Ask(tariff *formulation.Tariff, domain fleet.Domain, margins bool) float64 {
	respond := func(planner *selfschedule.Planner, g int) {
		answer := &r.Responses[g]
		tariff.Prices(r.groups[g], answer.Prices)
		answer.Loss = planner.Solve(r.groups[g], domain[g], answer.Prices, tariff.Bonuses(g))
		if margins {
			planner.Margins(answer.Margins)
		} else {
			planner.Offers(answer.Prices, answer.On, answer.Offers)
		}
	}
	parallel.Do(len(r.planners), len(r.groups), func(worker int) func(int) {
		return func(g int) { respond(r.planners[worker], g) }
	})
	sum := 0.0
	for g, group := range r.groups {
		sum += float64(group.Size()) * r.Responses[g].Loss
	}
	return sum
}

// Margins returns a copy of the latest margins, by group and period.
func (r *Responder) Margins() [][]selfschedule.Margin {
	all := make([][]selfschedule.Margin, len(r.Responses))
	for g := range all {
		all[g] = append(all[g], r.Responses[g].Margins...)
	}
	return all
}
