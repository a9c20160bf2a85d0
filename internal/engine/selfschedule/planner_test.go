package selfschedule_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// plenty is more than any unit can give, so that a shortage is always left to set the price.
const plenty = 1e4

// priceTaker returns a system in which one unit faces the given prices, and the cost of that system without the unit.
func priceTaker(source *rm.System, unit int, prices []fleet.Offer) (system *rm.System, idle float64) {
	var power, above, below rm.Series
	for _, price := range prices {
		power, above, below = append(power, price.Power), append(above, price.Headroom), append(below, price.Footroom)
		// The lowest output is p − footroom, so its penalty also charges the output.
		power[len(power)-1] += price.Footroom
		idle += plenty * (price.Power + price.Headroom + 2*price.Footroom)
	}
	u := source.Units[unit]
	u.Bus = 0
	return &rm.System{
		Periods: source.Periods, PeriodHours: 1, RampRule: source.RampRule, Units: []rm.Unit{u},
		Buses: []rm.Bus{{Name: "bus", Load: rm.Series{plenty}, Shortage: rm.Slack{Penalty: power}}},
		Reserves: []rm.Reserve{
			{Name: "up", Measure: rm.Headroom, Units: []int{0}, Requirement: rm.Series{plenty}, Slack: rm.Slack{Penalty: above}},
			{Name: "down", Measure: rm.Lowest, Sense: rm.AtMost, Units: []int{0}, Requirement: rm.Series{-plenty}, Slack: rm.Slack{Penalty: below}},
		},
	}, idle
}

func literalLoss(t *testing.T, system *rm.System, idle float64) float64 {
	t.Helper()
	answer, err := oracle.Literal(t.Context(), rm.Certain(system))
	if err != nil {
		t.Fatal(err)
	}
	return answer.Cost - idle
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-3 }

func TestLossAndMarginsAreThoseOfTheLiteralModel(t *testing.T) {
	size := randomsystem.Size{Periods: 10, Units: 1, Without: randomsystem.NonConvexCosts}
	for seed := range uint64(80) {
		source, random := randomsystem.Generate(seed, size)[0].System, rand.New(rand.NewPCG(seed, 0))
		if len(source.Units) == 0 {
			continue
		}
		prices := fleet.NewOffers(1, source.Periods)
		for i := range prices[0] {
			prices[0][i].Power = 80 * random.Float64()
			if source.RampRule != rm.RampWithReserve { // its tie between reserve and the next output is relaxed
				prices[0][i].Headroom = max(0, 30*random.NormFloat64())
			}
			prices[0][i].Footroom = max(0, 10*random.NormFloat64())
		}
		system, idle := priceTaker(source, 0, prices[0])
		units, err := fleet.New(rm.Certain(system), system.Periods)
		if err != nil {
			continue
		}
		planner, group := selfschedule.NewPlanner(system.Periods), units.Groups[0]
		loss := planner.Solve(group, units.Domain()[0], prices, nil)
		if want := literalLoss(t, system, idle); !near(loss, want) {
			t.Errorf("seed %d: the loss is %.9g, want %.9g", seed, loss, want)
		}
		period := random.IntN(system.Periods)
		if math.IsInf(loss, 1) || units.Domain()[0][period].Fixed() {
			continue
		}
		margins := make([]selfschedule.Margin, system.Periods)
		planner.Margins(margins)
		orders := make([]rm.Commitment, system.Periods)
		for i := range orders {
			orders[i] = system.Units[0].Committed(i)
		}
		system.Units[0].Commitment = orders
		for order, margin := range map[rm.Commitment]float64{rm.On: margins[period].On, rm.Off: margins[period].Off} {
			orders[period] = order
			if want := literalLoss(t, system, idle); !near(loss+margin, want) {
				t.Errorf("seed %d: order %d in period %d loses %.9g, want %.9g", seed, order, period, loss+margin, want)
			}
		}
	}
}
