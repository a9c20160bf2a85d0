package branchcut

import (
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// blind returns options under which no solution is kept, so that the cutoff stays put and no heuristic can hide a
// wrong proof by finding the optimum first.
func blind(cutoff float64) Options {
	return Options{Cost: math.Inf(-1), Cutoff: cutoff, Perturbation: 1e-9}
}

func TestTheOptimumSurvivesFixingCutsAndBranching(t *testing.T) {
	fixed := 0
	for seed := range uint64(30) {
		problem := fixedCharge(seed)
		want := byHiGHS(t, problem.Model)
		for _, above := range []float64{0.01, 3} {
			outcome := solve(t, problem, blind(want.Objective+above))
			if math.Abs(outcome.Bound()-want.Objective) > 1e-4 {
				t.Errorf("seed %d: the bound is %.9g, and the optimum %.9g", seed, outcome.Bound(), want.Objective)
			}
			lower, upper := outcome.Bounds()
			for col, x := range want.Values {
				if x < lower[col]-1e-6 || x > upper[col]+1e-6 {
					t.Errorf("seed %d: column %d is %g at the optimum, but was fixed to %g..%g", seed, col, x, lower[col], upper[col])
				}
				if upper[col] < problem.Model.Upper[col] {
					fixed++
				}
			}
		}
	}
	if fixed == 0 {
		t.Error("no column was fixed")
	}
}

// A step costs 10, so 35 pays for three. No more may be ruled out, from either end.
func TestFixingKeepsEveryStepThatTheRoomPaysFor(t *testing.T) {
	for reduced, want := range map[float64][2]float64{10: {0, 3}, -10: {2, 5}, 7: {0, 5}, 36: {0, 0}} {
		if lower, upper := affordable(0, 5, reduced, 35); [2]float64{lower, upper} != want {
			t.Errorf("a reduced cost of %g leaves %g..%g, want %v", reduced, lower, upper, want)
		}
	}
}

// Each column costs what it is numbered, so under a cutoff of 4.5 those up to 4 can still be 1.
func TestTheRootFixesNoMoreThanItsCutoffAllows(t *testing.T) {
	m := &milp.Model{}
	for cost := range 8 {
		m.Whole(0, 1, float64(cost))
	}
	problem := Problem{Model: m, Separate: func([]float64) bool { return false }}
	for name, fix := range map[string]func(*solver){
		"at once": func(s *solver) { s.fixByReducedCost(&node{}, s.lp.Bound()) },
		"later":   func(s *solver) { s.root.remember(s, s.lp.Bound()); s.root.tighten(s) },
	} {
		s := newSolver(t.Context(), problem, blind(4.5))
		s.solveLP()
		fix(s)
		for col, upper := range s.model.Upper {
			if (upper == 1) != (col <= 4) {
				t.Errorf("%s: column %d may be at most %g", name, col, upper)
			}
		}
	}
}

// The costs differ by less than they are perturbed, so the leaf that is found need not be the optimum.
func TestALeafCountsOnlyForWhatItsDualsProve(t *testing.T) {
	m := &milp.Model{}
	var sum milp.Expr
	for k := range 20 {
		sum.Add(1, milp.Var(m.Whole(0, 1, 1e6+0.001*float64(k))))
	}
	m.Row().Plus(1, sum).Equal(10)
	options := blind(2e7)
	options.Perturbation = 1e-6
	outcome := solve(t, Problem{Model: m, Separate: func([]float64) bool { return false }}, options)
	if want := 1e7 + 0.045; outcome.Bound() > want+1e-6 || outcome.Bound() < want-1 {
		t.Errorf("the bound is %.12g, and the optimum %.12g", outcome.Bound(), want)
	}
}

func TestANodeThatFailsProvesNothing(t *testing.T) {
	m := &milp.Model{}
	count, endless := m.Whole(0, 1, 1), m.Continuous(0, milp.Inf, -1e-3)
	m.Row().Add(1, count).Add(1, endless).AtLeast(1)
	problem := Problem{Model: m, Separate: func([]float64) bool { return false }}
	if outcome := solve(t, problem, blind(10)); !math.IsInf(outcome.Bound(), -1) {
		t.Errorf("the cost has no lower limit, but the bound is %g", outcome.Bound())
	}
}
