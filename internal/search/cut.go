package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/branchcut"
	"github.com/eca-solver/eca/internal/formulation"
)

// searchCore looks for schedules in the core whose relaxation was solved last.
type searchCore struct{}

func (searchCore) run(ctx context.Context, s *state) error {
	if s.relaxed == nil {
		return nil
	}
	relaxed := s.relaxed
	s.relaxed = nil
	options := s.treeOptions(relaxed.model)
	options.Start, options.Work = relaxed.basis, int64(float64(100000))*int64(relaxed.model.Rows())
	if relaxed.whole {
		options.Progress = s.raiseFinite
		options.Progress(s.growTree(ctx, relaxed.model, options).Bound)
	} else {
		s.growTree(ctx, relaxed.model, options)
	}
	return nil
}

// branchAndCut searches all that is left of the domain with our own tree, and starts afresh when much of it is gone.
type branchAndCut struct{ work int64 }

func (b branchAndCut) run(ctx context.Context, s *state) error {
	for work := b.work; !s.done(); {
		s.prune()
		if err := s.relax(ctx, s.domain, formulation.Style{AllSlacks: true}); err != nil || s.relaxed == nil {
			return err
		}
		model := s.relaxed.model
		options := s.treeOptions(model)
		options.Start, options.Work, options.Progress, options.Restart = s.relaxed.basis, work, s.raiseFinite, true
		s.relaxed = nil
		outcome := s.growTree(ctx, model, options)
		s.raiseFinite(outcome.Bound)
		if s.best != nil && !s.done() {
			model.Narrow(s.domain, outcome.Lower, outcome.Upper)
			s.outside = min(s.outside, outcome.Cutoff)
		}
		if work -= outcome.Work; !outcome.Restart {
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
		Cost: s.cost, Cutoff: math.Inf(1), Precision: min(max(1e-3*s.options.Gap, 1e-9), 1e-6),
		Progress: func(float64) {},
		Found: func(x []float64) float64 {
			if s.offer(model, x); s.done() {
				return math.Inf(-1)
			}
			return s.target()
		},
	}
	if s.best != nil {
		options.Cutoff, options.Guide = s.target(), model.Values(s.best, math.NaN())
	}
	return options
}

func (s *state) growTree(ctx context.Context, model *formulation.Model, options branchcut.Options) branchcut.Outcome {
	defer model.Remember()
	problem := branchcut.Problem{Model: model.Model, Counts: model.Starts(), Couplings: model.Couplings(), Separate: model.Separate}
	problem.Sizes = make([]float64, model.Cols())
	for g, group := range s.problem.Fleet.Groups {
		for t := range group.States {
			if on := model.On(g, t); !on.Known() {
				problem.Sizes[on.Terms[0].Col] = weight(group)
			}
		}
	}
	return branchcut.Solve(ctx, problem, options)
}
