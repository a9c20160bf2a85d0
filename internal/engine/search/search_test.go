package search

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"testing"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// forProblems visits seeded random problems. ECA_TEST_SEEDS=1000-2000 tries that range instead.
func forProblems(t *testing.T, seeds uint64, size randomsystem.Size, visit func(seed uint64, prepare func() *formulation.Problem)) {
	t.Helper()
	first, last := uint64(0), seeds-1
	if text := os.Getenv("ECA_TEST_SEEDS"); text != "" {
		if _, err := fmt.Sscanf(text, "%d-%d", &first, &last); err != nil {
			t.Fatalf("ECA_TEST_SEEDS: %v", err)
		}
	}
	for seed := first; seed <= last; seed++ {
		scenarios := randomsystem.Generate(seed, size)
		if _, err := fleet.New(scenarios, scenarios[0].System.Periods); err != nil {
			continue // some unit is stuck
		}
		visit(seed, func() *formulation.Problem { return prepare(t, scenarios) })
	}
}

func prepare(t *testing.T, scenarios []rm.Scenario) *formulation.Problem {
	t.Helper()
	problem, err := formulation.Prepare(scenarios, scenarios[0].System.Periods, formulation.ShiftFactors)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// plans force each technique on, however small the problem, and give each exact one the last word in turn.
func plans() map[string][]technique {
	ascent, narrow, tree := priceAscent{rounds: 30}, relaxCore{share: 0.05}, branchAndCut{}
	return map[string][]technique{
		"ascent":           {ascent},
		"core":             {ascent, narrow, diveInCore{}},
		"quotas":           {ascent, narrow, addQuotas{}, followQuotas{}},
		"neighbours":       {ascent, narrow, addQuotas{}, diveInCore{}, searchNeighbours{}},
		"whole relaxation": {relaxCore{share: 1}, addQuotas{}, diveInCore{}},
		"pruning, HiGHS":   {ascent, narrow, diveInCore{}, branchAndBound{}},
		"pruning, tree":    {ascent, narrow, addQuotas{}, diveInCore{}, followQuotas{}, tree},
		"tree":             {tree},
		"HiGHS":            {branchAndBound{}},
	}
}

func TestEveryTechniqueBracketsTheLiteralOptimum(t *testing.T) {
	bracketTheOptimum(t, randomsystem.Size{Periods: 8, Units: 6, Buses: 3, Scenarios: 2, Without: randomsystem.NonConvexCosts})
}

func TestEveryTechniqueBracketsTheOptimumWithServices(t *testing.T) {
	bracketTheOptimum(t, randomsystem.Size{Periods: 5, Units: 4, Buses: 3, Services: true, Without: randomsystem.NonConvexCosts})
}

func bracketTheOptimum(t *testing.T, size randomsystem.Size) {
	t.Helper()
	bounds, proofs := map[string]int{}, map[string]int{}
	forProblems(t, 40, size, func(seed uint64, prepare func() *formulation.Problem) {
		want, err := oracle.Literal(t.Context(), prepare().Scenarios)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for name, techniques := range plans() {
			s := newState(prepare(), Options{Gap: []float64{0, 0.01}[seed%2], Threads: 1})
			if err := s.apply(t.Context(), techniques); err != nil {
				t.Fatalf("seed %d, %s: %v", seed, name, err)
			}
			if !want.Matches(max(s.bound, want.Cost)) || !want.Matches(min(s.cost, want.Cost)) {
				t.Errorf("seed %d, %s: %.12g to %.12g misses the optimum %.12g", seed, name, s.bound, s.cost, want.Cost)
			}
			if want.Feasible() && s.done() && !want.Matches(max(s.cost-s.allowance(), want.Cost)) {
				t.Errorf("seed %d, %s: %.12g is said to be within the gap of %.12g", seed, name, s.cost, want.Cost)
			}
			if !math.IsInf(s.bound, 0) {
				bounds[name]++
			}
			if want.Feasible() && s.done() {
				proofs[name]++
			}
		}
	})
	for name := range plans() {
		if bounds[name] < proofs["HiGHS"]/2 {
			t.Errorf("%s gave a bound for only %d of %d problems", name, bounds[name], proofs["HiGHS"])
		}
	}
	if proofs["tree"] < proofs["HiGHS"]*19/20 {
		t.Errorf("the tree left %d of %d problems to HiGHS", proofs["HiGHS"]-proofs["tree"], proofs["HiGHS"])
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	size := randomsystem.Size{Periods: 24, Units: 20, Buses: 3, Without: randomsystem.NonConvexCosts | randomsystem.HardLimits}
	forProblems(t, 3, size, func(seed uint64, prepare func() *formulation.Problem) {
		var outcomes [2]Outcome
		for i := range outcomes {
			s := newState(prepare(), Options{Gap: 0.02, Threads: 1 + 3*i})
			if err := s.apply(t.Context(), plans()["pruning, tree"]); err != nil {
				t.Fatal(err)
			}
			outcomes[i] = Outcome{Schedule: s.best, Cost: s.cost, Bound: s.bound}
		}
		if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
			t.Errorf("seed %d: one thread gives %v, four give %v", seed, outcomes[0], outcomes[1])
		}
	})
}

func TestAnInterruptKeepsTheBestScheduleAndATrueBound(t *testing.T) {
	size := randomsystem.Size{Periods: 12, Units: 10, Without: randomsystem.HardLimits}
	stopped := 0
	forProblems(t, 12, size, func(seed uint64, prepare func() *formulation.Problem) {
		full, err := Run(t.Context(), prepare(), Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		first, err := Run(ctx, prepare(), Options{Threads: 1, Progress: func(cost, _, _ float64) {
			if !math.IsInf(cost, 1) {
				cancel()
			}
		}})
		slack := 1e-7 * (1 + math.Abs(full.Cost))
		if err != nil || (first.Schedule == nil) != (full.Schedule == nil) || first.Bound > full.Cost+slack || first.Cost < full.Cost-slack {
			t.Errorf("seed %d: %.12g to %.12g (%v), but the optimum is %.12g", seed, first.Bound, first.Cost, err, full.Cost)
		}
		if first.Stopped {
			stopped++
		}
	})
	if stopped == 0 {
		t.Error("no search was stopped early")
	}
}

func TestAnInterruptBeforeAnyScheduleIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	problem := prepare(t, randomsystem.Generate(1, randomsystem.Size{Periods: 4, Units: 3, Without: randomsystem.HardLimits}))
	if _, err := Run(ctx, problem, Options{Threads: 1}); !errors.Is(err, formulation.ErrStopped) {
		t.Errorf("got %v", err)
	}
}
