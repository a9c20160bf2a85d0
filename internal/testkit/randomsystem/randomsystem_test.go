package randomsystem

import (
	"reflect"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
)

// A field that is added to System fails this test until the generator sets it.
func TestProblemsAreValidAndUseEveryField(t *testing.T) {
	used := map[string]bool{
		"System.ExactCosts": true, // the literal model is linear, so tests set this themselves
		"System.AC":         true, // the solver does not read it
		// These change only what a price means, so the tests of prices set them.
		"System.BalancePrices": true, "Reserve.LoadShares": true, "Bus.SlacksFollowLoad": true,
	}
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		v = reflect.Indirect(v)
		for i := 0; v.Kind() == reflect.Slice && i < v.Len(); i++ {
			walk(v.Index(i))
		}
		for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
			field := v.Type().Name() + "." + v.Type().Field(i).Name
			used[field] = used[field] || !v.Field(i).IsZero()
			walk(v.Field(i))
		}
	}
	for seed := range uint64(300) {
		size := []Size{{}, Tiny(), Small(), {Periods: 12, Units: 10, Buses: 12}, Small().WithServices()}[seed%5]
		scenarios := Generate(seed, size)
		if err := referencemodel.ValidateScenarios(scenarios); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if !reflect.DeepEqual(scenarios, Generate(seed, size)) {
			t.Fatalf("seed %d gives two problems", seed)
		}
		walk(reflect.ValueOf(scenarios))
	}
	for field, seen := range used {
		if !seen {
			t.Errorf("%s is never set", field)
		}
	}
}

func TestShrinkKeepsOnlyTheCause(t *testing.T) {
	fails := func(scenarios []referencemodel.Scenario) bool { return len(scenarios[0].System.Storage) > 0 }
	seed := uint64(0)
	for !fails(Generate(seed, Small())) {
		seed++
	}
	original := Generate(seed, Small())
	s := Shrink(original, fails)[0].System
	if s.Periods != 1 || len(s.Units) != 0 || len(s.Buses) != 1 || len(s.Storage) != 1 {
		t.Errorf("got %s", Describe(referencemodel.Certain(s)))
	}
	if !reflect.DeepEqual(original, Generate(seed, Small())) {
		t.Error("the original was changed")
	}
}
