package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/branchcut"
)

// coreWork is the effort for each row of a core. It buys some thousands of pivots.
const coreWork = 100_000

// searchCore looks for schedules in the core whose relaxation was solved last.
type searchCore struct{}

func (searchCore) run(ctx context.Context, s *state) error {
	if s.relaxed == nil {
		return nil
	}
	relaxed := s.relaxed
	s.relaxed = nil
	options := s.treeOptions(relaxed.model)
	options.Start, options.Work = relaxed.basis, coreWork*int64(relaxed.model.Rows())
	if relaxed.whole {
		options.Progress = s.raiseFinite
		options.Progress(s.growTree(ctx, relaxed.model, options).Bound)
	} else {
		s.growTree(ctx, relaxed.model, options)
	}
	return nil
}

// branchAndCut searches all that is left of the domain with our own tree, and starts afresh when much of it is gone.
type branchAndCut struct{}

func (branchAndCut) run(ctx context.Context, s *state) error {
	for !s.done() {
		s.prune()
		if err := s.relax(ctx, s.domain, formulation.Style{AllSlacks: true}); err != nil || s.relaxed == nil {
			return err
		}
		model := s.relaxed.model
		options := s.treeOptions(model)
		options.Start, options.Work, options.Progress, options.Restart = s.relaxed.basis, math.MaxInt64, s.raiseFinite, true
		s.relaxed = nil
		outcome := s.growTree(ctx, model, options)
		s.raiseFinite(outcome.Bound)
		if s.best != nil && !s.done() {
			model.Narrow(s.domain, outcome.Lower, outcome.Upper)
			s.outside = min(s.outside, outcome.Cutoff)
		}
		if !outcome.Restart {
			break
		}
	}
	return nil
}

// raiseFinite leaves to HiGHS the verdict that the whole problem is infeasible.
func (s *state) raiseFinite(bound float64) {
	if !math.IsInf(bound, 1) {
		s.raise(bound)
	}
}

func (s *state) treeOptions(model *formulation.Model) branchcut.Options {
	options := branchcut.Options{
		Cost: s.cost, Cutoff: math.Inf(1), Gap: s.options.Gap,
		Progress: func(float64) {},
		Found: func(x []float64) float64 {
			if s.offer(model, x); s.done() {
				return math.Inf(-1)
			}
			return s.target()
		},
	}
	if s.best != nil {
		options.Cutoff, options.Guide = s.target(), model.Values(s.best, s.modes, math.NaN())
	}
	return options
}

func (s *state) growTree(ctx context.Context, model *formulation.Model, options branchcut.Options) branchcut.Outcome {
	defer model.Remember()
	problem := branchcut.Problem{Model: model.Model, Counts: model.Starts(), Couplings: model.Couplings(), Separate: model.Separate}
	return branchcut.Solve(ctx, problem, options)
}
