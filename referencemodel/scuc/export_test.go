package scuc

import (
	"context"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/referencemodel"
)

// HullAfterOneRound prices a system as if the time had run out at once.
func HullAfterOneRound(ctx context.Context, system *referencemodel.System) (*referencemodel.Result, error) {
	result, err := Solve(ctx, system, Options{Gap: new(0.05)})
	if err != nil {
		return nil, err
	}
	problem, err := formulation.Prepare(referencemodel.Certain(system), system.Periods, formulation.ShiftFactors)
	if err != nil {
		return nil, err
	}
	return result, pricer{problem: problem, result: result, threads: 1, stop: func() bool { return true }}.publish(ctx, referencemodel.ConvexHull)
}
