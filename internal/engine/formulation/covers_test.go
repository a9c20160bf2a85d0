package formulation_test

import (
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Each cover is tried on solutions that are pushed against it by random costs, with the slacks dear.
func TestEverySolutionMeetsEveryCoverWithWholeCounts(t *testing.T) {
	tight := 0
	for seed := range uint64(150) {
		scenarios := randomsystem.Generate(seed, randomsystem.Size{Periods: 5, Units: 4, Buses: 3, Services: seed%5 < 2, Without: randomsystem.Outages})
		if seed%3 == 0 {
			scenarios = randomsystem.Day(seed, 3, 6)
			system := scenarios[0].System
			for i := range system.Units {
				u := &system.Units[i]
				u.RampUp, u.StartupRamp, u.MinUp = u.RampUp/3, u.Curves[0].Min(), 4
			}
			system.Buses[0].Load = rm.Series{0, 900, 900, 900, 900, 0}
		}
		problem, err := formulation.Prepare(scenarios, scenarios[0].System.Periods, formulation.NetworkForm(seed%2))
		if err != nil {
			continue
		}
		model, random := problem.Build(problem.Fleet.Domain(), formulation.Style{}), rand.New(rand.NewPCG(seed, 0))
		covers := model.Covers()
		for col := range model.Cost {
			model.Cost[col] *= 0.5 + random.Float64()
		}
		solution, err := highs.Solve(t.Context(), model.Model, highs.Options{RelativeGap: 0.05, Lean: true})
		if err != nil || solution.Values == nil {
			continue
		}
		for i, cover := range covers {
			supply := cover.TopUp.At(solution.Values)
			for _, supplier := range cover.Suppliers {
				idle := supplier.Members
				for _, state := range supplier.States {
					count := state.Count.At(solution.Values)
					if supply, idle = supply+state.Size*count, idle-count; count < -1e-5 || idle < -1e-5 {
						t.Errorf("seed %d, cover %d: %g members are in a state, and %g in none", seed, i, count, idle)
					}
				}
			}
			if supply < cover.Need-1e-3 {
				t.Errorf("seed %d, cover %d: a solution gives %g of %g", seed, i, supply, cover.Need)
			} else if supply < cover.Need+1e-3 {
				tight++
			}
		}
	}
	if tight < 20 {
		t.Errorf("only %d covers were met exactly", tight)
	}
}
