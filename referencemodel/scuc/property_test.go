package scuc_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A property returns an error if the solver is wrong about a problem.
type property func(context.Context, []referencemodel.Scenario) error

// forRandomProblems checks a property on the first seeds, and reports the first failures shrunk.
// ECA_TEST_SEEDS=1000-2000 tries that range instead.
func forRandomProblems(t *testing.T, seeds uint64, size randomsystem.Size, holds property) {
	t.Helper()
	first, last := uint64(0), seeds-1
	if text := os.Getenv("ECA_TEST_SEEDS"); text != "" {
		if _, err := fmt.Sscanf(text, "%d-%d", &first, &last); err != nil {
			t.Fatalf("ECA_TEST_SEEDS: %v", err)
		}
	}
	const shrunk = 2
	failures := 0
	for seed := first; seed <= last; seed++ {
		scenarios := randomsystem.Generate(seed, size)
		err := holds(t.Context(), scenarios)
		if err == nil {
			continue
		}
		t.Errorf("seed %d: %v", seed, err)
		if failures++; failures <= shrunk && !testing.Short() {
			scenarios = randomsystem.Shrink(scenarios, func(s []referencemodel.Scenario) bool { return holds(t.Context(), s) != nil })
			t.Logf("shrunk: %v\n%s", holds(t.Context(), scenarios), randomsystem.Describe(scenarios))
		}
	}
}

func exact(network scuc.Network) scuc.Options { return scuc.Options{Gap: new(0.0), Network: network} }

func costOf(r *referencemodel.Result) float64 {
	if r.Status == referencemodel.Infeasible {
		return math.Inf(1)
	}
	return r.Objective
}

// reaches is the property that each network form finds an oracle's optimum, and proves it.
func reaches(truth func(context.Context, []referencemodel.Scenario) (oracle.Answer, error), forms ...scuc.Network) property {
	return func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		want, err := truth(ctx, scenarios)
		if err != nil {
			return fmt.Errorf("oracle: %w", err)
		}
		for _, form := range forms {
			got, err := scuc.SolveScenarios(ctx, scenarios, exact(form))
			switch {
			case err != nil:
				return fmt.Errorf("%s: %w", form, err)
			case !want.Matches(costOf(got)):
				return fmt.Errorf("%s: the cost is %.12g, but the optimum is %.12g", form, costOf(got), want.Cost)
			case want.Feasible() && (got.Status != referencemodel.Optimal || !want.Matches(got.Bound)):
				return fmt.Errorf("%s: %s with a bound of %.12g, but the optimum is %.12g", form, got.Status, got.Bound, want.Cost)
			}
		}
		return nil
	}
}

func TestOptimumIsThatOfBruteForce(t *testing.T) {
	forRandomProblems(t, 25, randomsystem.Tiny(), reaches(oracle.BruteForce, "auto"))
}

func TestOptimumIsThatOfTheLiteralModel(t *testing.T) {
	forRandomProblems(t, 25, randomsystem.Small(), reaches(oracle.Literal, "auto"))
}

// With little else in the problem, a wrong ramp, minimum time or start-up cost cannot hide.
func TestOptimumWithUnitsAlone(t *testing.T) {
	size := randomsystem.Size{Periods: 8, Units: 4, Without: randomsystem.Storage | randomsystem.Renewables | randomsystem.FlexibleLoads}
	forRandomProblems(t, 60, size, reaches(oracle.Literal, "auto"))
}

// The literal model writes out a whole network for every outage, where the solver adds limits as they are broken.
func TestBothNetworkFormsEqualEveryOutageWrittenOut(t *testing.T) {
	size := randomsystem.Size{Periods: 3, Units: 4, Buses: 8, Scenarios: 2}
	forRandomProblems(t, 30, size, reaches(oracle.Literal, "angles", "ptdf"))
}

func TestBoundAndCostBracketTheOptimum(t *testing.T) {
	size := randomsystem.Size{Periods: 10, Units: 8, Buses: 2, Without: randomsystem.NonConvexCosts}
	forRandomProblems(t, 6, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		want, err := oracle.Literal(ctx, scenarios)
		if err != nil {
			return fmt.Errorf("oracle: %w", err)
		}
		for _, gap := range []float64{0.001, 0.05} {
			got, err := scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: &gap})
			switch {
			case err != nil:
				return err
			case (got.Status == referencemodel.Infeasible) == want.Feasible():
				return fmt.Errorf("gap %g: %s, but the optimum is %.12g", gap, got.Status, want.Cost)
			case !want.Feasible():
			case !want.Matches(min(got.Objective, want.Cost)) || !want.Matches(max(got.Bound, want.Cost)):
				return fmt.Errorf("gap %g: %.12g to %.12g misses the optimum %.12g", gap, got.Bound, got.Objective, want.Cost)
			case got.Status != referencemodel.Optimal || got.Gap > gap+1e-6:
				return fmt.Errorf("gap %g: %s with a gap of %g", gap, got.Status, got.Gap)
			}
		}
		return nil
	})
}

// Problems of this size are beyond the literal model. But whatever path the search takes, no run's bound may pass another's cost.
func TestBoundsOfLargerProblemsStayBelowEveryCost(t *testing.T) {
	size := randomsystem.Size{Periods: 24, Units: 36, Buses: 4, Scenarios: 2, Without: randomsystem.HardLimits | randomsystem.NonConvexCosts}
	forRandomProblems(t, 6, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		best, bound := oracle.Answer{Cost: math.Inf(1)}, math.Inf(-1)
		for i, gap := range []float64{0.05, 0.005} {
			got, err := scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: &gap, Network: []scuc.Network{"angles", "ptdf"}[i]})
			if err != nil {
				return err
			}
			if got.Status == referencemodel.Infeasible {
				got.Bound = math.Inf(1)
			}
			if bound = max(bound, got.Bound); costOf(got) < best.Cost {
				best = oracle.Answer{Cost: got.Objective, Costs: got.Costs}
			}
			scenarios = unitsReversed(scenarios)
		}
		if !best.Matches(max(bound, best.Cost)) {
			return fmt.Errorf("one run proves a bound of %.12g, but another has a schedule for %.12g", bound, best.Cost)
		}
		return nil
	})
}

func unitsReversed(scenarios []referencemodel.Scenario) (reversed []referencemodel.Scenario) {
	for _, scenario := range scenarios {
		s := randomsystem.Clone(scenario.System)
		slices.Reverse(s.Units)
		for _, r := range s.Reserves {
			for i, g := range r.Units {
				r.Units[i] = len(s.Units) - 1 - g
			}
		}
		scenario.System = s
		reversed = append(reversed, scenario)
	}
	return reversed
}

func TestThreadsChangeNothingAndTheInputIsLeftAlone(t *testing.T) {
	size := randomsystem.Size{Periods: 12, Units: 14, Buses: 5, Scenarios: 2}
	forRandomProblems(t, 8, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		before := randomsystem.Describe(scenarios)
		one, err := scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: new(0.01), Threads: 1})
		if err != nil {
			return err
		}
		several, err := scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: new(0.01), Threads: 4})
		switch {
		case err != nil:
			return err
		case !reflect.DeepEqual(one, several):
			return fmt.Errorf("the results of 1 and 4 threads differ; they cost %.15g and %.15g", one.Objective, several.Objective)
		case randomsystem.Describe(scenarios) != before:
			return fmt.Errorf("the solve changed its input from %s", before)
		}
		return nil
	})
}

// Chords of width w lie at most Square·w²/4 above a quadratic, which brackets the exact dispatch of any commitment.
func TestExactCostsAreTheLimitOfFinePieces(t *testing.T) {
	const pieces = 100
	size := randomsystem.Size{Periods: 4, Units: 4, Buses: 3, Scenarios: 2}
	forRandomProblems(t, 25, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		for _, scenario := range scenarios {
			scenario.System.ExactCosts = true
		}
		got, err := scuc.SolveScenarios(ctx, scenarios, exact("auto"))
		if err != nil || got.Status == referencemodel.Infeasible {
			return err
		}
		fine, chordError := committedAs(scenarios, got), 0.0
		for _, scenario := range fine {
			s := scenario.System
			s.ExactCosts = false
			for g := range s.Units {
				for period := range s.Periods {
					if c := s.Units[g].Curve(period); c.Exact != nil && c.Max() > c.Min() {
						low, width := c.Min(), (c.Max()-c.Min())/pieces
						points := make([]referencemodel.Point, pieces+1)
						for i := range points {
							points[i].Power = min(low+width*float64(i), c.Max())
							points[pieces].Power = c.Max()
							points[i].Value = c.Exact.At(points[i].Power)
						}
						c.Points = points
						chordError += scenario.Probability * s.DispatchWeight(period) * c.Exact.Square * width * width / 4
					}
				}
			}
		}
		want, err := oracle.Literal(ctx, fine)
		if err == nil && !want.Matches(max(got.Objective, min(want.Cost, got.Objective+chordError))) {
			err = fmt.Errorf("the exact cost is %.12g, but fine pieces give %.12g to within %g", got.Objective, want.Cost, chordError)
		}
		return err
	})
}

// committedAs returns a copy of the problem with the result's commitment as orders.
func committedAs(scenarios []referencemodel.Scenario, r *referencemodel.Result) (fixed []referencemodel.Scenario) {
	for _, scenario := range scenarios {
		scenario.System = randomsystem.Clone(scenario.System)
		for g, unit := range r.Scenarios[0].Units {
			orders := make([]referencemodel.Commitment, len(unit.On))
			for t, on := range unit.On {
				orders[t] = referencemodel.Off
				if on {
					orders[t] = referencemodel.On
				}
			}
			scenario.System.Units[g].Commitment = orders
		}
		fixed = append(fixed, scenario)
	}
	return fixed
}
