package search

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The problem takes a hundred times the effort that it is given.
func TestASearchEndsWithItsEffortAtTheSamePointOnAnyCores(t *testing.T) {
	const given = 60_000_000
	var outcomes [2]Outcome
	for i := range outcomes {
		effort := &Effort{Proof: given, Polish: given}
		var err error
		outcomes[i], err = Run(t.Context(), prepare(t, rm.Certain(randomsystem.Awkward(hardSeed))), Options{Gap: UsualGap, Effort: effort, Threads: 1 + 3*i})
		if err != nil || !outcomes[i].Stopped || outcomes[i].Schedule == nil || effort.Proof > 0 || effort.Proof < -given/2 {
			t.Fatalf("%.12g to %.12g (%v), with %d of the effort left", outcomes[i].Bound, outcomes[i].Cost, err, effort.Proof)
		}
	}
	if !reflect.DeepEqual(outcomes[0], outcomes[1]) {
		t.Errorf("one thread ends at %.12g to %.12g, and four at %.12g to %.12g", outcomes[0].Bound, outcomes[0].Cost, outcomes[1].Bound, outcomes[1].Cost)
	}
}

func TestWhatIsLeftOfTheEffortClosesTheGap(t *testing.T) {
	improved := 0
	for seed, optimum := range optima[:4] {
		scenarios := randomsystem.Day(uint64(seed), 12, 12)
		plain, err := Run(t.Context(), prepare(t, scenarios), Options{Gap: 0.02, Threads: 1})
		polished, failure := Run(t.Context(), prepare(t, scenarios), Options{Gap: 0.02, Effort: UsualEffort(144, true), Threads: 1})
		if err := errors.Join(err, failure); err != nil || polished.Stopped || math.Abs(polished.Cost-optimum) > 1e-3 || math.Abs(polished.Bound-optimum) > 1e-2 {
			t.Errorf("seed %d: %.12g to %.12g (%v), but the optimum is %.12g", seed, polished.Bound, polished.Cost, err, optimum)
		}
		if plain.Cost > optimum+1 {
			improved++
		}
	}
	if improved == 0 {
		t.Error("every search was at the optimum before its polish")
	}
}

// What was pruned to prove a wide gap must be let in again, or the polish would prove too much.
func TestThePolishOfALargeProblemSeesWhatWasPruned(t *testing.T) {
	scenarios := randomsystem.Day(1, 100, 8)
	want := witnessOf(t, prepare(t, scenarios), 1e-4)
	got, err := Run(t.Context(), prepare(t, scenarios), Options{Gap: 0.01, Effort: &Effort{Proof: 1e10, Polish: 3e8}, Threads: 2})
	if err != nil || got.Stopped || got.Bound > want.cost+1e-3 || got.Cost > want.cost*(1+2e-4) {
		t.Errorf("%.12g to %.12g (%v), and a schedule costs %.12g", got.Bound, got.Cost, err, want.cost)
	}
}

const hardSeed = 48
