package explain

import (
	"context"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func solve(ctx context.Context, scenarios []referencemodel.Scenario) (*referencemodel.Result, error) {
	return scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: new(0.0)})
}

// Contradictions are proofs, so the literal model must agree with each. And no trouble may go without a cause.
func TestRandomProblemsGetTrueCauses(t *testing.T) {
	for seed := range uint64(160) {
		c := &referencemodel.Case{Scenarios: randomsystem.Generate(seed, randomsystem.Size{Periods: 5, Units: 3, Buses: 3, Scenarios: 2, Services: seed >= 100})}
		findings, err := Check(c)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if len(findings.Contradictions) > 0 {
			if answer, err := oracle.Literal(t.Context(), c.Scenarios); err != nil || answer.Feasible() {
				t.Errorf("seed %d has a schedule (%v), yet: %s", seed, err, findings.Contradictions[0])
			}
		}
		result, err := solve(t.Context(), c.Scenarios)
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
			continue
		}
		causes := strings.Join(Result(t.Context(), c, result, SolverLike(scuc.Options{})), "\n")
		if trouble := result.Status == referencemodel.Infeasible || result.Costs.Penalties() > 0.1; trouble && causes == "" {
			t.Errorf("seed %d: %s with penalties of %g has no cause", seed, result.Status, result.Costs.Penalties())
		}
		text := causes + strings.Join(findings.Oddities, "\n")
		for _, flaw := range []string{"Inf", "NaN", "%!", "  ", " ;", " ,", "found none", "only by rounding"} {
			if strings.Contains(text, flaw) {
				t.Errorf("seed %d: %q in %s", seed, flaw, text)
			}
		}
	}
}
