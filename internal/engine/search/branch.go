package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
)

// branchAndBound hands what is left of the domain to HiGHS. It always ends the search.
type branchAndBound struct{}

func (branchAndBound) run(ctx context.Context, s *state) error {
	s.prune()
	model := s.problem.Build(s.domain, formulation.Style{AllSlacks: true})
	defer model.Remember()
	solver, err := model.NewSolver(highs.Options{})
	if err != nil {
		return err
	}
	defer solver.Close()
	for !s.done() && ctx.Err() == nil {
		options, cutoff := highs.Options{RelativeGap: s.options.Gap / (1 + s.options.Gap)}, math.Inf(1)
		if s.best != nil {
			cutoff = s.target()
			options = highs.Options{AbsoluteGap: s.cost - cutoff, Cutoff: &cutoff, Lean: true}
		}
		options.Watch = func(cost, bound float64) bool {
			s.report(min(s.cost, cost), max(s.bound, min(bound, cutoff, s.outside)))
			return false
		}
		solver.Configure(options)
		solution, err := solver.Solve(ctx)
		switch {
		case err != nil:
			return err
		case solution.Status == highs.Unbounded:
			return formulation.ErrUnbounded
		case solution.Status == highs.Infeasible:
			s.raise(cutoff)
			s.exhausted = true
			return nil
		}
		s.raise(min(solution.Bound, cutoff))
		if solution.Values != nil && !solver.Separate(solution.Values) {
			improved := s.offer(model, solution.Values)
			// The gap that HiGHS was given is a guess until the penalties of its schedule are known.
			s.exhausted = solution.Status == highs.Optimal && (!improved || s.options.Gap == 0)
		}
	}
	return nil
}
