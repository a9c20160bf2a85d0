package explain

import (
	"context"
	"time"

	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	// The time that the search for a cause may take in all, and for one solve.
	searchTime, solveTime = 30 * time.Second, 10 * time.Second
	// nearEnough is the share of a miss that must be proved unavoidable. Proving the last of it can take minutes.
	nearEnough = 0.98
)

// A Solver solves for the least penalty, or until its context ends.
type Solver func(context.Context, []referencemodel.Scenario) (*referencemodel.Result, error)

// SolverLike returns a solver with the user's threads and network form.
func SolverLike(user scuc.Options) Solver {
	return func(ctx context.Context, scenarios []referencemodel.Scenario) (*referencemodel.Result, error) {
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		// Options.Gap cannot ask for this: it is a share of the cost without penalties, which is 0 here.
		enough := func(p scuc.Progress) {
			if p.Bound >= nearEnough*p.Cost {
				stop()
			}
		}
		return scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: new(0.0), Threads: user.Threads, Network: user.Network, Progress: enough})
	}
}

func (solve Solver) briefly(ctx context.Context, scenarios []referencemodel.Scenario) (*referencemodel.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, solveTime)
	defer cancel()
	return solve(ctx, scenarios)
}
