package pricing

import (
	"context"
	"errors"

	"github.com/eca-solver/eca/internal/engine/dual"
	"github.com/eca-solver/eca/internal/engine/formulation"
	rm "github.com/eca-solver/eca/referencemodel"
)

// ConvexHull returns the prices that maximise the Lagrangian, starting from those of a schedule. If the effort
// ends, or stop says so, before they are exact, their ties are not settled and their ranges not known.
func ConvexHull(ctx context.Context, p *formulation.Problem, schedule *rm.Result, threads int, stop func() bool) (Prices, error) {
	const mostDoubts = 200
	hull, err := dual.NewHull(ctx, p, schedule.Scenarios, schedule.Objective, threads)
	if err != nil {
		return Prices{}, err
	}
	defer hull.Close()
	model := hull.Model()
	// The master has more optimal duals than the hull, so each extreme that the choice rests on is put to the sellers.
	for range mostDoubts {
		if err := hull.Climb(ctx, stop); err != nil {
			return Prices{}, err
		}
		solved := hull.Solved
		if solved == nil {
			break
		}
		var failure error
		doubt := func(duals []float64) float64 {
			gains, err := hull.Doubt(ctx, duals)
			failure = errors.Join(failure, err)
			return gains
		}
		chosen := choose(model, hull.Program(), solved.Values, solved.Duals, func(duals []float64) { doubt(duals) })
		value := solved.Objective - doubt(chosen.duals)
		if failure != nil || !hull.Queued() {
			return Prices{value, max(value, hull.Upper), chosen.read(model, solved.Values)}, failure
		}
	}
	return Prices{hull.Lower, max(hull.Lower, hull.Upper), model.Dispatches(padded(hull.Best.Values, model.Cols()), padded(hull.Best.Duals, model.Rows()))}, nil
}

// padded gives the columns and rows that came after a solution the value 0.
func padded(values []float64, length int) []float64 {
	return append(values, make([]float64, length-len(values))...)
}
