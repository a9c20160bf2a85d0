package scuc

import (
	"math"
	"strings"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
)

func TestABoundAboveTheCostIsAnInternalError(t *testing.T) {
	for bound, sound := range map[float64]bool{999: true, 1000.0001: true, 1000.01: false, 1020: false, math.Inf(1): false} {
		result := &referencemodel.Result{Objective: 1000, Costs: referencemodel.Costs{Production: 1000}}
		err := setBound(result, bound)
		if sound && (err != nil || result.Bound != min(bound, 1000)) || !sound && (err == nil || !strings.Contains(err.Error(), "internal error")) {
			t.Errorf("a bound of %g gives %g and %v", bound, result.Bound, err)
		}
	}
}

func TestAUnitIsStuckOnlyIfHiGHSAgrees(t *testing.T) {
	for startupRamp, stuck := range map[float64]bool{10: false, 9.9999: true, 5: true} {
		system := &referencemodel.System{Periods: 2, Units: []referencemodel.Unit{{
			Curves: []referencemodel.Curve{{Points: []referencemodel.Point{{Power: 10}, {Power: 600, Value: 1}}}},
			RampUp: 50, RampDown: 50, StartupRamp: startupRamp, ShutdownRamp: 50, Commitment: []referencemodel.Commitment{referencemodel.On},
		}}}
		if err := confirmStuck(t.Context(), referencemodel.Certain(system), 0); strings.Contains(err.Error(), "internal error") == stuck {
			t.Errorf("a start-up ramp of %g gives: %v", startupRamp, err)
		}
	}
}
