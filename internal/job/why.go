package job

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/base/textfile"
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

// idleStores names the stores that never charge while defect R14 is kept, and do once it is mended.
func (j Job) idleStores(ctx context.Context, problem *referencemodel.Case, result *referencemodel.Result) []string {
	const defect = referencemodel.DefectChargingPenalised
	if result.Status == referencemodel.Infeasible || !slices.Contains(problem.Kept, defect) {
		return nil
	}
	var idle []int
	for i := range problem.System().Storage {
		if !charges(result, i) {
			idle = append(idle, i)
		}
	}
	if len(idle) == 0 {
		return nil
	}
	request := j.Request
	request.Options.Fix = append(slices.Clip(request.Options.Fix), defect)
	mended, err := j.Read(request)
	if err != nil {
		return nil
	}
	trial, err := j.solve(ctx, mended, j.Search)
	if err != nil || trial.Status == referencemodel.Infeasible || trial.Objective >= result.Objective-1e-9*math.Abs(result.Objective) {
		return nil
	}
	var names []string
	for _, i := range idle {
		if charges(trial, i) {
			names = append(names, textfile.Clip(problem.System().Storage[i].Name))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("defect %s keeps the battery idle: storage %s never charges, as charging is penalised; with %s it does, and the cost falls by %.2f $",
		defect, textfile.Clip(strings.Join(names, ", ")), FixAdvice(defect), result.Objective-trial.Objective)}
}

func charges(result *referencemodel.Result, store int) bool {
	const rounding = 1e-6
	return slices.ContainsFunc(result.Scenarios, func(d referencemodel.Dispatch) bool { return slices.Max(d.Storage[store].Charge) > rounding })
}

// FixAdvice says how a user mends the defects.
func FixAdvice(defects ...referencemodel.Defect) string {
	names := make([]string, len(defects))
	for i, defect := range defects {
		names[i] = string(defect)
	}
	return fmt.Sprintf("--fix %[1]s or ECA_FIX=%[1]s", strings.Join(names, ","))
}
