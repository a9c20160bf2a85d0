package ames_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/eca-solver/eca/ames"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// This is what psst scuc does for AMES V5: read the day, solve it, and write the result that AMES reads.
func Example() {
	day, err := ames.ReadV5DayAhead("../testcases/ames-v5/day.dat", referencemodel.ReadOptions{Model: referencemodel.Legacy})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scuc.Solve(context.Background(), day.System(), scuc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: $%.0f\n", result.Status, result.Objective)
	fmt.Printf("prices at Bus3: %.0f\n", result.Scenarios[0].Buses[2].Price)

	var forAMES strings.Builder
	if err := ames.WriteV5DayAhead(&forAMES, day.System(), result); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Fields(forAMES.String())[:2])
	// Output:
	// optimal: $6400
	// prices at Bus3: [1000 5000 1000]
	// [SOLUTION_STATUS optimal]
}
