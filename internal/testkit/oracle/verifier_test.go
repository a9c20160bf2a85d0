package oracle

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
)

// An optimal schedule is spoiled by changing one value of its system. The verifier must reject it exactly when the
// literal model does.
func TestVerifierRejectsWhatTheLiteralModelRejects(t *testing.T) {
	const seeds, changes = 50, 40
	rejected, accepted := 0, 0
	for seed := range uint64(seeds) {
		original := randomsystem.Generate(seed, randomsystem.Size{Periods: 4, Units: 3, Buses: 3, Services: seed >= 25})[0].System
		model := literal.Build(referencemodel.Certain(original))
		solution, err := solve(t.Context(), model.Model, highs.Options{})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		random := rand.New(rand.NewPCG(seed, 1))
		for i := 0; i < changes && solution.Status == highs.Optimal; i++ {
			s := randomsystem.Clone(original)
			change(s, random)
			if s.Validate() != nil {
				continue
			}
			changed := literal.Build(referencemodel.Certain(s))
			x, complete := pin(changed, model, solution.Values)
			if !complete {
				continue
			}
			freeAnchors(changed, s)
			verdict, err := highs.Solve(t.Context(), changed.Model, highs.Options{Lean: true})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if verdict.Values == nil {
				verdict.Values = withProducts(changed, x)
			}
			d := changed.Dispatch(0, verdict.Values)
			violations, err := verify.Violations(s, &d, verify.SolverTolerance())
			if err != nil || (len(violations) > 0) != (verdict.Status == highs.Infeasible) {
				t.Errorf("seed %d, change %d: the model's status is %v, but the verifier finds %v, %v", seed, i, verdict.Status, violations, err)
			}
			if len(violations) > 0 {
				rejected++
			} else {
				accepted++
			}
		}
	}
	if min(rejected, accepted) < seeds {
		t.Errorf("%d schedules were rejected and %d accepted", rejected, accepted)
	}
}

// change alters one number or flag of a system.
func change(s *referencemodel.System, random *rand.Rand) {
	var values []reflect.Value
	for _, v := range randomsystem.Values(s) {
		if v.CanFloat() || v.CanInt() || v.Kind() == reflect.Bool {
			values = append(values, v)
		}
	}
	switch v, sign := values[random.IntN(len(values))], 2*random.IntN(2)-1; {
	case v.CanFloat():
		v.SetFloat(v.Float()*(1+0.4*float64(sign)) + float64(random.IntN(2)))
	case v.CanInt():
		v.SetInt(v.Int() + int64(sign))
	default:
		v.SetBool(!v.Bool())
	}
}

// pin holds the variables that a Dispatch shows to their values in a solution of the original model, if it has them all.
func pin(changed, original *literal.Model, solution []float64) (x []float64, complete bool) {
	shown := []string{
		"UnitOn", "PowerGenerated", "MaximumPowerAvailable", "MinimumPowerAvailable", "Angle", "LinePower", "LineOverflow",
		"posLoadGenerateMismatch", "negLoadGenerateMismatch", "posGlobalLoadGenerateMismatch", "negGlobalLoadGenerateMismatch",
		"ReserveShortfall", "ReserveExcess", "ReserveShare", "NondispatchablePowerUsed", "PSLoadDemand",
		"PowerInputStorage", "PowerOutputStorage", "SocStorage",
		"OnlineAward", "OfflineAward", "StorageAward", "Regulating", "ProductShortfall", "LimitShortfall", "LimitExcess", "EmergencyOverflow",
	}
	x = make([]float64, changed.Cols())
	for c, name := range changed.ColNames {
		if family, _, _ := strings.Cut(name, "["); slices.Contains(shown, family) {
			before := slices.Index(original.ColNames, name)
			if before < 0 {
				return nil, false
			}
			x[c] = solution[before]
			changed.Row().Add(1, milp.Col(c)).Equal(x[c])
		}
	}
	return x, true
}

// withProducts sets each variable that stands for being on in two periods, from which switching power is read.
func withProducts(m *literal.Model, x []float64) []float64 {
	for r, name := range m.RowNames {
		if strings.HasPrefix(name, "StaysOnBoth[") {
			cols, _ := m.Entries(milp.Row(r))
			both := cols[len(cols)-1]
			x[both] = max(0, m.Activity(milp.Row(r), x)-m.RowUpper[r])
		}
	}
	return x
}

// freeAnchors drops the rows by which the literal model picks one of many equal sets of angles.
func freeAnchors(m *literal.Model, s *referencemodel.System) {
	for r, name := range m.RowNames {
		if slices.ContainsFunc(s.Buses, func(b referencemodel.Bus) bool {
			return !b.Reference && strings.HasPrefix(name, "FixFirstAngle["+b.Name+",")
		}) {
			m.RowLower[r], m.RowUpper[r] = -milp.Inf, milp.Inf
		}
	}
}
