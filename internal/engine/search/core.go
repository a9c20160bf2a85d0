package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/branchcut"
)

const (
	ascentRounds = 57
	fewChoices   = 700 // so few that a core would save nothing
	// A first core opens coreShare of the choices, or up to twice that to have coreChoices: a dive needs room.
	coreShare, coreChoices = 0.1, 450
)

// A core is a part of the domain in which a good schedule is expected.
type core struct {
	domain fleet.Domain
	// The rest is of its latest relaxation: the cost, that without penalties, and what each group would gain on its own.
	cost, scale float64
	gains       []float64
}

// relaxCore solves the linear relaxation over a core, asks every unit whether it would leave the core at the resulting
// prices, and widens the core for those that would. Each round gives a Lagrangian bound for the whole problem.
type relaxCore struct{ share float64 }

func (r relaxCore) run(ctx context.Context, s *state) error {
	const dearest = 3 // a stand-in costs so many times the highest price so far
	s.core = core{domain: firstCore(s, r.share)}
	core, relaxer := &s.core, s.relaxer()
	if s.prices != nil {
		relaxer.standIn = dearest * s.prices.Highest()
	}
	for raised, best := 0, s.lagrangian; ; {
		whole := core.domain.Open() == s.domain.Open()
		if s.lagrangian > best || relaxer.prices == nil { // A core that was far too narrow has wild prices.
			best, relaxer.prices = s.lagrangian, s.prices
		}
		if whole {
			relaxer.standIn = 0
		}
		if err := s.relax(ctx, relaxer, core.domain, formulation.Style{}); err != nil || s.relaxed == nil && (whole || ctx.Err() != nil) {
			return err
		}
		if s.relaxed == nil {
			core.domain = s.domain.Clone()
			continue
		}
		if s.problem.RememberPrices(s.prices); whole {
			s.raise(s.relaxed.bound)
		}
		if s.responder == nil {
			return nil
		}
		s.priceUnits()
		switch leans := s.relaxed.leansOnStandIns(); {
		case whole || !leans && core.cost-s.bound <= UsualGap*core.scale/4:
			return nil
		case core.widen(s):
		case !leans:
			return nil
		case raised < 3:
			relaxer.standIn, raised = 10*relaxer.standIn, raised+1
		default:
			core.domain = s.domain.Clone()
		}
	}
}

// relax replaces the state's relaxation by that of a core, or by nil if that has no optimum.
func (s *state) relax(ctx context.Context, r relaxer, core fleet.Domain, style formulation.Style) (err error) {
	s.relaxed = nil
	style.Quotas = s.quotas()
	model := s.problem.Build(core, style)
	if s.relaxed, err = r.relax(ctx, model); s.relaxed != nil {
		s.relaxWork, s.relaxOpen = s.relaxed.work, core.Open()
		s.spend(s.relaxWork)
		s.point, s.prices = model.Relaxed(s.relaxed.x), model.Guess(s.relaxed.duals)
	}
	model.Remember()
	return err
}

// priceUnits takes the Lagrangian bound at the relaxation's duals, and notes what each group would gain on its own.
func (s *state) priceUnits() {
	model := s.relaxed.model
	tariff := model.Tariff(s.relaxed.duals)
	s.responder.Ask(tariff, s.domain, true)
	bound, gains := s.relaxed.bound, make([]float64, len(s.domain))
	for g, group := range s.problem.Fleet.Groups {
		answer := &s.responder.Responses[g]
		gains[g] = model.Loss(g, s.relaxed.x, answer.Prices) - model.Earned(g, s.relaxed.x, tariff.Bonuses(g)) - float64(group.Size())*answer.Loss
		bound -= gains[g]
	}
	if !math.IsInf(bound, 0) {
		s.learn(bound, s.responder.Margins())
	}
	s.core.cost, s.core.scale, s.core.gains = s.relaxed.cost, math.Abs(s.relaxed.cost-model.Penalties(s.relaxed.x)), gains
}

// widen opens the best schedules of the groups that gain most for their size, and reports whether any was closed.
func (c *core) widen(s *state) bool {
	core, gains := c.domain, c.gains
	order, rates := make([]int, len(gains)), make([]float64, len(gains))
	for g, group := range s.problem.Fleet.Groups {
		order[g], rates[g] = g, gains[g]/max(1e-6, group.Capacity()) // an error in a price moves a large unit's gain more
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(rates[b], rates[a]) })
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

// diveInCore rounds the relaxation that was solved last to a first schedule.
type diveInCore struct{}

func (diveInCore) run(ctx context.Context, s *state) error {
	relaxed := s.relaxed
	if s.relaxed = nil; relaxed == nil {
		return nil
	}
	relaxed.closeStandIns()
	tree := branchcut.New(ctx, treeProblem(relaxed.model), s.treeOptions(relaxed))
	tree.Dive()
	s.spend(tree.Work())
	relaxed.model.Remember()
	return nil
}
