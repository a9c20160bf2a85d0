package search

import (
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
)

// On a large grid, most slacks are left out until a price calls for them.
func TestLeavingOutSlacksKeepsTheOptimum(t *testing.T) {
	size := randomsystem.Size{Periods: 2, Units: 8, Buses: 240, Without: randomsystem.Outages | randomsystem.NonConvexCosts | randomsystem.Storage}
	thin := 0
	forProblems(t, 8, size, func(seed uint64, prepare func() *formulation.Problem) {
		problem := prepare()
		want, err := oracle.Literal(t.Context(), problem.Scenarios)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if problem.Build(problem.Fleet.Domain(), formulation.Style{}).Thin() && want.Feasible() {
			thin++
		}
		got, err := Run(t.Context(), problem, Options{Threads: 1})
		if err != nil || !want.Matches(got.Cost) || !want.Matches(got.Bound) {
			t.Errorf("seed %d: %.12g to %.12g (%v), but the optimum is %.12g", seed, got.Bound, got.Cost, err, want.Cost)
		}
	})
	if thin == 0 {
		t.Error("no model left out a slack")
	}
}
