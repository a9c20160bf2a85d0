package scuc_test

import (
	"math"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func TestPricesAreNotClippedToTheOffers(t *testing.T) {
	for _, test := range []struct {
		name               string
		gasOffer, coalFrom float64
		load, want         []float64
	}{
		// Coal rises 10 MW at most. One more MW in hour 1 lets it replace gas in hour 2: 20 − (50 − 20).
		{"negative", 50, 45, []float64{60, 110}, []float64{-10, 50}},
		// Gas is full in hour 2, so one more MW takes coal in both hours, in place of gas in the first: 20 + 20 − 5.
		{"above every offer", 5, 55, []float64{80, 130}, []float64{5, 35}},
	} {
		system := town(test.load...)
		coal, gas := &system.Units[0], &system.Units[1]
		coal.RampUp, coal.Initial.Output = 10, test.coalFrom
		gas.Commitment, gas.Curves[0].Points[1].Value = []referencemodel.Commitment{referencemodel.On}, 50*test.gasOffer
		result, err := scuc.Solve(t.Context(), system, scuc.Options{})
		if err != nil || result.Status != referencemodel.Optimal {
			t.Fatalf("%s: %+v, %v", test.name, result, err)
		}
		for period, got := range result.Scenarios[0].Buses[0].Price {
			if math.Abs(got-test.want[period]) > 1e-6 {
				t.Errorf("%s: the price of hour %d is %g, want %g", test.name, period+1, got, test.want[period])
			}
		}
	}
}

// The shortage of the first hour costs 10,000 times the rest, so against the whole objective any schedule is within 1%.
func TestALargePenaltyDoesNotHideAPoorSchedule(t *testing.T) {
	system := town(300, 80, 80, 80, 80, 80)
	system.Buses[0].Shortage.Penalty = referencemodel.Series{1e6}
	result, err := scuc.Solve(t.Context(), system, scuc.Options{Gap: new(0.01)})
	if err != nil {
		t.Fatal(err)
	}
	// Both run in full in hour 1, and coal alone afterwards. Each needless hour of gas would add 300.
	const least = 2000 + 3000 + 300 + 5*1600
	if got := result.Objective - result.Costs.Penalties(); math.Abs(got-least) > 0.01*least || result.Objective-result.Bound > 0.01*least {
		t.Errorf("the cost without penalties is %g, want %d; the bound is %g below", got, least, result.Objective-result.Bound)
	}
}
