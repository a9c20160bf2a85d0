package oracle

import (
	"testing"

	"github.com/eca-solver/eca/internal/testkit/randomsystem"
)

func TestVerifierAcceptsTheLiteralModelsServices(t *testing.T) {
	for seed := range uint64(60) {
		if _, err := Literal(t.Context(), randomsystem.Generate(seed, randomsystem.Tiny().WithServices())); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestLiteralModelAgreesWithBruteForceAndTheVerifier(t *testing.T) {
	const seeds = 40
	infeasible := 0
	for seed := range uint64(seeds) {
		scenarios := randomsystem.Generate(seed, randomsystem.Tiny())
		want, err := BruteForce(t.Context(), scenarios)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		got, err := Literal(t.Context(), scenarios)
		if err != nil || !want.Matches(got.Cost) {
			t.Errorf("seed %d: brute force gives %v, the literal model %v, %v", seed, want.Cost, got.Cost, err)
		}
		if !want.Feasible() {
			infeasible++
		}
	}
	if infeasible == 0 || infeasible > seeds/2 {
		t.Errorf("%d of %d problems are infeasible", infeasible, seeds)
	}
}
