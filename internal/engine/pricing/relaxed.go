package pricing

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Relaxed returns the duals of the program in which no choice need be whole.
func Relaxed(ctx context.Context, p *formulation.Problem) (Prices, error) {
	prices, err := relaxed(ctx, p, formulation.Style{Partial: true})
	if errors.Is(err, ErrInfeasible) {
		return relaxed(ctx, p, formulation.Style{Partial: true, AllSlacks: true})
	}
	return prices, err
}

func relaxed(ctx context.Context, p *formulation.Problem, style formulation.Style) (Prices, error) {
	model := p.Build(p.Fleet.Domain(), style)
	solver, err := model.NewSolver(highs.Options{Relax: true, Lenient: style.AllSlacks})
	if err != nil {
		return Prices{}, err
	}
	defer solver.Close()
	solver.Start(ctx)
	solution, err := solved(ctx, solver.SolveLinear)
	if err != nil {
		return Prices{}, err
	}
	return Prices{solution.Objective, solution.Objective, optimum{model, solution}.dispatches()}, nil
}

// RelaxedOnline is like [Relaxed], but keeps each unit off wherever it is off in the schedule.
func RelaxedOnline(ctx context.Context, p *formulation.Problem, schedule []rm.UnitDispatch) (Prices, error) {
	scenarios := slices.Clone(p.Scenarios)
	for s := range scenarios {
		system := *scenarios[s].System
		system.Units = slices.Clone(system.Units)
		for i := range system.Units {
			orders := slices.Repeat([]rm.Commitment{rm.Off}, system.Periods)
			for t, on := range schedule[i].On {
				if on {
					orders[t] = system.Units[i].Committed(t)
				}
			}
			system.Units[i].Commitment = orders
		}
		scenarios[s].System = &system
	}
	online, err := p.Restate(scenarios, p.Fleet.Periods)
	if err != nil {
		return Prices{}, err
	}
	return Relaxed(ctx, online)
}
