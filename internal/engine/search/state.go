package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/dual"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A solution is a schedule with what it costs.
type solution struct {
	best            fleet.Schedule
	modes           formulation.Modes
	cost, penalties float64
}

func solutionAt(model *formulation.Model, x []float64) solution {
	return solution{model.Schedule(x), model.Modes(x), model.Objective(x), model.Penalties(x)}
}

// A state is what the techniques know so far.
type state struct {
	problem   *formulation.Problem
	options   Options
	gap       float64 // that is being proved
	effort    *Effort
	work      int64
	relaxWork int64 // of the latest relaxation, which had relaxOpen choices
	relaxOpen int

	solution // the best so far
	// bound holds for the whole problem. It is +Inf if that is infeasible.
	bound float64
	// domain holds every schedule that costs less than outside.
	domain  fleet.Domain
	outside float64
	// exhausted is set when branch and bound has ended, which proves the gap to the solver's tolerance.
	exhausted bool
	reported  [2]float64

	responder *dual.Responder // nil if the units cannot be scheduled on their own
	// margins are those of the best Lagrangian bound so far, by group and period.
	margins    [][]selfschedule.Margin
	lagrangian float64
	usage      *dual.Usage
	prices     *formulation.Guess // the latest
	point      [][]float64        // the counts of the latest relaxation
	neighbours neighbours
	relaxed    *relaxation
	core       core
}

func newState(problem *formulation.Problem, options Options) *state {
	s := &state{problem: problem, options: options, gap: options.Gap, effort: options.Effort, domain: problem.Fleet.Domain()}
	if s.effort == nil {
		s.effort = &Effort{Proof: math.MaxInt64 / 2, Polish: math.MaxInt64 / 2}
	}
	s.cost, s.bound, s.outside = math.Inf(1), math.Inf(-1), math.Inf(1)
	s.responder = dual.NewResponder(problem, options.Threads)
	return s
}

func (s *state) scale() float64 { return rm.GapScale(s.cost, s.penalties) }

// allowance is how far above the bound the best cost may be.
func (s *state) allowance() float64 { return s.allowanceOf(s.gap) }

// allowanceAt is what it would be with another solution.
func (s *state) allowanceAt(other solution) float64 {
	trial := state{solution: other}
	return trial.allowanceOf(s.gap)
}

func (s *state) proves(gap float64) bool {
	return s.best != nil && s.cost-s.bound <= s.allowanceOf(gap)
}

func (s *state) allowanceOf(gap float64) float64 {
	const leastGap, rounding = 1e-9, 1e-12
	allowed := max(gap, leastGap) * s.scale()
	// The dispatch that is reported may pay for a hair more of each penalty than the search's own did.
	return max(allowed-min(allowed/2, leastGap*math.Abs(s.penalties)), rounding*math.Abs(s.cost))
}

// target is a bound that would prove the gap, with a little to spare for rounding.
func (s *state) target() float64 { return s.cost - 0.999*s.allowance() }

func (s *state) done() bool {
	return s.exhausted || math.IsInf(s.bound, 1) || s.proves(s.gap)
}

// ended reports whether to stop, with the gap proved or not.
func (s *state) ended(ctx context.Context) bool {
	return s.done() || ctx.Err() != nil || s.left() <= 0
}

// relaxer perturbs costs by so little that a thousandth of the gap is lost.
func (s *state) relaxer() relaxer {
	return relaxer{prices: s.prices, perturbation: min(max(1e-3*s.gap, 1e-9), 1e-6)}
}

// offer keeps a solution if it is the best so far, and reports whether it is.
func (s *state) offer(found solution) bool {
	if found.cost >= s.cost-1e-10*math.Abs(found.cost) {
		return false
	}
	s.solution = found
	s.report(s.cost, s.bound)
	return true
}

// raise takes a bound for the domain.
func (s *state) raise(bound float64) {
	if bound = min(bound, s.outside); bound > s.bound {
		s.bound = bound
		s.report(s.cost, s.bound)
	}
}

func (s *state) report(cost, bound float64) {
	if s.options.Progress == nil || math.IsInf(bound, 1) {
		return
	}
	if cost == s.reported[0] && bound == s.reported[1] {
		return
	}
	s.reported = [2]float64{cost, bound}
	gap := math.Inf(1)
	if !math.IsInf(cost, 1) {
		gap = max(0, cost-bound) / rm.GapScale(cost, s.penalties)
	}
	s.options.Progress(cost, min(cost, bound), gap)
}

// learn takes a Lagrangian bound and its margins.
func (s *state) learn(bound float64, margins [][]selfschedule.Margin) {
	if s.margins == nil || bound > s.lagrangian {
		s.lagrangian, s.margins = bound, margins
	}
	s.raise(bound)
}
