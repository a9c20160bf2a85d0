// Package search finds a schedule and proves how good it is. Each technique has a file, and improves the shared state:
// the best schedule, the bound, or the domain of schedules that could still be better.
//
// Effort is counted in iterations and nodes, never by the clock, so the same input always gives the same schedule.
package search

import (
	"context"
	"errors"
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
)

// Options steer a search.
type Options struct {
	Gap      float64 // relative to the cost without penalties
	Effort   *Effort // if set, limits the work, and buys a try for the optimum once the gap is proved
	Threads  int     // at least 1
	Progress func(cost, bound, gap float64)
}

// An Outcome is what a search found.
type Outcome struct {
	Schedule    fleet.Schedule // nil if the problem is infeasible
	Modes       formulation.Modes
	Cost, Bound float64 // the bound is as it was proved, so that the caller can see if it passes a cost
	Stopped     bool    // by the context or for lack of effort, before the gap was proved
}

// A technique is one way to raise the bound or lower the cost.
type technique interface {
	run(ctx context.Context, s *state) error
}

// Run searches until the gap is proved, the effort is spent or the context ends.
func Run(ctx context.Context, problem *formulation.Problem, options Options) (Outcome, error) {
	s := newState(problem, options)
	if err := s.search(ctx); err != nil {
		return Outcome{}, err
	}
	switch s.gap = options.Gap; {
	case s.best != nil || s.done():
		return Outcome{Schedule: s.best, Modes: s.modes, Cost: s.cost, Bound: s.bound, Stopped: !s.done()}, nil
	case ctx.Err() == nil:
		return Outcome{}, ErrNoSchedule
	}
	return Outcome{}, formulation.ErrStopped
}

// ErrNoSchedule says that the effort was spent before the problem was shown to be feasible or not.
var ErrNoSchedule = errors.New("the default effort found no feasible schedule, nor a proof that there is none: set a gap or a time limit to search on")

// search applies the techniques from cheap to dear, and ends with the first that proves the gap.
func (s *state) search(ctx context.Context) error {
	proof, polish := []technique{branchAndCut{}, branchAndBound{}}, s.options.Effort != nil
	if s.domain.Open()*len(s.problem.Scenarios) <= fewChoices {
		if polish {
			s.gap = 0
		}
		s.neighbours.nextAt = treeHeadStart
		return s.apply(ctx, proof)
	}
	share := min(max(coreShare, coreChoices/float64(s.domain.Open())), 2*coreShare)
	first := []technique{priceAscent{rounds: ascentRounds}, relaxCore{share: share}, addQuotas{}, diveInCore{}, followQuotas{}, searchNeighbours{}}
	err := s.apply(ctx, append(first, proof...))
	if err != nil || !polish || s.best == nil || !s.done() {
		return err
	}
	// What was pruned could not beat the gap, but may hold the optimum.
	s.gap, s.domain, s.outside, s.exhausted = 0, s.problem.Fleet.Domain(), math.Inf(1), false
	if s.prune(); !s.worthPolishing() {
		return nil
	}
	return s.apply(ctx, proof)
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
