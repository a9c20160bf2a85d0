// Package scuc solves security-constrained unit commitment and economic dispatch: it formulates a
// [referencemodel.System], searches for a schedule, prices it, and verifies the result.
package scuc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/pricing"
	"github.com/eca-solver/eca/internal/engine/search"
	"github.com/eca-solver/eca/referencemodel"
)

// Solve solves a deterministic problem: see [SolveScenarios]. The result's warnings start with those of
// [referencemodel.System.Warnings].
func Solve(ctx context.Context, system *referencemodel.System, options Options) (*referencemodel.Result, error) {
	result, err := SolveScenarios(ctx, referencemodel.Certain(system), options)
	if err == nil {
		result.Warnings = append(system.Warnings(), result.Warnings...)
	}
	return result, err
}

// SolveScenarios finds the commitment with the least expected cost, and dispatches and prices each scenario under it.
//
// An infeasible problem is a result with that status, not an error. If the context ends or the time limit passes, the
// best schedule so far is returned as feasible; having none is an error.
func SolveScenarios(ctx context.Context, scenarios []referencemodel.Scenario, options Options) (*referencemodel.Result, error) {
	if err := referencemodel.ValidateScenarios(scenarios); err != nil {
		return nil, err
	}
	system := scenarios[0].System
	form, err := options.form(system)
	if err != nil {
		return nil, err
	}
	effort, err := options.search(system)
	if err != nil {
		return nil, err
	}
	rule, err := options.rule(scenarios)
	if err != nil {
		return nil, err
	}
	caller := ctx
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	var result *referencemodel.Result
	problem, err := cmp.Or(options.Memory, &Memory{}).grid.Prepare(scenarios, form)
	if err == nil {
		result, err = solve(ctx, problem, effort)
	}
	if stuck, ok := errors.AsType[*fleet.StuckError](err); ok {
		err = confirmStuck(ctx, scenarios, stuck.Unit)
	}
	switch {
	case errors.Is(err, errInfeasible):
		return &referencemodel.Result{Status: referencemodel.Infeasible}, nil
	case err != nil:
		return nil, err
	}
	if result.Objective-result.Bound > effort.Gap*scale(result)+rounding(result) {
		result.Status = referencemodel.Feasible
	}
	if result.Status == referencemodel.Feasible && options.Gap == nil && !options.GiveUp && ctx.Err() == nil {
		result.Warnings = append(result.Warnings, fmt.Sprintf("the default effort proved a gap of %.2g%%, not 0.1%%: to search on, "+
			"ask for a gap (--gap 0.1%% or ECA_GAP) or give a time limit (--time-limit 10m or ECA_TIME_LIMIT)", 100*result.Gap))
	}
	// Like the dispatch, this goes on after the context has ended.
	if err := (pricer{problem, result, effort.Threads, options, stopOf(caller, options.TimeLimit)}).publish(context.WithoutCancel(ctx), rule); err != nil {
		return nil, err
	}
	return result, nil
}

func scale(r *referencemodel.Result) float64 {
	return referencemodel.GapScale(r.Objective, r.Costs.Penalties())
}

// rounding is how far two solves may differ on one schedule's cost. A large penalty magnifies the solver's tolerance.
func rounding(r *referencemodel.Result) float64 {
	return 1e-4 + 1e-6*scale(r) + 1e-7*math.Abs(r.Costs.Penalties())
}

var errInfeasible = errors.New("the problem is infeasible")

// confirmStuck has HiGHS try the printed equations of a unit for which the walk through its states found no schedule.
func confirmStuck(ctx context.Context, scenarios []referencemodel.Scenario, unit int) error {
	feasible, err := literal.UnitHasSchedule(context.WithoutCancel(ctx), scenarios, unit)
	switch {
	case err != nil:
		return err
	case feasible:
		return fmt.Errorf("internal error: unit %q was found to have no schedule, but HiGHS gives it one", scenarios[0].System.Units[unit].Name)
	}
	return errInfeasible
}

func solve(ctx context.Context, problem *formulation.Problem, effort search.Options) (*referencemodel.Result, error) {
	switch {
	case problem.Linear():
		return dispatchOnly(ctx, problem)
	case hasExactCosts(problem.Scenarios):
		return commitExactly(ctx, problem, effort)
	}
	if result, err := commitWithoutTail(ctx, problem, effort); result != nil || err != nil {
		return result, err
	}
	outcome, err := findSchedule(ctx, problem, effort)
	if err != nil {
		return nil, err
	}
	return price(ctx, problem, outcome)
}

func dispatchOnly(ctx context.Context, problem *formulation.Problem) (*referencemodel.Result, error) {
	dispatches, err := pricing.Dispatch(ctx, problem, problem.Fleet.Domain().Fewest(), nil, math.Inf(-1))
	if errors.Is(err, pricing.ErrInfeasible) {
		return nil, errInfeasible
	}
	if err != nil {
		return nil, err
	}
	result := newResult(problem, dispatches)
	result.Bound = result.Objective // that of a linear program
	return result, nil
}

func findSchedule(ctx context.Context, problem *formulation.Problem, effort search.Options) (search.Outcome, error) {
	outcome, err := search.Run(ctx, problem, effort)
	if err == nil && outcome.Schedule == nil {
		err = errInfeasible
	}
	return outcome, err
}

// price goes on after the context has ended, as the schedule would be of no use without its dispatch.
func price(ctx context.Context, problem *formulation.Problem, outcome search.Outcome) (*referencemodel.Result, error) {
	dispatches, err := pricing.Dispatch(context.WithoutCancel(ctx), problem, outcome.Schedule, outcome.Modes, outcome.Cost)
	if err != nil {
		return nil, fmt.Errorf("pricing the best schedule: %w", err)
	}
	result := newResult(problem, dispatches)
	if err := setBound(result, outcome.Bound); err != nil {
		return nil, err
	}
	if outcome.Stopped {
		result.Status = referencemodel.Feasible
	}
	return result, nil
}

func newResult(problem *formulation.Problem, dispatches []referencemodel.Dispatch) *referencemodel.Result {
	result := &referencemodel.Result{Status: referencemodel.Optimal, Scenarios: dispatches, Warnings: warnings(problem, dispatches)}
	for s, scenario := range problem.Scenarios {
		result.Costs.Add(scenario.Probability, dispatches[s].Costs)
	}
	result.Objective = result.Costs.Total()
	return result
}

// setBound takes off only rounding. A bound further above the cost is false, and so is any gap that rests on it.
func setBound(result *referencemodel.Result, bound float64) error {
	if !(bound <= result.Objective+rounding(result)) {
		return fmt.Errorf("internal error: the bound %.12g is above the cost %.12g of a schedule", bound, result.Objective)
	}
	result.Bound = min(bound, result.Objective)
	result.Gap = referencemodel.Gap(result.Costs, result.Bound)
	return nil
}
