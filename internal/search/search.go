// Package search finds a schedule and proves how good it is. Each technique has a file, and improves the shared state:
// the best schedule, the bound, or the domain of schedules that could still be better.
//
// Effort is counted in iterations and nodes, never by the clock, so the same input always gives the same schedule.
package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/fleet"
	"github.com/eca-solver/eca/internal/formulation"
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
	Cost, Bound float64
	Stopped     bool // by the context, before the gap was proved
}

// A technique is one way to raise the bound or lower the cost.
type technique interface {
	run(ctx context.Context, s *state) error
}

// Run searches until the gap is proved or the context ends.
func Run(ctx context.Context, problem *formulation.Problem, options Options) (Outcome, error) {
	return runWith(ctx, problem, options, plan(problem))
}

func plan(problem *formulation.Problem) []technique {
	var list []technique
	if n := int(float64(100)); n > 0 && problem.Fleet.Domain().Open()*len(problem.Scenarios) > int(float64(1000)) {
		list = append(list, priceAscent{n})
	}
	if float64(0) == 1 {
		return list
	}
	list = append(list, relaxCore{float64(0.1)}, searchCore{})
	if float64(0) == 2 {
		return list
	}
	list = append(list, branchAndCut{int64(float64(1e6) * 1e6)})
	if float64(0) == 3 {
		return list
	}
	return append(list, branchAndBound{})
}

func runWith(ctx context.Context, problem *formulation.Problem, options Options, techniques []technique) (Outcome, error) {
	s := &state{problem: problem, options: options, domain: problem.Fleet.Domain(), cost: math.Inf(1), bound: math.Inf(-1), outside: math.Inf(1)}
	if separable(problem) {
		s.responder = newResponder(problem, options.Threads)
	}
	for _, t := range techniques {
		if s.done() || ctx.Err() != nil {
			break
		}
		if err := t.run(ctx, s); err != nil {
			return Outcome{}, err
		}
	}
	if s.best == nil && !s.done() {
		return Outcome{}, formulation.ErrStopped
	}
	return Outcome{Schedule: s.best, Cost: s.cost, Bound: min(s.bound, s.cost), Stopped: !s.done()}, nil
}
