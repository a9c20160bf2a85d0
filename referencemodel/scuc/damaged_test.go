package scuc_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Whatever a Go user puts in a System, the answer is a result or an error.
func TestNoDamagedSystemCausesAPanic(t *testing.T) {
	forRandomProblems(t, 30, randomsystem.Tiny(), func(ctx context.Context, scenarios []referencemodel.Scenario) (err error) {
		random := rand.New(rand.NewPCG(uint64(len(randomsystem.Describe(scenarios))), 0))
		var damaged []referencemodel.Scenario
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v on %s", cause, randomsystem.Describe(damaged))
			}
		}()
		for range 10 {
			damaged = append(damaged[:0], scenarios...)
			last := &damaged[len(damaged)-1]
			last.System = randomsystem.Clone(last.System)
			values := randomsystem.Values(last.System)
			damage(values[random.IntN(len(values))], random)
			if result, err := scuc.SolveScenarios(ctx, damaged, scuc.Options{}); (result == nil) == (err == nil) {
				return fmt.Errorf("got %v and %w", result, err)
			}
		}
		return nil
	})
}

func damage(v reflect.Value, random *rand.Rand) {
	switch {
	case v.CanFloat():
		v.SetFloat([]float64{math.NaN(), math.Inf(1), math.Inf(-1), -1, 0, 1e-14, 1e14, -1e14, 1e300}[random.IntN(9)])
	case v.CanInt():
		v.SetInt([]int64{-1, 0, 1, 2, 100, 1 << 30, math.MaxInt64}[random.IntN(7)])
	case v.Kind() == reflect.Slice && random.IntN(2) == 0:
		v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
	case v.Kind() == reflect.Slice && v.Len() > 0:
		v.SetLen(v.Len() - 1)
	default:
		v.SetZero()
	}
}
