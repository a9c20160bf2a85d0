package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/branchcut"
)

// branchAndCut searches all that is left of the domain with our own tree, and starts afresh when much of it is gone.
// Between the tree's turns, neighbourhoods of the best schedule are searched.
type branchAndCut struct{}

func (branchAndCut) run(ctx context.Context, s *state) error {
	for again := true; again && !s.ended(ctx); {
		s.prune()
		if err := s.relax(ctx, s.relaxer(), s.domain, formulation.Style{AllSlacks: true, Tallies: true}); err != nil || s.relaxed == nil {
			return err
		}
		if s.margins == nil && s.responder != nil && math.IsInf(s.outside, 1) {
			s.priceUnits()
		}
		relaxed := s.relaxed
		s.relaxed = nil
		options, problem := s.treeOptions(relaxed), treeProblem(relaxed.model)
		options.Progress, options.Threads, options.Limit = s.raiseFinite, s.options.Threads, s.left()
		tree := branchcut.New(ctx, problem, options)
		var err error
		if again, err = s.takeTurns(ctx, tree, relaxed.model); err != nil {
			return err
		}
		if relaxed.model.Remember(); again {
			s.narrow(tree, relaxed.model)
		}
	}
	return nil
}

// takeTurns reports whether the tree should start again on a smaller model.
func (s *state) takeTurns(ctx context.Context, tree *branchcut.Search, model *formulation.Model) (again bool, err error) {
	const turn = 50_000_000
	open := s.domain.Open()
	for !s.ended(ctx) && !tree.Done() && !tree.Stopped() {
		before := tree.Work()
		tree.Run(max(turn, min(before/8, 4*turn)))
		s.spend(tree.Work() - before)
		if point := tree.Point(); point != nil {
			s.point = model.Relaxed(point)
		}
		if !tree.Done() && s.neighbours.due(s) {
			if err := s.neighbours.search(ctx, s); err != nil {
				return false, err
			}
			if s.best != nil {
				tree.Tell(s.cost, s.target())
				s.raiseFinite(tree.Bound())
			}
		}
		if s.best != nil && (tree.Shrunk() || 10*s.domain.Open() < 6*open && tree.Young()) {
			return true, nil
		}
	}
	return false, nil
}

// narrow keeps of the domain what a tree has not ruled out.
func (s *state) narrow(tree *branchcut.Search, model *formulation.Model) {
	lower, upper := tree.Bounds()
	model.Narrow(s.domain, lower, upper)
	s.outside = min(s.outside, tree.Cutoff())
}

// raiseFinite leaves to HiGHS the verdict that the whole problem is infeasible.
func (s *state) raiseFinite(bound float64) {
	if !math.IsInf(bound, 1) {
		s.raise(bound)
	}
}

func treeProblem(model *formulation.Model) branchcut.Problem {
	return branchcut.Problem{
		Model: model.Model, Counts: model.Counts(), Couplings: model.Couplings(), Covers: model.Covers(), Banks: model.Banks(), Separate: model.Separate,
	}
}

func (s *state) treeOptions(relaxed *relaxation) branchcut.Options {
	options := branchcut.Options{
		Cost: s.cost, Cutoff: math.Inf(1), Relaxation: relaxed.lp, Perturbation: s.relaxer().perturbation,
		Found: func(x []float64) float64 {
			if s.offer(solutionAt(relaxed.model, x)); s.done() {
				return math.Inf(-1)
			}
			return s.target()
		},
	}
	if s.best != nil {
		options.Cutoff = s.target()
	}
	return options
}
