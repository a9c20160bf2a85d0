package pricing

import (
	"context"
	"maps"
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	rm "github.com/eca-solver/eca/referencemodel"
)

// An optimum is a model with its solution.
type optimum struct {
	model *formulation.Model
	*highs.Solution
}

func (o optimum) dispatches() []rm.Dispatch {
	return choose(o.model, o.model.Model, o.Values, o.Duals, nil).read(o.model, o.Values)
}

// restricted returns the dispatches of a schedule with their prices, once the modes that the best dispatch leaves
// undecided have been lifted. That can find a cheaper dispatch, as the search stops at a gap.
func restricted(ctx context.Context, p *formulation.Problem, schedule fleet.Schedule, best optimum, lenient bool) []rm.Dispatch {
	const mostMoves = 50 // each is to a cheaper dispatch, and one or two are usual
	stance, burnt := formulation.Stance{Modes: best.model.Modes(best.Values)}, formulation.Modes{}
	for moves := 0; moves < mostMoves; {
		next := best.model.StanceAt(best.Values)
		maps.DeleteFunc(next.Loose, burnt.Has)
		if maps.Equal(next.Modes, stance.Modes) && maps.Equal(next.Loose, stance.Loose) {
			break
		}
		model := p.Build(schedule.Domain(), formulation.Style{Prices: true, Modes: next.Modes, Loose: next.Loose, AllSlacks: best.model.HasAllSlacks()})
		solution, err := solve(ctx, model, math.Inf(-1), lenient)
		if err != nil {
			return best.dispatches() // The best dispatch fits this model, so only rounding can have failed it.
		}
		burning := model.Burning(solution.Values)
		switch cheaper := solution.Objective < best.Objective-1e-9-1e-14*math.Abs(best.Objective); {
		case len(burning) == 0 && !cheaper:
			return optimum{model, solution}.dispatches()
		case len(burning) == 0:
			model.Remember()
			best, stance, moves = optimum{model, solution}, next, moves+1
		case !cheaper:
			// Burning gains nothing, so these duals suit the dispatch without it.
			dispatches := best.model.Dispatches(best.Values, best.Duals)
			withPrices(dispatches, optimum{model, solution}.dispatches())
			return dispatches
		default:
			// Those stores may only charge, which is how they would take slightly less load.
			maps.Copy(burnt, burning)
		}
	}
	return best.dispatches()
}
