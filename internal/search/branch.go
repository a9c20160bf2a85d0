package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/formulation"
	"github.com/eca-solver/eca/internal/highs"
)

// branchAndBound hands what is left of the domain to HiGHS. It always ends the search.
type branchAndBound struct{}

func (branchAndBound) run(ctx context.Context, s *state) error {
	model := s.problem.Build(s.domain, formulation.Style{AllSlacks: true})
	defer model.Remember()
	solver, err := model.NewSolver(highs.Options{})
	if err != nil {
		return err
	}
	defer solver.Close()
	for !s.done() && ctx.Err() == nil {
		options := highs.Options{RelativeGap: s.options.Gap / (1 + s.options.Gap)}
		if s.best != nil {
			options = highs.Options{AbsoluteGap: s.allowance()}
		}
		solver.Configure(options)
		solution, err := solver.Solve(ctx)
		switch {
		case err != nil:
			return err
		case solution.Status == highs.Unbounded:
			return formulation.ErrUnbounded
		case solution.Status == highs.Infeasible:
			s.raise(math.Inf(1))
			return nil
		}
		s.raise(solution.Bound)
		if solution.Values != nil && !solver.Separate(solution.Values) {
			improved := s.offer(model, solution.Values)
			s.exhausted = solution.Status == highs.Optimal && (!improved || s.options.Gap == 0)
		}
	}
	return nil
}
