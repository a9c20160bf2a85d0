package search

import (
	"context"

	"github.com/eca-solver/eca/internal/engine/dual"
)

// priceAscent gives a first bound, and a guide to the choices that are close.
type priceAscent struct{ rounds int }

func (a priceAscent) run(ctx context.Context, s *state) error {
	if s.responder == nil {
		return nil
	}
	if ascent := dual.Ascend(ctx, s.problem, s.responder, s.domain, a.rounds); ascent != nil {
		s.responder.Ask(ascent.Tariff, s.domain, true)
		s.learn(ascent.Bound, s.responder.Margins())
		s.usage, s.prices = ascent.Usage, ascent.Tariff.Guess()
	}
	return nil
}
