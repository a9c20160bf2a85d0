package formulation

import (
	"context"
	"errors"
	"math"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A Solver solves a model, adding what it lacks until the solution is one of the whole model.
type Solver struct {
	*highs.Solver
	Model *Model
}

// NewSolver passes the model to HiGHS. Close the solver when done.
func (m *Model) NewSolver(options highs.Options) (*Solver, error) {
	solver, err := highs.New(m.Model, options)
	if err != nil {
		return nil, err
	}
	return &Solver{solver, m}, nil
}

// Start gives HiGHS a basis near the optimum of the model's relaxation, if the prices of a like one are remembered. HiGHS
// cannot start from prices, and takes several times as long without.
func (s *Solver) Start(ctx context.Context) {
	const perturbation = 1e-9
	guess, stop := s.Model.problem.watched[0].prices, func() bool { return ctx.Err() != nil }
	if guess == nil || len(guess.markets) != len(s.Model.Markets()) {
		return
	}
	if lp := guess.Crash(s.Model, perturbation, stop); lp.Finish(math.Inf(1), stop) == simplex.Optimal {
		s.SetBasis(lp.Places(s.Model.Model))
	}
}

// WorthStarting reports whether a dispatch is large, or one of a run. Another is quick without [Solver.Start], and then
// its ties do not depend on the search.
func (m *Model) WorthStarting() bool {
	const large = 5000
	system := m.stages[0].system
	return m.problem.watched[0].inherited || (len(system.Units)+len(system.Buses))*system.Periods > large
}

// SolveLinear solves a model whose integer variables are relaxed, fixed or absent.
func (s *Solver) SolveLinear(ctx context.Context) (*highs.Solution, error) {
	for {
		solution, err := s.Solve(ctx)
		if err != nil || solution.Status != highs.Optimal {
			return solution, err
		}
		if columns := s.Model.MissingSlacks(solution.Duals); len(columns) > 0 {
			s.Model.enter(columns, s.AddColumns(columns))
		} else if !s.Separate(solution.Values) {
			return solution, nil
		}
	}
}

// Separate adds the rows that x breaks, and reports whether there were any.
func (s *Solver) Separate(x []float64) bool {
	if !s.Model.Separate(x) {
		return false
	}
	s.Extend()
	return true
}

// Errors for outcomes that leave nothing to report.
var (
	ErrUnbounded = errors.New("the cost has no lower limit: look for a negative penalty or a resource without limits")
	ErrStopped   = errors.New("stopped before any feasible schedule was found: allow more time")
)
