package job

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/referencemodel"
)

// explain puts the causes of an infeasible or penalised result ahead of its other warnings.
func (j Job) explain(ctx context.Context, problem *referencemodel.Case, result *referencemodel.Result) {
	options := j.Search
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	result.Warnings = slices.Concat(explain.Result(ctx, problem, result, explain.SolverLike(options)), result.Warnings)
}

// blameKeptDefects adds a warning to an infeasible result if mending one kept defect, or all, gives a schedule.
func (j Job) blameKeptDefects(ctx context.Context, kept []referencemodel.Defect, result *referencemodel.Result) {
	trials := slices.Collect(slices.Chunk(kept, 1))
	if len(kept) > 1 {
		trials = append(trials, kept)
	}
	request, options := j.Request, j.Search
	options.Gap = new(1.0) // Any schedule will do.
	given := request.Options.Fix
	for _, fixes := range trials {
		request.Options.Fix = slices.Concat(given, fixes)
		mended, err := j.Read(request)
		if err != nil {
			continue
		}
		if trial, err := j.solve(ctx, mended, options); err == nil && trial.Status != referencemodel.Infeasible {
			result.Warnings = append(result.Warnings,
				"the case is infeasible only by a defect of the model: it has a schedule with "+FixAdvice(request.Options.Fix...))
			return
		}
	}
}

// FixAdvice says how a user mends the defects.
func FixAdvice(defects ...referencemodel.Defect) string {
	names := make([]string, len(defects))
	for i, defect := range defects {
		names[i] = string(defect)
	}
	return fmt.Sprintf("--fix %[1]s or ECA_FIX=%[1]s", strings.Join(names, ","))
}
