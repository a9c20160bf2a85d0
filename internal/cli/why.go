package cli

import (
	"context"
	"slices"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// explain puts the causes of an infeasible or penalised result ahead of its other warnings.
func (c *call) explain(problem *referencemodel.Case, options scuc.Options, result *referencemodel.Result) {
	ctx := c.ctx
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	result.Warnings = slices.Concat(explain.Result(ctx, problem, result, explain.SolverLike(options)), result.Warnings)
}
