package scuc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// The load changes at each step, and at one of them the grid does too.
func TestAMemoryChangesNoCost(t *testing.T) {
	congested := 0
	for seed := range uint64(25) {
		system := randomsystem.Generate(seed, randomsystem.Size{Periods: 3, Units: 4, Buses: 4, Without: randomsystem.HardLimits})[0].System
		options := scuc.Options{Gap: new(0.0), Network: []scuc.Network{scuc.NetworkPTDF, scuc.NetworkAngles}[seed%2]}
		remembering := options
		remembering.Memory = &scuc.Memory{}
		for step, load := range []float64{1, 1.1, 0.7, 1, 1.2} {
			next := *system
			next.Buses, next.Lines = slices.Clone(next.Buses), slices.Clone(next.Lines)
			for b := range next.Buses {
				next.Buses[b].Load = vector.Scaled(next.Buses[b].Load, load)
			}
			for l := 0; l < len(next.Lines) && step == 3; l++ {
				next.Lines[l].Limit = vector.Scaled(next.Lines[l].Limit, 2)
			}
			want, err := scuc.Solve(t.Context(), &next, options)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got, err := scuc.Solve(t.Context(), &next, remembering)
			if err != nil || got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-6*(1+math.Abs(want.Objective)) {
				t.Fatalf("seed %d, step %d: got %+v (%v), want a cost of %g", seed, step, got, err, want.Objective)
			}
			if got.Status != rm.Infeasible && len(got.Scenarios[0].Binding) > 0 {
				congested++
			}
		}
	}
	if congested < 10 {
		t.Errorf("only %d solves had a binding limit", congested)
	}
}
