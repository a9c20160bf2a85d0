package highs

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Status says how a solve ended.
type Status int8

// The ways a solve ends without an error.
const (
	Optimal Status = iota // within the gap, for a MIP
	Infeasible
	Unbounded
	Stopped // by the context, Watch or a limit; a MIP may still have values and a bound
)

// A Solution is the outcome of a solve.
type Solution struct {
	Status    Status
	Objective float64   // +Inf without values
	Bound     float64   // no solution costs less; -Inf if nothing was proved
	Values    []float64 // nil if no feasible point was found
	// Duals are the change of the objective per unit of each row's bound. They and ReducedCosts are set only for a
	// linear program that was solved to optimality.
	Duals, ReducedCosts []float64
	Iterations          int   // of the simplex method
	Nodes               int64 // of branch and bound
}

// ErrOutOfMemory says that HiGHS could not allocate what it needed.
var ErrOutOfMemory = errors.New("HiGHS ran out of memory: give eca more, or use fewer threads, periods or lines")

// Ended reports whether the context is done. For a solve that is no failure: it stops with what it has.
func Ended(ctx context.Context) bool { return ctx.Err() != nil }

// Solve solves a model once.
func Solve(ctx context.Context, m *milp.Model, options Options) (*Solution, error) {
	s, err := New(m, options)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Solve(ctx)
}

// Solve runs HiGHS until it is done or the context ends.
func (s *Solver) Solve(ctx context.Context) (*Solution, error) {
	if Ended(ctx) {
		return unsolved(Stopped), nil
	}
	if !s.usable() {
		return nil, s.err
	}
	if s.cols == 0 {
		return s.solveEmpty(), nil
	}
	solution, err := s.attempt(ctx)
	if errors.Is(err, ErrOutOfMemory) {
		return nil, err // The tries below need more memory, not less.
	}
	if s.h != 0 && (err != nil || s.doubtful(solution)) {
		// Presolve sometimes calls a feasible problem infeasible, and an old basis can leave the simplex method stuck.
		s.c.clearSolver(s.h)
		s.setPresolve(false)
		if solution, err = s.attempt(ctx); s.h != 0 {
			s.setPresolve(!s.options.NoPresolve)
		}
	}
	if err != nil && s.usable() && s.mustBreakRows(ctx) {
		return unsolved(Infeasible), nil
	}
	if options := s.options; err != nil && s.usable() && !s.discrete {
		// The primal simplex method takes another path, and often gets past what stopped the dual one.
		s.c.clearSolver(s.h)
		s.Configure(Options{Relax: options.Relax, Method: PrimalSimplex})
		if solution, err = s.attempt(ctx); s.h != 0 {
			s.Configure(options)
		}
	}
	return solution, err
}

func (s *Solver) doubtful(solution *Solution) bool {
	return solution.Status == Infeasible && !s.options.TrustInfeasible
}

func unsolved(status Status) *Solution {
	return &Solution{Status: status, Objective: math.Inf(1), Bound: math.Inf(-1)}
}

// solveEmpty decides a model with no variables, whose rows HiGHS would not look at.
func (s *Solver) solveEmpty() *Solution {
	const tolerance = 1e-7 // HiGHS's primal feasibility tolerance
	m := s.model
	for r := range m.Rows() {
		if m.RowLower[r] > tolerance || m.RowUpper[r] < -tolerance {
			return unsolved(Infeasible)
		}
	}
	return &Solution{Objective: m.Offset, Bound: m.Offset, Values: []float64{}, Duals: make([]float64, m.Rows())}
}

func (s *Solver) attempt(ctx context.Context) (*Solution, error) {
	if abandoned := s.run(ctx); abandoned != nil {
		return abandoned, nil
	}
	switch status := s.c.modelStatus(s.h); status {
	case modelOptimal, modelEmpty:
		return s.read(Optimal)
	case modelInfeasible, modelUnboundedOrInfeasible, modelObjectiveBound:
		return unsolved(Infeasible), nil
	case modelUnbounded:
		return unsolved(Unbounded), nil
	case modelTimeLimit, modelIterationLimit, modelSolutionLimit, modelInterrupt, modelObjectiveTarget:
		return s.read(Stopped)
	case modelMemoryLimit:
		return nil, ErrOutOfMemory
	default:
		return nil, fmt.Errorf("HiGHS gave up with model status %d: look for numbers of very different sizes in the data", status)
	}
}

func (s *Solver) read(status Status) (*Solution, error) {
	solution := unsolved(status)
	solution.Iterations = int(s.intInfo("simplex_iteration_count"))
	if s.discrete {
		solution.Bound = s.doubleInfo("mip_dual_bound")
		s.c.longInfo(s.h, "mip_node_count", &solution.Nodes)
	}
	if status == Stopped && (!s.discrete || s.intInfo("primal_solution_status") != solutionFeasible) {
		return solution, nil
	}
	solution.Objective = s.doubleInfo("objective_function_value")
	solution.Values = make([]float64, s.cols)
	if !s.discrete {
		solution.Bound = solution.Objective
		solution.ReducedCosts, solution.Duals = make([]float64, s.cols), make([]float64, s.rows)
	}
	s.check("getSolution", s.c.getSolution(s.h, solution.Values, solution.ReducedCosts, nil, solution.Duals))
	return solution, s.err
}

func (s *Solver) intInfo(name string) (value int32) {
	s.c.intInfo(s.h, name, &value)
	return value
}

func (s *Solver) doubleInfo(name string) (value float64) {
	s.c.doubleInfo(s.h, name, &value)
	return value
}
