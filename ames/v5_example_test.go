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

func ExampleReadV5DayAhead() {
	day, err := ames.ReadV5DayAhead("../testcases/ames-v5/day.dat", referencemodel.ReadOptions{Model: referencemodel.Legacy})
	if err != nil {
		log.Fatal(err)
	}
	result, err := scuc.Solve(context.Background(), day.System(), scuc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var commitment strings.Builder
	if err := ames.WriteV5Commitment(&commitment, day.System(), result); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %v\n", result.Objective, strings.Fields(commitment.String()))
	// Output: 6400.00 [GenCo1 1 1 1 GenCo2 0 1 0]
}
