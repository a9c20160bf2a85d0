package search

import (
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// withProducts asks a day's slow units for so much of three products that they decide the commitment.
func withProducts(seed uint64) []rm.Scenario {
	scenarios := randomsystem.Day(seed, 4, 3)
	s := scenarios[0].System
	s.Reserves = nil
	s.Products = []rm.Product{{Name: "fast", Response: 0.2}, {Name: "slow", Response: 0.6, StandIns: []int{0}}, {Name: "down", Direction: rm.Down, Response: 0.5}}
	capacity := 0.0
	for g := range s.Units {
		u := &s.Units[g]
		capacity += u.Curve(0).Max()
		u.StartupRamp, u.MinUp, u.MinDown, u.Initial = u.Curve(0).Min(), 2, 1, rm.InitialState{Periods: 5}
		for product := range s.Products {
			s.Units[g].Offers = append(s.Units[g].Offers, rm.Offer{Product: product, Online: rm.Series{math.Inf(1)}})
		}
	}
	for product, share := range []float64{0.04, 0.1, 0.12} {
		s.Requirements = append(s.Requirements, rm.Requirement{Product: product, Amount: rm.Series{share * capacity}, Shortfall: rm.Slack{Penalty: rm.Series{60}}})
	}
	return scenarios
}

// HiGHS, which knows nothing of covers, looks for the schedule that leaves each the least to spare.
func TestNoScheduleBreaksACover(t *testing.T) {
	for seed := range uint64(2) {
		problem := prepare(t, withProducts(seed))
		model := problem.Build(problem.Fleet.Domain(), formulation.Style{AllSlacks: true})
		covers := model.Covers()
		if want := 3 * (2 + 2 + 3 + 1); len(covers) != want { // in each period: of the load, with products, of each requirement, of all
			t.Errorf("seed %d: %d covers, want %d", seed, len(covers), want)
		}
		for i, cover := range covers {
			spare := cover.TopUp.Plus(-1, milp.Const(cover.Need))
			for _, supplier := range cover.Suppliers {
				for _, state := range supplier.States {
					spare.Add(state.Size, state.Count)
				}
			}
			clear(model.Cost)
			model.Offset = 0
			model.Charge(1, spare)
			solver, err := model.NewSolver(highs.Options{})
			if err != nil {
				t.Fatal(err)
			}
			solution, err := solver.Solve(t.Context())
			if solver.Close(); err != nil || solution.Status != highs.Optimal || spare.At(solution.Values) < -1e-3 {
				t.Fatalf("seed %d, cover %d: %v, %v, with %g to spare", seed, i, solution.Status, err, solution.Bound)
			}
		}
	}
}

// These stores gain by running both ways at once, so some of their switches are in doubt and others not.
func TestStoresInDoubtReachTheOptimumOfTheLiteralModel(t *testing.T) {
	for _, seed := range []uint64{0, 1, 3, 25, 28} {
		scenarios := rm.Certain(randomsystem.Awkward(seed))
		want, err := oracle.Literal(t.Context(), scenarios)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Run(t.Context(), prepare(t, scenarios), Options{Threads: 1})
		if err != nil || !want.Matches(got.Cost) || !want.Matches(got.Bound) {
			t.Errorf("seed %d: %.12g to %.12g (%v), but the optimum is %.12g", seed, got.Bound, got.Cost, err, want.Cost)
		}
	}
}
