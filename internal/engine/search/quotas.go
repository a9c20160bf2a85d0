package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// addQuotas cuts the core's relaxation with rounds of quotas. At their prices the Lagrangian bound rises for the whole
// problem, and later models start with them.
type addQuotas struct{}

func (addQuotas) run(ctx context.Context, s *state) error {
	const rounds = 6
	relaxed := s.relaxed
	if relaxed == nil {
		return nil
	}
	model, first := relaxed.model, relaxed.cost
	defer model.Remember()
	relaxed.closeStandIns()
	for range rounds {
		rows, before, work := model.Rows(), relaxed.cost, relaxed.work
		if relaxed.work += model.AddQuotas(relaxed.x); model.Rows() == rows {
			break
		}
		status := s.relaxer().finish(ctx, relaxed, rows)
		if s.spend(relaxed.work - work); status != simplex.Optimal {
			s.relaxed, s.core = nil, core{}
			return nil
		}
		if relaxed.value(); relaxed.cost-before < UsualGap/20*math.Abs(before) {
			break
		}
	}
	if relaxed.cost > first && s.problem.SharesQuotas() {
		s.point, s.prices = model.Relaxed(relaxed.x), model.Guess(relaxed.duals)
		if s.responder != nil {
			s.priceUnits()
		}
	}
	return nil
}

// quotas returns those that had a price in the latest relaxation.
func (s *state) quotas() []*formulation.Quota {
	if s.prices == nil {
		return nil
	}
	return s.prices.Quotas
}

// followQuotas widens the core for the units that the quotas' prices call for, until its cost is about proved.
type followQuotas struct{}

func (followQuotas) run(ctx context.Context, s *state) error {
	unproved := func() bool { return s.core.cost-s.bound > max(UsualGap/4, s.gap/10)*s.core.scale }
	for s.problem.SharesQuotas() && !s.ended(ctx) && s.core.gains != nil && unproved() && s.core.widen(s) {
		if err := s.relax(ctx, s.relaxer(), s.core.domain, formulation.Style{}); err != nil || s.relaxed == nil {
			return err
		}
		s.priceUnits()
		if err := s.apply(ctx, []technique{addQuotas{}}); err != nil {
			return err
		}
	}
	s.relaxed = nil
	return nil
}
