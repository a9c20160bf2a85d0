package compare

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Defects solves the legacy model, that model with each of its defects mended in turn, and the documented model.
func (c Comparer) Defects(ctx context.Context) (*DefectCosts, error) {
	options := c.ReadOptions
	options.Model = referencemodel.Legacy
	problem, err := c.Read(c.Inputs, options)
	if err != nil {
		return nil, err
	}
	if problem.Model == "" {
		return nil, errors.New("this format has one model, and so no legacy defects; name a result file to compare")
	}
	costs := &DefectCosts{Case: problem}
	if costs.Legacy, err = scuc.SolveScenarios(ctx, problem.Scenarios, c.Search); err != nil {
		return nil, err
	}
	if explain.AngleBound(problem, costs.Legacy) != "" {
		problem.Kept = append(problem.Kept, referencemodel.DefectAngleBound)
	}
	for _, defect := range problem.Kept {
		options.Fix = append(slices.Clip(c.ReadOptions.Fix), defect)
		mended, err := c.mend(ctx, costs, options)
		if err != nil {
			return nil, err
		}
		mended.Defect = defect
		costs.Each = append(costs.Each, mended)
	}
	options.Model, options.Fix = referencemodel.Documented, c.ReadOptions.Fix
	if len(problem.Kept) == 0 {
		costs.Documented.Result = costs.Legacy
	} else if costs.Documented, err = c.mend(ctx, costs, options); err != nil {
		return nil, err
	}
	return costs, ctx.Err()
}

func (c Comparer) mend(ctx context.Context, costs *DefectCosts, options referencemodel.ReadOptions) (Mended, error) {
	mended, err := c.solve(ctx, options)
	if _, both := costs.Cost(mended); err != nil || !both {
		return mended, err
	}
	for g, unit := range mended.Result.Scenarios[0].Units {
		for t, on := range unit.On {
			if costed(costs.Case.System(), t) && on != costs.Legacy.Scenarios[0].Units[g].On[t] {
				mended.Switched++
			}
		}
	}
	return mended, nil
}

// Cost returns what the mended defects add to the legacy optimum, and whether both models have one.
func (d *DefectCosts) Cost(m Mended) (float64, bool) {
	if m.Result == nil || m.Result.Status == referencemodel.Infeasible || d.Legacy.Status == referencemodel.Infeasible {
		return 0, false
	}
	return d.Legacy.Objective - m.Result.Objective, true
}
