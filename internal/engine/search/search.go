// Package search finds a schedule and proves how good it is. Each technique has a file, and improves the shared state:
// the best schedule, the bound, or the domain of schedules that could still be better.
//
// Effort is counted in iterations and nodes, never by the clock, so the same input always gives the same schedule.
package search

import (
	"context"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
)

// Options steer a search.
type Options struct {
	Gap      float64 // relative to the cost without penalties
	Threads  int     // at least 1
	Progress func(cost, bound, gap float64)
}

// An Outcome is what a search found.
type Outcome struct {
	Schedule    fleet.Schedule // nil if the problem is infeasible
	Modes       formulation.Modes
	Cost, Bound float64 // the bound is as it was proved, so that the caller can see if it passes a cost
	Stopped     bool    // by the context, before the gap was proved
}

// A technique is one way to raise the bound or lower the cost.
type technique interface {
	run(ctx context.Context, s *state) error
}

// Run searches until the gap is proved or the context ends.
func Run(ctx context.Context, problem *formulation.Problem, options Options) (Outcome, error) {
	s := newState(problem, options)
	if err := s.apply(ctx, plan(s)); err != nil {
		return Outcome{}, err
	}
	if s.best == nil && !s.done() {
		return Outcome{}, formulation.ErrStopped
	}
	return Outcome{Schedule: s.best, Modes: s.modes, Cost: s.cost, Bound: s.bound, Stopped: !s.done()}, nil
}

// plan lists the techniques from cheap to dear. The search ends with the first that proves the gap.
func plan(s *state) []technique {
	const fewChoices = 400 // so few that a core would save nothing
	if s.domain.Open()*len(s.problem.Scenarios) <= fewChoices {
		return []technique{relaxCore{share: 1}, searchCore{}, branchAndCut{}, branchAndBound{}}
	}
	return []technique{
		priceAscent{rounds: 100},
		relaxCore{share: 0.1}, searchCore{},
		widerCore{share: 0.3}, searchCore{},
		branchAndCut{}, branchAndBound{},
	}
}

func (s *state) apply(ctx context.Context, techniques []technique) error {
	for _, t := range techniques {
		if s.done() || highs.Ended(ctx) {
			break
		}
		if err := t.run(ctx, s); err != nil {
			return err
		}
	}
	return nil
}
