// Package job runs one solve from files to files. It knows no flags and no terminal.
package job

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/analysis/acloop"
	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A Job is one solve. eca solve and each legacy program describe theirs, and [Job.Run] does it.
type Job struct {
	Request open.Request
	// Read is called again, with defects mended, to explain an infeasible case.
	Read     func(open.Request) (*referencemodel.Case, error)
	Search   scuc.Options
	ACRounds int // most schedules to check by AC power flow; 0 for no check
	Outputs  Outputs
	// Advise looks for units that cannot start and stores that a defect keeps idle, which may take a second solve.
	Advise bool
	// Watch, if set, is called as each solve starts. It returns who to tell of progress, and of the end.
	Watch func() (progress func(scuc.Progress), stop func())
}

// A Refusal is a fault in what was asked for, rather than in the data.
type Refusal struct{ error }

// Refusef formats a [Refusal].
func Refusef(format string, args ...any) error { return Refusal{fmt.Errorf(format, args...)} }

// Clear removes the outputs of an earlier run, and refuses any that would replace an input.
func (j Job) Clear() error {
	return j.Outputs.Clear(append([]string{j.Request.Commitment, j.Request.Profile}, j.Request.Paths...))
}

// Run removes old outputs, reads, solves and writes. An infeasible case is a result, not an error.
func (j Job) Run(ctx context.Context) (*referencemodel.Case, *referencemodel.Result, error) {
	if err := j.Clear(); err != nil {
		return nil, nil, err
	}
	problem, err := j.Read(j.Request)
	if err != nil {
		return nil, nil, err
	}
	if err := j.Outputs.Prepare(); err != nil {
		return nil, nil, err
	}
	var result *referencemodel.Result
	if j.ACRounds > 0 {
		result, err = j.solveWithAC(ctx, problem)
	} else {
		result, err = j.solve(ctx, problem, j.Search)
	}
	if err != nil {
		return nil, nil, err
	}
	j.explain(ctx, problem, result)
	if j.Advise {
		result.Warnings = slices.Concat(result.Warnings, explain.NoStarts(problem), explain.NoRates(problem), j.idleStores(ctx, problem, result))
	}
	result.Warnings = append(result.Warnings, j.tiedPrices(result)...)
	if cause := explain.AngleBound(problem, result); cause != "" {
		problem.Kept, problem.Warnings = append(problem.Kept, referencemodel.DefectAngleBound), slices.Insert(problem.Warnings, 0, cause)
		// The solver says the same without the remedy.
		result.Warnings = slices.DeleteFunc(result.Warnings, func(warning string) bool { return strings.HasPrefix(warning, "the angle of bus ") })
	}
	if result.Status == referencemodel.Infeasible {
		j.blameKeptDefects(ctx, problem.Kept, result)
	}
	if err := j.Outputs.Write(problem, result); err != nil {
		return nil, nil, err
	}
	return problem, result, nil
}

func (j Job) solve(ctx context.Context, problem *referencemodel.Case, options scuc.Options) (*referencemodel.Result, error) {
	if j.Watch != nil {
		progress, stop := j.Watch()
		defer stop()
		options.Progress = progress
	}
	result, err := scuc.SolveScenarios(ctx, problem.Scenarios, options)
	if err != nil && ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return result, err
}

// CheckACData refuses a case on which no AC power flow can be run.
func CheckACData(problem *referencemodel.Case) error {
	if len(problem.Scenarios) > 1 || problem.System().AC == nil {
		return network.ErrNoACData
	}
	for _, line := range problem.System().Lines {
		if line.DC != nil || slices.Contains(line.Out, true) {
			return fmt.Errorf("the AC power flow has neither DC lines nor planned outages, but line %s is one or has one; solve without the check", textfile.Clip(line.Name))
		}
	}
	return nil
}

// solveWithAC runs the AC loop. Its solves share the one time limit.
func (j Job) solveWithAC(ctx context.Context, problem *referencemodel.Case) (*referencemodel.Result, error) {
	if err := CheckACData(problem); err != nil {
		return nil, err
	}
	options := j.Search
	start, allowed := time.Now(), options.TimeLimit
	solve := func(ctx context.Context, system *referencemodel.System) (*referencemodel.Result, error) {
		if allowed > 0 {
			if options.TimeLimit = allowed - time.Since(start); options.TimeLimit <= 0 {
				return nil, fmt.Errorf("the time limit of %v has passed", allowed)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return j.solve(ctx, &referencemodel.Case{Scenarios: referencemodel.Certain(system)}, options)
	}
	return acloop.Run(ctx, problem.System(), solve, acloop.Options{Rounds: j.ACRounds, Threads: cmp.Or(options.Threads, runtime.NumCPU())})
}
