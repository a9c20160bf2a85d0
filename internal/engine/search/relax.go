package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A relaxation is the solved linear relaxation of a core.
type relaxation struct {
	model    *formulation.Model
	solution *highs.Solution
	bound    float64 // for the core, proved from the duals
	basis    *milp.Basis
	whole    bool // its bounds hold for the whole domain, even with branching
}

// relaxCore solves the linear relaxation over a core, asks every unit whether it would leave the core at the resulting
// prices, and widens the core for those that would. Each round gives a Lagrangian bound for the whole problem.
type relaxCore struct{ share float64 }

func (r relaxCore) run(ctx context.Context, s *state) error {
	share := r.share
	core := firstCore(s, share)
	for {
		whole := core.Open() == s.domain.Open()
		if err := s.relax(ctx, core, formulation.Style{}); err != nil {
			return err
		}
		if s.relaxed == nil {
			if whole || highs.Ended(ctx) {
				return nil
			}
			share *= 3
			core = firstCore(s, share)
			continue
		}
		model, solution := s.relaxed.model, s.relaxed.solution
		s.relaxed.whole = whole && !model.Thin()
		if whole {
			s.raise(s.relaxed.bound)
		}
		if s.responder == nil {
			return nil
		}
		gains := s.priceUnits()
		scale := math.Abs(solution.Objective - model.Penalties(solution.Values))
		if whole || solution.Objective-s.bound <= s.options.Gap*scale/4 || !widen(s, core, gains) {
			return nil
		}
	}
}

// widerCore relaxes a larger core that holds the best schedule, unless the gap is nearly proved or that core
// would be most of what is left.
type widerCore struct{ share float64 }

func (w widerCore) run(ctx context.Context, s *state) error {
	size := w.share * float64(s.problem.Fleet.Domain().Open())
	s.prune()
	if s.usage == nil || s.best != nil && s.cost-s.bound < 2*s.allowance() || float64(s.domain.Open()) < 1.5*size {
		return nil
	}
	core := firstCore(s, size/float64(s.domain.Open()))
	for g := range s.best {
		for t, count := range s.best[g] {
			core[g][t] = union(core[g][t], fleet.Span{Min: count, Max: count})
		}
	}
	return s.relax(ctx, core, formulation.Style{})
}

// relax replaces the state's relaxation by that of a core, or by nil if that has no optimum.
func (s *state) relax(ctx context.Context, core fleet.Domain, style formulation.Style) error {
	s.relaxed = nil
	model := s.problem.Build(core, style)
	// The domain has done what presolve would.
	solver, err := model.NewSolver(highs.Options{Relax: true, TrustInfeasible: true, NoPresolve: true})
	if err != nil {
		return err
	}
	defer solver.Close()
	solution, err := solver.SolveLinear(ctx)
	model.Remember()
	if err == nil && solution.Status == highs.Optimal {
		s.relaxed = &relaxation{model: model, solution: solution, bound: model.DualBound(solution.Duals, solution.Values), basis: solver.Basis()}
	}
	return err
}

// priceUnits takes the Lagrangian bound at the relaxation's duals, and returns what each group would gain on its own.
func (s *state) priceUnits() []float64 {
	model, solution := s.relaxed.model, s.relaxed.solution
	s.responder.Ask(model.Tariff(solution.Duals), s.domain, true)
	bound, gains := s.relaxed.bound, make([]float64, len(s.domain))
	for g, group := range s.problem.Fleet.Groups {
		answer := &s.responder.Responses[g]
		gains[g] = model.Loss(g, solution.Values, answer.Prices) - float64(group.Size())*answer.Loss
		bound -= gains[g]
	}
	if !math.IsInf(bound, 0) {
		s.learn(bound, s.responder.Margins())
	}
	return gains
}

// widen opens the best schedules of the groups that gain most for their size, and reports whether any was closed.
func widen(s *state, core fleet.Domain, gains []float64) bool {
	groups := s.problem.Fleet.Groups
	order := make([]int, len(groups))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gains[b]/weight(groups[b]), gains[a]/weight(groups[a])) })
	before := core.Open()
	room := max(before, s.domain.Open()/20)
	for _, g := range order {
		if gains[g] <= 1e-9*math.Abs(s.responder.Responses[g].Loss) || room < 0 {
			continue
		}
		for t, span := range s.domain[g] {
			wider := union(core[g][t], within(span, s.responder.Responses[g].Margins[t], gains[g]/2))
			if wider != core[g][t] {
				core[g][t] = wider
				room--
			}
		}
	}
	return core.Open() > before
}
