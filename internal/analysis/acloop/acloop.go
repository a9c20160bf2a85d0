// Package acloop checks a schedule by an AC power flow, tightens the DC limits of the lines that it overloads, and solves
// again: the loop of section 2.3 of Krishnamurthy's thesis (2017).
//
// The thesis starts without line limits and adds those that the AC flow breaks. The solver already adds DC limits as they
// are needed, so this loop starts where that one ends, and goes on until the apparent power is within the ratings too.
package acloop

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"golang.org/x/sync/errgroup"

	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/referencemodel"
)

// DefaultRounds is how many schedules are checked at most when the user names no number.
const DefaultRounds = 10

// overloadTolerance is the share by which apparent power may exceed a rating: the precision of the solver's flows.
const overloadTolerance = 1e-6

// A Solver finds the DC optimum of a system.
type Solver func(context.Context, *referencemodel.System) (*referencemodel.Result, error)

// Options bound the loop's effort.
type Options struct {
	Rounds  int // 0 means DefaultRounds; 1 checks the first schedule and changes nothing
	Threads int // for the power flows; 0 means 1
}

// Run returns the last schedule that was found, with its AC power flows. What is still wrong with it is in its warnings.
func Run(ctx context.Context, system *referencemodel.System, solve Solver, options Options) (*referencemodel.Result, error) {
	grid, err := network.ACOf(system)
	if err != nil {
		return nil, err
	}
	result, err := solve(ctx, system)
	if err != nil || result.Status == referencemodel.Infeasible {
		return result, err
	}
	if options.Rounds == 0 {
		options.Rounds = DefaultRounds
	}
	l := &loop{Options: options, system: system, grid: grid, solve: solve, hopeless: map[place]bool{}}
	check := &referencemodel.ACCheck{DCObjective: result.Objective}
	var stopped string
	for solved := system; ; {
		check.Rounds++
		check.Periods = l.flows(solved, result)
		var next *attempt
		if next, stopped = l.improve(ctx, attempt{solved, result}, check); next == nil {
			break
		}
		solved, result = next.system, next.result
	}
	result.AC = check
	result.Warnings = append(result.Warnings, warnings(system, result, stopped)...)
	return result, nil
}

type loop struct {
	Options
	system   *referencemodel.System // with the true ratings
	grid     *network.ACGrid
	solve    Solver
	hopeless map[place]bool // overloads that no schedule relieves
}

// A place is a line in a period.
type place struct{ line, period int }

// An attempt is a system with tightened limits, and its optimum.
type attempt struct {
	system *referencemodel.System
	result *referencemodel.Result
}

func (l *loop) flows(solved *referencemodel.System, result *referencemodel.Result) []referencemodel.ACFlow {
	flows := make([]referencemodel.ACFlow, l.system.Periods)
	var group errgroup.Group
	group.SetLimit(max(1, l.Threads))
	for t := range flows {
		group.Go(func() error {
			flow := l.grid.Flow(result.Scenarios[0].Units, t)
			for line := range solved.Lines {
				flow.Limits = append(flow.Limits, limit(solved, line, t))
				if flow.Converged && cmplx.Abs(heavierEnd(&flow, line)) > limit(l.system, line, t)*(1+overloadTolerance) {
					flow.Overloaded = append(flow.Overloaded, line)
				}
			}
			flows[t] = flow
			return nil
		})
	}
	_ = group.Wait() // a flow that fails says so itself
	return flows
}

func limit(system *referencemodel.System, line, t int) float64 {
	return system.Lines[line].Limit.Or(t, math.Inf(1))
}

func heavierEnd(flow *referencemodel.ACFlow, line int) complex128 {
	if cmplx.Abs(flow.To[line]) > cmplx.Abs(flow.From[line]) {
		return flow.To[line]
	}
	return flow.From[line]
}

// improve returns a schedule under tighter limits, or says why there is none.
func (l *loop) improve(ctx context.Context, last attempt, check *referencemodel.ACCheck) (next *attempt, stopped string) {
	cuts := l.cuts(last.result, check)
	if len(cuts) > 0 && check.Rounds >= l.Rounds {
		return nil, fmt.Sprintf("the loop stopped after round %d; --ac-rounds allows more", check.Rounds)
	}
	for len(cuts) > 0 {
		system := tightened(last.system, cuts)
		result, err := l.solve(ctx, system)
		if err == nil && result.Status != referencemodel.Infeasible {
			return &attempt{system, result}, ""
		}
		if err == nil {
			cuts, err = l.attainable(ctx, last, cuts)
		}
		if err != nil {
			return nil, "the next solve did not finish: " + err.Error()
		}
	}
	return nil, "no schedule was found that relieves them"
}
