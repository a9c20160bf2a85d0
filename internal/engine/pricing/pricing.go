// Package pricing dispatches and prices a schedule, by the linear program that is left when all choices are fixed.
package pricing

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// ErrInfeasible says that the schedule has no dispatch.
var ErrInfeasible = errors.New("the schedule has no feasible dispatch")

// Dispatch returns the best dispatch of each scenario under a schedule and its modes. If those leave choices to be
// made, the first that costs at most enough will do. A finite enough says that a dispatch is known to exist.
func Dispatch(ctx context.Context, p *formulation.Problem, schedule fleet.Schedule, modes formulation.Modes, enough float64) ([]rm.Dispatch, error) {
	model := p.Build(schedule.Domain(), formulation.Style{Prices: true, Modes: modes})
	known := !math.IsInf(enough, 0)
	solution, err := solve(ctx, model, enough, false)
	// A schedule that the search found feasible can miss here by the difference between two tolerances.
	if errors.Is(err, ErrInfeasible) && (known || model.Thin()) {
		model = p.Build(schedule.Domain(), formulation.Style{Prices: true, Modes: modes, AllSlacks: true})
		solution, err = solve(ctx, model, enough, known)
	}
	if err != nil {
		return nil, err
	}
	model.Remember()
	model.RememberDispatch(solution.Duals)
	dispatches := restricted(ctx, p, schedule, optimum{model, solution}, known && model.HasAllSlacks())
	for s, scenario := range p.Scenarios {
		addCosts(scenario.System, &dispatches[s])
	}
	return dispatches, nil
}

func solve(ctx context.Context, model *formulation.Model, enough float64, lenient bool) (*highs.Solution, error) {
	linear := highs.Options{Relax: true, Lenient: lenient}
	solver, err := model.NewSolver(linear)
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	curves := newRefiner(solver)
	if slices.Contains(model.Integer, true) {
		if len(model.Parabolas()) > 0 {
			enough = math.Inf(-1) // coarse segments do not show the true cost
		}
		if err := fixChoices(ctx, solver, enough); err != nil {
			return nil, err
		}
		solver.Configure(linear)
	} else if model.WorthStarting() {
		solver.Start(ctx)
	}
	for range mostRounds {
		solution, err := solved(ctx, solver.SolveLinear)
		if err != nil || !curves.refine(solution.Values) {
			return solution, err
		}
	}
	return nil, errors.New("the dispatch on exact costs does not settle: use cost pieces instead")
}

// solved turns every outcome that has no values into an error.
func solved(ctx context.Context, solve func(context.Context) (*highs.Solution, error)) (*highs.Solution, error) {
	solution, err := solve(ctx)
	switch {
	case err != nil:
		return nil, err
	case solution.Status == highs.Infeasible:
		return nil, ErrInfeasible
	case solution.Status == highs.Unbounded:
		return nil, formulation.ErrUnbounded
	case solution.Values == nil:
		return nil, formulation.ErrStopped
	}
	return solution, nil
}

// fixChoices finds values for the integer variables and fixes them, so that the duals are those of a linear program.
func fixChoices(ctx context.Context, solver *formulation.Solver, enough float64) error {
	solver.Configure(highs.Options{Watch: func(cost, _ float64) bool { return cost <= enough+1e-9*math.Abs(enough) }})
	solution, err := solved(ctx, solver.Solve)
	for err == nil && solver.Separate(solution.Values) {
		solution, err = solved(ctx, solver.Solve)
	}
	if err != nil {
		return err
	}
	var cols []milp.Col
	var values []float64
	for col, whole := range solver.Model.Integer {
		if whole {
			cols, values = append(cols, milp.Col(col)), append(values, math.Round(solution.Values[col]))
		}
	}
	solver.SetBounds(cols, values, values)
	return nil
}
