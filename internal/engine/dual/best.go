package dual

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	rm "github.com/eca-solver/eca/referencemodel"
)

// BestProfits returns the most that each unit and each store can expect to earn, less its costs, at the prices in the
// dispatches.
func BestProfits(ctx context.Context, p *formulation.Problem, dispatches []rm.Dispatch, threads int) (units, stores []float64, err error) {
	system := p.Scenarios[0].System
	units, stores = make([]float64, len(system.Units)), make([]float64, len(system.Storage))
	credit := func(g *fleet.Group, loss float64) {
		for _, unit := range g.Members {
			units[unit] -= loss
		}
	}
	planned, others := divide(p)
	model := others.Build(others.Fleet.Domain(), formulation.Style{Pools: true, Partial: true})
	duals := model.DualsOf(dispatches)
	tariff := model.PoolTariff(duals)
	if groups := planned.Fleet.Groups; len(groups) > 0 {
		responder := NewResponder(planned, threads)
		if math.IsInf(responder.Ask(tariff, planned.Fleet.Domain(), false), 0) {
			return nil, nil, errNoResponse
		}
		for g, group := range groups {
			credit(group, responder.Responses[g].Loss)
		}
	}
	origin, prices := make([]float64, model.Cols()), fleet.NewOffers(len(p.Scenarios), p.Fleet.Periods)
	for g, group := range others.Fleet.Groups {
		tariff.Prices(group, prices)
		credit(group, model.Loss(g, origin, prices)/float64(group.Size())) // what no variable stands for
	}
	blocks := blocksOf(model)
	answers, err := askBlocks(ctx, blocks, duals, threads)
	if err != nil {
		return nil, nil, err
	}
	for i, b := range blocks {
		if b.owner.Store >= 0 {
			stores[b.owner.Store] -= answers[i].loss
		} else {
			group := others.Fleet.Groups[b.owner.Group]
			credit(group, answers[i].loss/float64(group.Size()))
		}
	}
	return units, stores, nil
}
