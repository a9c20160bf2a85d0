package diagnose_test

import (
	"context"
	"fmt"
	"log"

	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/casefile"
	"github.com/eca-solver/eca/referencemodel/diagnose"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func ExampleExplain() {
	c, err := casefile.Read(casefile.Options{}, "../../testcases/three-towns")
	if err != nil {
		log.Fatal(err)
	}
	c.System().Buses[2].Load = referencemodel.Series{95, 105, 140, 190, 600, 135}
	result, err := scuc.SolveScenarios(context.Background(), c.Scenarios, scuc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	causes, err := diagnose.Explain(context.Background(), c, result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(causes[0])
	// Output: infeasible: hour 5: at most 470 MW can be supplied, but the load is 650 MW; no unit has more capacity
}

func ExampleCheck() {
	c, err := casefile.Read(casefile.Options{}, "../../testcases/three-towns")
	if err != nil {
		log.Fatal(err)
	}
	c.System().Storage[0].Hours = 3
	findings, err := diagnose.Check(c)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(findings.Warnings[0])
	// Output: storage battery: Hours is 3, but a period lasts 1 h; Hours is the length of a period, not how long the store lasts
}
