package formulation_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
)

// Quotas are found where half of the units are held to some schedule. HiGHS then looks in the whole domain for the
// schedule that leaves each the least to spare.
func TestNoScheduleBreaksAQuotaOfANarrowerModel(t *testing.T) {
	tried := 0
	for seed := range uint64(120) {
		scenarios := randomsystem.Generate(seed, randomsystem.Size{Periods: 3, Units: 5, Buses: 2, Services: seed%2 == 0, Without: randomsystem.Outages})
		if seed%8 == 1 {
			scenarios = randomsystem.Day(seed, 5, 3)
		}
		problem, err := formulation.Prepare(scenarios, scenarios[0].System.Periods, formulation.ShiftFactors)
		if err != nil || !problem.SharesQuotas() {
			continue
		}
		whole, random := problem.Fleet.Domain(), rand.New(rand.NewPCG(seed, 0))
		narrow := problem.Build(halfHeld(t, problem, random), formulation.Style{})
		relaxed, err := highs.Solve(t.Context(), narrow.Model, highs.Options{Relax: true})
		if err != nil || relaxed.Values == nil {
			continue
		}
		narrow.AddQuotas(relaxed.Values)
		ones := make([]float64, narrow.Rows())
		for row := range ones {
			ones[row] = 1
		}
		for _, quota := range narrow.Guess(ones).Quotas {
			model := problem.Build(whole, formulation.Style{Quotas: []*formulation.Quota{quota}})
			row := milp.Row(model.Rows() - 1)
			need := model.RowLower[row]
			clear(model.Cost)
			model.Offset, model.RowLower[row] = -need, -milp.Inf
			cols, coefs := model.Entries(row)
			for i, col := range cols {
				model.Cost[col] = coefs[i]
			}
			least, err := highs.Solve(t.Context(), model.Model, highs.Options{Lean: true})
			if tried++; err != nil || least.Values != nil && model.Objective(least.Values) < -1e-5*(1+math.Abs(need)) {
				t.Fatalf("seed %d: a schedule has %g to spare (%v)", seed, least.Bound, err)
			}
		}
	}
	if tried < 30 {
		t.Errorf("only %d quotas were found", tried)
	}
}

// halfHeld holds about half of the groups to the schedule that is best at random costs.
func halfHeld(t *testing.T, problem *formulation.Problem, random *rand.Rand) fleet.Domain {
	t.Helper()
	domain := problem.Fleet.Domain()
	model := problem.Build(domain, formulation.Style{})
	for col := range model.Cost {
		model.Cost[col] *= 0.5 + random.Float64()
	}
	solution, err := highs.Solve(t.Context(), model.Model, highs.Options{RelativeGap: 0.1, Lean: true})
	if err != nil || solution.Values == nil {
		return domain
	}
	for g, spans := range model.Schedule(solution.Values).Domain() {
		if random.IntN(2) == 0 {
			domain[g] = spans
		}
	}
	return domain
}
