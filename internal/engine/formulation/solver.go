package formulation

import (
	"context"
	"errors"

	"github.com/eca-solver/eca/internal/mip/highs"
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
