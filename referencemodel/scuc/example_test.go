package scuc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// town has coal at 20 $/MWh up to 100 MW, and gas at 50 $/MWh from 10 to 60 MW, which costs $300 to start.
func town(load ...float64) *referencemodel.System {
	return &referencemodel.System{
		Periods:     len(load),
		PeriodHours: 1,
		Buses:       []referencemodel.Bus{{Name: "Town", Load: load}},
		Units: []referencemodel.Unit{{
			Name:   "Coal",
			Curves: []referencemodel.Curve{{Points: []referencemodel.Point{{Power: 0}, {Power: 100, Value: 2000}}}},
			RampUp: 100, RampDown: 100, StartupRamp: 100, ShutdownRamp: 100,
			Initial: referencemodel.InitialState{On: true, Output: 80, Periods: 24},
		}, {
			Name:   "Gas",
			Curves: []referencemodel.Curve{{Base: 500, Points: []referencemodel.Point{{Power: 10}, {Power: 60, Value: 2500}}}},
			RampUp: 60, RampDown: 60, StartupRamp: 60, ShutdownRamp: 60,
			Startups: []referencemodel.Startup{{Cost: 300}},
			Initial:  referencemodel.InitialState{Periods: 24},
		}},
	}
}

// Gas runs only in the second hour, and then sets the price.
func ExampleSolve() {
	system := town(80, 130, 90)
	result, err := scuc.Solve(context.Background(), system, scuc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: $%.0f\n", result.Status, result.Objective)
	dispatch := result.Scenarios[0]
	for i, unit := range system.Units {
		fmt.Printf("%s %.0f\n", unit.Name, dispatch.Units[i].Power)
	}
	fmt.Printf("Prices %.0f\n", dispatch.Buses[0].Price)
	// Output:
	// optimal: $7200
	// Coal [80 100 90]
	// Gas [0 30 0]
	// Prices [20 50 20]
}

// The scenarios share one commitment, so gas runs at its minimum even in the one that does not need it.
func ExampleSolveScenarios() {
	scenarios := []referencemodel.Scenario{
		{Name: "mild", Probability: 0.75, System: town(80)},
		{Name: "cold", Probability: 0.25, System: town(140)},
	}
	result, err := scuc.SolveScenarios(context.Background(), scenarios, scuc.Options{Gap: new(0.0)})
	if err != nil {
		log.Fatal(err)
	}
	for i, scenario := range scenarios {
		dispatch := result.Scenarios[i]
		fmt.Printf("%s: gas %.0f MW, $%.0f\n", scenario.Name, dispatch.Units[1].Power[0], dispatch.Costs.Total())
	}
	fmt.Printf("expected: $%.0f\n", result.Objective)
	// Output:
	// mild: gas 10 MW, $2200
	// cold: gas 40 MW, $4300
	// expected: $2725
}
