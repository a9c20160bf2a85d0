package branchcut

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// fixedCharge has plants, some in twos and threes, that must cover a few demands. Its relaxation is weak.
func fixedCharge(seed uint64) Problem {
	random, m := rand.New(rand.NewPCG(seed, 0)), &milp.Model{}
	problem := Problem{Model: m, Separate: func([]float64) bool { return false }}
	demands := make([]milp.Expr, 3)
	for range 12 {
		count := m.Whole(0, float64(1+random.IntN(3)), 50+200*random.Float64())
		for d := range demands {
			capacity := 20 + 60*random.Float64()
			flow := m.Continuous(0, 3*capacity, 1+4*random.Float64())
			m.Row().Add(1, flow).Add(-capacity, count).AtMost(0)
			m.Row().Add(1, flow).Add(-capacity/4, count).AtLeast(0)
			demands[d].Add(1, milp.Var(flow))
		}
	}
	for _, supply := range demands {
		shortage := m.Continuous(0, milp.Inf, 1000)
		problem.Couplings = append(problem.Couplings, m.Row().Plus(1, supply).Add(1, shortage).Equal(200+200*random.Float64()))
	}
	return problem
}

func byHiGHS(t *testing.T, m *milp.Model) *highs.Solution {
	t.Helper()
	solution, err := highs.Solve(t.Context(), m, highs.Options{Lean: true})
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func exactly(m *milp.Model, best *float64) Options {
	return Options{
		Cost: math.Inf(1), Cutoff: math.Inf(1), Perturbation: 1e-9,
		Found: func(x []float64) float64 {
			*best = m.Objective(x)
			return *best - 1e-5
		},
	}
}

func solve(t *testing.T, problem Problem, options Options) *Search {
	search := New(t.Context(), problem, options)
	search.Run(1e12)
	return search
}

func TestOptimumIsThatOfHiGHS(t *testing.T) {
	for seed := range uint64(12) {
		problem, best := fixedCharge(seed), 0.0
		outcome := solve(t, problem, exactly(problem.Model, &best))
		if want := byHiGHS(t, problem.Model).Objective; math.Abs(best-want) > 1e-4 || math.Abs(outcome.Bound()-want) > 1e-4 {
			t.Errorf("seed %d: %.9g to %.9g, want %.9g", seed, outcome.Bound(), best, want)
		}
	}
}

func TestRowsAndColumnsMayArriveLate(t *testing.T) {
	for seed := range uint64(8) {
		problem, best := fixedCharge(seed), 0.0
		m := problem.Model
		problem.Separate = lateLimits(m)
		outcome := solve(t, problem, exactly(m, &best))
		for problem.Separate(slices.Repeat([]float64{31}, m.Cols())) {
			continue
		}
		if want := byHiGHS(t, m).Objective; math.Abs(best-want) > 1e-4 || math.Abs(outcome.Bound()-want) > 1e-4 {
			t.Errorf("seed %d: %.9g to %.9g, want %.9g", seed, outcome.Bound(), best, want)
		}
	}
}

// A cut must hold for every solution, so each is tried on the optima of other objectives.
func TestCutsRaiseTheBoundAndKeepEverySolution(t *testing.T) {
	for seed := range uint64(6) {
		problem, best := fixedCharge(seed), 0.0
		s := newSolver(t.Context(), problem, exactly(problem.Model, &best))
		s.solveLP()
		before := s.lp.Bound()
		for round := 0; round < 10 && s.addCuts(); round++ {
			if status, _ := s.solveLP(); status != simplex.Optimal {
				break
			}
		}
		if s.lp.Bound() <= before {
			t.Errorf("seed %d: cuts left the bound at %g", seed, before)
		}
		random := rand.New(rand.NewPCG(seed, 1))
		for range 4 {
			x := byHiGHS(t, problem.Model).Values
			for row := problem.Model.Rows(); row < s.model.Rows(); row++ {
				if excess := s.model.Activity(milp.Row(row), x) - s.model.RowUpper[row]; excess > 1e-5 {
					t.Errorf("seed %d: cut %d removes a solution by %g", seed, row, excess)
				}
			}
			for col := range problem.Model.Cost {
				problem.Model.Cost[col] *= 2 * random.Float64()
			}
		}
	}
}
