package referencemodel_test

import (
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

// A unit that costs $500 an hour at its minimum of 10 MW, then 20 $/MWh up to 50 MW and 30 $/MWh beyond.
func ExampleCurve() {
	curve := referencemodel.Curve{
		Base:   500,
		Points: []referencemodel.Point{{Power: 10}, {Power: 50, Value: 800}, {Power: 100, Value: 2300}},
	}
	fmt.Println(curve.Min(), curve.Max(), curve.Base+referencemodel.Interpolate(curve.Points, 60))
	// Output: 10 100 1600
}

// A penalty does not make a gap of $10 on a cost of $1,000 look smaller.
func ExampleGap() {
	costs := referencemodel.Costs{Production: 1000, ShortagePenalty: 1e6}
	fmt.Println(referencemodel.Gap(costs, costs.Total()-10))
	// Output: 0.01
}

func ExampleModel_Keeps() {
	fixes := []referencemodel.Defect{referencemodel.DefectRampCap}
	fmt.Println(referencemodel.Legacy.Keeps(referencemodel.DefectRampCap, fixes))
	fmt.Println(referencemodel.Legacy.Keeps(referencemodel.DefectInitialOff, fixes))
	fmt.Println(referencemodel.Documented.Keeps(referencemodel.DefectInitialOff, nil))
	// Output:
	// false
	// true
	// false
}
