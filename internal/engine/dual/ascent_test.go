package dual

import (
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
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
		capacity, _ := typicalPrice(problem.Fleet)
		prices := ascent.Tariff.Guess().Duals(model)
		want := newMarket(model, capacity).value(prices, make([]float64, model.Rows())) + units.Ask(model.Tariff(prices), domain, false)
		if math.Abs(ascent.Bound-want) > 1e-9*math.Abs(want) {
			t.Errorf("seed %d: the bound is %.12g, and the Lagrangian %.12g", seed, ascent.Bound, want)
		}
	}
}
