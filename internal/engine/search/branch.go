package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
)

// branchAndBound hands what is left of the domain to HiGHS. It is the last resort where our own tree fails, and the
// second opinion where that finds no schedule.
type branchAndBound struct{}

func (branchAndBound) run(ctx context.Context, s *state) error {
	if s.best != nil && s.left() <= 0 {
		return nil
	}
	s.prune()
	model := s.problem.Build(s.domain, formulation.Style{AllSlacks: true})
	defer model.Remember()
	solver, err := model.NewSolver(highs.Options{})
	if err != nil {
		return err
	}
	defer solver.Close()
	const leastNodes, pivotsPerNode = 200, 30
	nodes := min(leastNodes+max(0, s.left())/int64(1+pivotsPerNode*(model.Rows()+model.Cols())), math.MaxInt32)
	for !s.done() && ctx.Err() == nil && nodes > 0 {
		options, cutoff := highs.Options{RelativeGap: s.gap / (1 + s.gap)}, math.Inf(1)
		if s.best != nil {
			cutoff = s.target()
			options = highs.Options{AbsoluteGap: s.cost - cutoff, Cutoff: &cutoff, Lean: true}
		}
		options.Nodes = int32(nodes)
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
		if nodes -= max(1, solution.Nodes); solution.Status == highs.Stopped {
			nodes = 0
		}
		if solution.Values != nil && !solver.Separate(solution.Values) {
			improved := s.offer(solutionAt(model, solution.Values))
			// The gap that HiGHS was given is a guess until the penalties of its schedule are known.
			s.exhausted = solution.Status == highs.Optimal && (!improved || s.gap == 0)
		}
	}
	return nil
}
