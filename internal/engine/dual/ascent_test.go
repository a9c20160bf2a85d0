package dual

import (
	"fmt"
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A round in which some units keep their habits overstates the Lagrangian, and must not give the bound.
func TestTheBoundIsTheLagrangianAtItsPrices(t *testing.T) {
	for seed := range uint64(10) {
		problem, err := formulation.Prepare(randomsystem.Day(seed, 30, 24), 24, formulation.ShiftFactors)
		if err != nil {
			t.Fatal(err)
		}
		units, domain := NewResponder(problem, 1), problem.Fleet.Domain()
		ascent := Ascend(t.Context(), problem, units, domain, 40+int(seed)*2)
		model := problem.Market()
		prices := ascent.Tariff.Guess().Duals(model)
		want := newClimb(problem, model).value(prices, make([]float64, model.Rows())) + units.Ask(model.Tariff(prices), domain, false)
		if math.Abs(ascent.Bound-want) > 1e-9*math.Abs(want) {
			t.Errorf("seed %d: the bound is %.12g, and the Lagrangian %.12g", seed, ascent.Bound, want)
		}
	}
}

// Cheap power is behind a line of half the load, so the bound without its limit is 24·100·10, and with it 24·(50·10 + 50·40).
func TestTheAscentPricesALimitThatBinds(t *testing.T) {
	unit := func(bus int, price float64) rm.Unit {
		return rm.Unit{
			Name: fmt.Sprint(bus), Bus: bus, Curves: []rm.Curve{{Points: []rm.Point{{}, {Power: 200, Value: 200 * price}}}},
			RampUp: 200, RampDown: 200, StartupRamp: 200, ShutdownRamp: 200, Initial: rm.InitialState{Periods: 1},
		}
	}
	system := &rm.System{
		Periods: 24, PeriodHours: 1, Buses: []rm.Bus{{Name: "far"}, {Name: "near", Load: rm.Series{100}}},
		Lines: []rm.Line{{To: 1, Susceptance: 1, Limit: rm.Series{50}}}, Units: []rm.Unit{unit(0, 10), unit(1, 40)},
	}
	problem, err := formulation.Prepare(rm.Certain(system), 24, formulation.ShiftFactors)
	if err != nil {
		t.Fatal(err)
	}
	const optimum = 24 * (50*10 + 50*40)
	if got := Ascend(t.Context(), problem, NewResponder(problem, 1), problem.Fleet.Domain(), 57).Bound; got > optimum+1e-6 || got < 0.95*optimum {
		t.Errorf("the bound is %g, and the optimum %d", got, optimum)
	}
}
