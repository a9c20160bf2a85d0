package branchcut

import (
	"math"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// crewed pauses after very little work, so that a small problem is shared by a whole crew.
func crewed(t *testing.T, problem Problem, options Options, threads int) *Search {
	options.Threads = threads
	search := New(t.Context(), problem, options)
	search.shift = 3000
	search.Run(1e12)
	return search
}

func TestACrewProvesTheOptimumAlikeOnAnyCores(t *testing.T) {
	largest := 0
	for seed := range uint64(12) {
		var works [2]int64
		want := byHiGHS(t, weakest(seed).Model).Objective
		for i := range works {
			problem, best := weakest(seed), 0.0
			search := crewed(t, problem, exactly(problem.Model, &best), 1+3*i)
			if works[i], largest = search.Work(), max(largest, len(search.trees)); math.Abs(best-want) > 1e-4 || math.Abs(search.Bound()-want) > 1e-4 {
				t.Errorf("seed %d: %.9g to %.9g, want %.9g", seed, search.Bound(), best, want)
			}
		}
		if works[0] != works[1] {
			t.Errorf("seed %d: the work is %d on one thread and %d on four", seed, works[0], works[1])
		}
		wide := crewed(t, weakest(seed), blind(want+150), 2)
		if largest = max(largest, len(wide.trees)); math.Abs(wide.Bound()-want) > 1e-4 {
			t.Errorf("seed %d: with no solution kept, the bound is %.9g and the optimum %.9g", seed, wide.Bound(), want)
		}
	}
	if largest < 4 {
		t.Errorf("the largest crew was %d", largest)
	}
}

// weakest gives no couplings to cut from, which leaves a large tree.
func weakest(seed uint64) Problem {
	problem := fixedCharge(seed)
	problem.Couplings = nil
	return problem
}

func TestACrewSolvesItsLeavesAgainWhenRowsArrive(t *testing.T) {
	for seed := range uint64(12) {
		problem, best := weakest(seed), 0.0
		m := problem.Model
		problem.Separate = lateLimits(m)
		search := crewed(t, problem, exactly(m, &best), 2)
		for problem.Separate(slices.Repeat([]float64{31}, m.Cols())) {
			continue
		}
		if want := byHiGHS(t, m).Objective; math.Abs(best-want) > 1e-4 || math.Abs(search.Bound()-want) > 1e-4 {
			t.Errorf("seed %d: %.9g to %.9g, want %.9g", seed, search.Bound(), best, want)
		}
	}
}

// A leaf's point says nothing of the leaf once it breaks a row.
func TestALeafWhosePointBreaksALateRowIsOpenAgain(t *testing.T) {
	problem, best := weakest(0), 0.0
	problem.Separate = lateLimits(problem.Model)
	search := New(t.Context(), problem, exactly(problem.Model, &best))
	first, leaf := search.trees[0], &node{bound: 1}
	first.open, first.leaves, first.finds = nil, []*node{leaf}, [][]float64{slices.Repeat([]float64{31}, problem.Model.Cols())}
	if search.checkFinds(); !slices.Contains(first.open, leaf) || search.Done() {
		t.Errorf("the leaf is closed, and the bound is %g", search.Bound())
	}
}

// lateLimits prices each first flow above 30, once a point has it there.
func lateLimits(m *milp.Model) func(x []float64) bool {
	limited := map[milp.Col]bool{}
	return func(x []float64) bool {
		for col := milp.Col(1); col < 48; col += 4 {
			if x[col] > 30 && !limited[col] {
				over := m.Continuous(0, milp.Inf, 9)
				m.Row().Add(1, col).Add(-1, over).AtMost(30)
				limited[col] = true
				return true
			}
		}
		return false
	}
}
